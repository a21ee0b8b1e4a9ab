//! The class `Picture`: a dot plot that a notebook shows by itself.

use std::fs;
use std::path::{Path, PathBuf};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use text_search::plot::{self, Format};

use crate::error::{os_error, parse};

/// A dot plot, from `TextIndex.plot`. A notebook shows it inline, and `bytes()` gives its file.
#[pyclass(frozen, module = "lce_index")]
pub struct Picture {
    pub picture: plot::Picture,
    pub format: Format,
}

#[pymethods]
impl Picture {
    /// Write the file. Its extension must suit the format in which the plot was drawn.
    pub fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        choose_format(Some(self.format.name()), Some(&path))?;
        py.detach(|| fs::write(&path, &self.picture.bytes))
            .map_err(|cause| os_error(&cause, &path, format!("{}: {cause}", path.display())))
    }

    /// What it shows, such as "1,204 repeated pairs of 24 letters or more".
    #[getter]
    fn caption(&self) -> &str {
        &self.picture.caption
    }

    /// The least length of a match, as given or as chosen.
    #[getter]
    fn min_length(&self) -> usize {
        self.picture.min_len
    }

    /// The number of matches on the forward strand.
    #[getter]
    fn forward(&self) -> u64 {
        self.picture.forward
    }

    /// The number of matches on the reverse strand.
    #[getter]
    fn reverse(&self) -> u64 {
        self.picture.reverse
    }

    fn __bytes__(&self) -> &[u8] {
        &self.picture.bytes
    }

    fn __repr__(&self) -> String {
        format!("<Picture: {}, {}>", self.format, self.picture.caption)
    }

    fn _repr_svg_(&self) -> Option<&str> {
        self.source(Format::Svg)
    }

    fn _repr_png_(&self) -> Option<&[u8]> {
        self.contents(Format::Png)
    }

    /// A frame keeps the page's script and styles apart from the notebook's.
    fn _repr_html_(&self) -> Option<String> {
        let page = self.source(Format::Html)?;
        let page = page.replace('&', "&amp;").replace('"', "&quot;");
        Some(format!(
            r#"<iframe sandbox="allow-scripts" style="width: 100%; height: 800px; border: 0" srcdoc="{page}"></iframe>"#
        ))
    }
}

impl Picture {
    fn contents(&self, format: Format) -> Option<&[u8]> {
        (self.format == format).then_some(&self.picture.bytes)
    }

    fn source(&self, format: Format) -> Option<&str> {
        str::from_utf8(self.contents(format)?).ok()
    }
}

/// The format that a name and a path agree on; SVG if there is neither.
pub fn choose_format(name: Option<&str>, path: Option<&Path>) -> PyResult<Format> {
    let named = name.map(|name| parse("format", name)).transpose()?;
    let Some(path) = path else {
        return Ok(named.unwrap_or(Format::Svg));
    };
    let (shown, format) = (path.display(), Format::of_path(path));
    let format = format.map_err(|error| PyValueError::new_err(error.to_string()))?;
    match named.filter(|&named| named != format) {
        Some(named) => Err(PyValueError::new_err(format!(
            "a plot in {named} cannot be saved as {shown}; draw it with format='{format}'"
        ))),
        None => Ok(format),
    }
}
