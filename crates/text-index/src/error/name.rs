//! Choosing an enum's value by its name.

use std::fmt::Display;

/// A word that names none of an option's values. It is the error of their `FromStr`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected one of {}, but found {found:?}", names.join(", "))]
pub struct UnknownName {
    found: String,
    names: Vec<String>,
}

impl UnknownName {
    /// The one of `values` that is displayed as `name`.
    ///
    /// # Errors
    /// If none is.
    pub fn find<T: Copy + Display>(name: &str, values: &[T]) -> Result<T, Self> {
        Self::find_by(name, values, T::to_string)
    }

    pub(crate) fn find_by<T: Copy>(
        name: &str,
        values: &[T],
        name_of: impl Fn(&T) -> String,
    ) -> Result<T, Self> {
        let names: Vec<_> = values.iter().map(name_of).collect();
        match names.iter().position(|known| known == name) {
            Some(place) => Ok(values[place]),
            None => Err(Self {
                found: name.to_owned(),
                names,
            }),
        }
    }

    /// The names that there are.
    pub fn names(&self) -> &[String] {
        &self.names
    }
}
