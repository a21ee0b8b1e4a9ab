//! Dot plots, as a still picture or as a page with zoom and hover. Needs the feature `plot`.

mod density;
mod dot_plot;
mod html;
mod layout;
mod markup;
mod png;
mod svg;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use text_index::input::Base;
use text_index::{Text, TextIndex, UnknownName};

use self::dot_plot::{Axis, DotPlot, Segment};
use self::layout::Layout;
use self::markup::grouped;
use crate::{Error, MatchMode, Matches, Notice, Repeats, Result, Strands};

/// The kind of file that a plot is drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A still picture.
    Svg,
    /// The same picture as pixels, about 1,600 wide.
    Png,
    /// One page with zoom and hover, which needs no network.
    Html,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Svg, Self::Png, Self::Html];

    /// Its name, which is also the extension of its files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Html => "html",
        }
    }

    /// The format that the extension of `path` names, in either case.
    ///
    /// # Errors
    /// If it names none.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("htm") => Some(Self::Html),
            name => name.and_then(|name| name.parse().ok()),
        };
        format.ok_or_else(|| Error::NoPlotFormat { path: path.into() })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::ALL)
    }
}

/// How to draw a dot plot. The indexed text runs along the horizontal axis.
///
/// The longest matches are drawn one by one and the rest as shades, so neither memory nor the
/// file grows with their number.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::plot::{Format, Plot};
///
/// let index = TextIndex::from_bytes(b"GATTACACCGATTACA")?;
/// let picture = Plot::new(Format::Svg).min_len(7).repeats(&index)?;
/// assert_eq!((picture.forward, picture.reverse), (1, 0));
/// assert!(picture.bytes.starts_with(b"<svg"));
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Plot {
    format: Format,
    min_len: Option<usize>,
    mode: MatchMode,
    strands: Option<Strands>,
    all_letters: bool,
    layout: bool,
    max_matches: Option<usize>,
    base: Base,
}

/// A finished plot.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The contents of the file.
    pub bytes: Vec<u8>,
    /// What it shows, such as "1,204 repeated pairs of 24 letters or more".
    pub caption: String,
    /// The least length of a match, as given or as chosen.
    pub min_len: usize,
    /// The number of matches on the forward strand.
    pub forward: u64,
    /// The number of matches on the reverse strand.
    pub reverse: u64,
    /// What to tell the user of the search.
    pub notices: Vec<Notice>,
}

impl Plot {
    /// A plot in this format, with every other choice made to suit the texts.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            min_len: None,
            mode: MatchMode::default(),
            strands: None,
            all_letters: false,
            layout: false,
            max_matches: None,
            base: Base::Zero,
        }
    }

    /// Sets the fewest letters in a match. `None`, the default, is a length that chance is
    /// unlikely to reach in DNA: 24 for two bacteria, and on a compact index at least
    /// [`Matches::LONG`].
    pub fn min_len(mut self, min_len: impl Into<Option<usize>>) -> Self {
        self.min_len = min_len.into();
        self
    }

    /// Sets how often a match with a query may occur.
    pub fn mode(mut self, mode: MatchMode) -> Self {
        self.mode = mode;
        self
    }

    /// Sets the strands to draw. `None`, the default, is both on DNA and else the forward one.
    pub fn strands(mut self, strands: impl Into<Option<Strands>>) -> Self {
        self.strands = strands.into();
        self
    }

    /// As [`Matches::all_letters`].
    pub fn all_letters(mut self, all_letters: bool) -> Self {
        self.all_letters = all_letters;
        self
    }

    /// Orders the records of a query along the indexed text, and turns those that match its reverse
    /// strand, so that a good draft of it becomes one diagonal. This takes a second search.
    pub fn layout(mut self, layout: bool) -> Self {
        self.layout = layout;
        self
    }

    /// Sets how many matches are drawn one by one. `None`, the default, is 5,000 in SVG and PNG,
    /// and 100,000 in HTML.
    pub fn max_matches(mut self, most: impl Into<Option<usize>>) -> Self {
        self.max_matches = most.into();
        self
    }

    /// Sets whether a page counts the positions that it shows from 0, the default, or from 1.
    pub fn base(mut self, base: Base) -> Self {
        self.base = base;
        self
    }

    /// Draws the indexed text against itself.
    ///
    /// # Errors
    /// As for [`Repeats::find`].
    pub fn repeats(self, index: &TextIndex) -> Result<Picture> {
        let min_len = self.min_len_for(index, index.len());
        let search = Repeats::new(min_len)
            .strands(self.strands_for(index))
            .all_letters(self.all_letters);
        let plot = DotPlot::new(Axis::of_index(index), None, "repeated pairs", min_len);
        let segments = search.find(index)?.map(Segment::from);
        Ok(self.draw(plot, segments, search.notices(index)))
    }

    /// Draws `query` against the indexed text, with `name` as the title of its axis.
    ///
    /// # Errors
    /// As for [`Matches::find`].
    pub fn matches(self, index: &TextIndex, query: &Text, name: &str) -> Result<Picture> {
        let min_len = self.min_len_for(index, query.len());
        let search = Matches::new(min_len)
            .mode(self.mode)
            .strands(self.strands_for(index))
            .all_letters(self.all_letters);
        let what = match self.mode {
            MatchMode::Mem => "maximal matches",
            MatchMode::Mum => "maximal unique matches",
            MatchMode::MumReference => "reference-unique matches",
        };
        let layout;
        let (query, turned) = if self.layout {
            layout = Layout::new(index.records(), query, search.find(index, query)?)?;
            (&layout.text, &layout.turned[..])
        } else {
            (query, &[][..])
        };
        let y = Axis {
            file: name.to_owned(),
            records: query.records(),
            turned,
        };
        let plot = DotPlot::new(Axis::of_index(index), Some(y), what, min_len);
        let segments = search.find(index, query)?.map(Segment::from);
        Ok(self.draw(plot, segments, search.notices(index, query)))
    }

    fn draw(
        self,
        mut plot: DotPlot,
        segments: impl Iterator<Item = Segment>,
        notices: Vec<Notice>,
    ) -> Picture {
        let mut detail = match self.format {
            Format::Svg | Format::Png => svg::DETAIL,
            Format::Html => html::DETAIL,
        };
        detail.most_lines = self.max_matches.unwrap_or(detail.most_lines);
        plot.add(segments, detail);

        let mut bytes = Vec::new();
        let written = match self.format {
            Format::Svg => svg::write(&mut bytes, &plot),
            Format::Png => png::write(&mut bytes, &plot),
            Format::Html => html::write(&mut bytes, &plot, (self.base == Base::One).into()),
        };
        written.expect("the markup is our own, and goes to a vector");
        let [forward, reverse] = plot.counts;
        Picture {
            bytes,
            caption: format!("{} {}", grouped(plot.total()), plot.subtitle()),
            min_len: plot.min_len,
            forward,
            reverse,
            notices,
        }
    }

    fn strands_for(self, index: &TextIndex) -> Strands {
        match self.strands {
            Some(strands) => strands,
            None if index.alphabet().is_nucleic() => Strands::Both,
            None => Strands::Forward,
        }
    }

    /// The default is raised for long texts, whose interspersed repeats would give billions of
    /// pairs far too short to see.
    fn min_len_for(self, index: &TextIndex, height: usize) -> usize {
        let (width, least) = (
            index.len(),
            if index.is_compact() { Matches::LONG } else { 1 },
        );
        let beyond_chance = (width.max(1).ilog2() + height.max(1).ilog2()) as usize / 2 + 2;
        let visible = (width.min(height) / 500_000).min(200);
        self.min_len
            .unwrap_or(beyond_chance.max(visible).max(least))
    }
}
