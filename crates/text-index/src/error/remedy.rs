//! The way out of an error or a warning, for each front end to word.

use std::fmt;

/// An option that would help. Options have the same names in Rust, in Python and on the command
/// line, so each needs only to spell one its own way.
///
/// ```
/// let remedy = text_index::Error::NeedsFullIndex.remedy().unwrap();
/// let as_flag = format!("--{} {}", remedy.option, remedy.value.unwrap());
/// assert_eq!(remedy.advice(as_flag), "use --kind full when you build the index");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remedy {
    /// The option's name, in snake case.
    pub option: &'static str,
    /// The value to give it. `None` for a switch, and where only the user can know.
    pub value: Option<&'static str>,
    /// What follows the option in a sentence, such as "to search both strands".
    pub purpose: &'static str,
}

impl Remedy {
    /// Advises to set `option` to `value`, for a `purpose`.
    pub const fn new(
        option: &'static str,
        value: Option<&'static str>,
        purpose: &'static str,
    ) -> Self {
        Self {
            option,
            value,
            purpose,
        }
    }

    /// The sentence, given the option and its value as the caller's users write them.
    pub fn advice(&self, spelled: impl fmt::Display) -> String {
        format!("use {spelled} {}", self.purpose)
    }
}

/// The advice, for callers from Rust.
impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let option = self.option;
        f.write_str(&match self.value {
            Some(value) => self.advice(format_args!("the {option} `{value}`")),
            None => self.advice(format_args!("the option `{option}`")),
        })
    }
}
