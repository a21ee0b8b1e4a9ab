//! Files of tokens: bare little-endian integers, or NumPy's `.npy`.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use super::streams::compression::decompress;
use super::streams::stream::{self, CHUNK, Stream};
use super::{InputError, Problem};
use crate::error::input::{excerpt, is_standard_input};
use crate::text::TokensBuilder;
use crate::{Result, Source, Tokens, UnknownName};

/// The width of the tokens in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenFormat {
    /// Two bytes.
    U16,
    /// Four bytes.
    U32,
}

impl TokenFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::U16, Self::U32];

    fn width(self) -> usize {
        match self {
            Self::U16 => 2,
            Self::U32 => 4,
        }
    }
}

impl fmt::Display for TokenFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("u{}", 8 * self.width()))
    }
}

impl FromStr for TokenFormat {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::ALL)
    }
}

/// Reads each file as a document, named by its path; `-` is standard input.
///
/// A file holds bare little-endian tokens, or an array as `numpy.save` writes it. The array may be
/// of any integer type whose values fit `format`. If it has two dimensions each row is a document,
/// named `PATH#ROW`.
///
/// Tokens may spell the first bytes of a compressed stream, so only a file whose name ends in
/// `.gz`, `.zst`, `.bz2` or `.xz` is decompressed.
///
/// # Errors
/// If a file cannot be read, is empty, ends inside a token, or holds any other array.
pub fn read_tokens(paths: &[impl AsRef<Path>], format: TokenFormat) -> Result<Tokens> {
    if paths.is_empty() {
        return Err(InputError::NoFiles.into());
    }
    let mut tokens = TokensBuilder::default();
    for path in paths.iter().map(AsRef::as_ref) {
        tokens.sources.extend(Source::of(path));
        TokenFile::open(path, format)?.read(&mut tokens)?;
    }
    tokens.finish()
}

const NPY_MAGIC: &[u8] = b"\x93NUMPY";

struct TokenFile<'a> {
    path: &'a Path,
    format: TokenFormat,
    stream: Stream<'static>,
    buffer: Vec<u8>,
}

/// How the integers lie in a file.
struct Layout {
    width: usize,
    is_signed: bool,
    is_big_endian: bool,
    /// Empty if they simply go on to the end.
    shape: Vec<usize>,
}

impl<'a> TokenFile<'a> {
    fn open(path: &'a Path, format: TokenFormat) -> Result<Self, InputError> {
        let mut stream = Stream::new(stream::open(path).map_err(InputError::io(path))?);
        if ["gz", "zst", "bz2", "xz"]
            .iter()
            .any(|it| path.extension() == Some(it.as_ref()))
        {
            (stream, _) = decompress(stream).map_err(InputError::io(path))?;
        }
        Ok(Self {
            path,
            format,
            stream,
            buffer: Vec::new(),
        })
    }

    fn read(mut self, tokens: &mut TokensBuilder) -> Result<()> {
        let layout = self.layout()?;
        let name = match is_standard_input(self.path) {
            true => "stdin".to_owned(),
            false => self.path.to_string_lossy().replace(char::is_control, "_"),
        };
        let (rows, len) = match layout.shape[..] {
            [rows, len] => (Some(rows), Some(len)),
            ref shape => (None, shape.first().copied()),
        };
        if layout.shape.contains(&0) {
            return Err(self.error("the array is empty").into());
        }
        for row in 0..rows.unwrap_or(1) {
            tokens.start_record(&rows.map_or(name.clone(), |_| format!("{name}#{row}")));
            let found = self.copy(&layout, len.unwrap_or(usize::MAX), tokens)?;
            if len.is_some_and(|len| found < len) {
                return Err(self
                    .error("the array is truncated; copy the file again")
                    .into());
            }
        }
        match self.next(1)? {
            [] => Ok(()),
            _ => Err(self
                .error("more bytes follow the array; save each array to a file of its own")
                .into()),
        }
    }

    /// Appends `most` tokens, or as many as there are, and gives their number.
    fn copy(&mut self, layout: &Layout, most: usize, tokens: &mut TokensBuilder) -> Result<usize> {
        let (width, mut done) = (layout.width, 0);
        let largest = u64::MAX
            >> (64 - 8 * self.format.width()).max(64 - 8 * width + usize::from(layout.is_signed));
        while !self.next(width * (most - done).min(CHUNK))?.is_empty() {
            if !self.buffer.len().is_multiple_of(width) {
                return Err(self
                    .error(format_args!(
                        "the file ends inside a token of {width} bytes"
                    ))
                    .into());
            }
            if layout.is_big_endian {
                self.buffer.chunks_mut(width).for_each(<[u8]>::reverse);
            }
            let bits = match width {
                1 => append::<1>(&self.buffer, tokens),
                2 => append::<2>(&self.buffer, tokens),
                4 => append::<4>(&self.buffer, tokens),
                _ => append::<8>(&self.buffer, tokens),
            };
            if bits? > largest {
                let format = self.format;
                return Err(self
                    .error(format_args!(
                        "the array holds a value that is negative, or too large for {format}"
                    ))
                    .into());
            }
            done += self.buffer.len() / width;
        }
        Ok(done)
    }

    fn layout(&mut self) -> Result<Layout, InputError> {
        match self
            .stream
            .peek(NPY_MAGIC.len())
            .map_err(InputError::io(self.path))?
        {
            [] => return Err(InputError::content(self.path, None, Problem::Empty)),
            NPY_MAGIC => {}
            _ if self.path.extension() == Some("npy".as_ref()) => {
                return Err(self.error("it does not start as a .npy file does"));
            }
            _ => {
                let (width, shape) = (self.format.width(), Vec::new());
                return Ok(Layout {
                    width,
                    is_signed: false,
                    is_big_endian: false,
                    shape,
                });
            }
        }
        let is_first_version = self.next(NPY_MAGIC.len() + 2)?.ends_with(&[1, 0]);
        let len = self.next(if is_first_version { 2 } else { 4 })?;
        let len = len
            .iter()
            .rfold(0, |len, &byte| len << 8 | usize::from(byte));
        let header = String::from_utf8_lossy(self.next(len.min(CHUNK))?).into_owned();
        npy_layout(&header).ok_or_else(|| {
            let found = excerpt(header.trim());
            self.error(format_args!("expected an array of integers in one or two dimensions, in C order, and found {found:?}"))
        })
    }

    /// The next `len` bytes, or all that are left.
    fn next(&mut self, len: usize) -> Result<&[u8], InputError> {
        self.buffer.clear();
        let read = (&mut self.stream)
            .take(len as u64)
            .read_to_end(&mut self.buffer);
        read.map_err(InputError::io(self.path))?;
        Ok(&self.buffer)
    }

    fn error(&self, what: impl fmt::Display) -> InputError {
        let what = what.to_string();
        InputError::content(self.path, None, Problem::NotTokens { what })
    }
}

/// Appends little-endian integers, and gives the bits that any of them has.
fn append<const WIDTH: usize>(bytes: &[u8], tokens: &mut TokensBuilder) -> Result<u64> {
    let values = bytes.as_chunks::<WIDTH>().0.iter().map(|bytes| {
        let mut word = [0; 8];
        word[..WIDTH].copy_from_slice(bytes);
        u64::from_le_bytes(word)
    });
    tokens.extend(values.clone().map(|value| value as u32))?;
    Ok(values.fold(0, |bits, value| bits | value))
}

/// Reads a header such as `{'descr': '<u2', 'fortran_order': False, 'shape': (3, 4), }`.
fn npy_layout(header: &str) -> Option<Layout> {
    let header = header.replace(char::is_whitespace, "").replace('"', "'");
    let value = |start: &str, end: char| Some(header.split_once(start)?.1.split_once(end)?.0);
    let shape = value("'shape':(", ')')?
        .split_terminator(',')
        .map(|len| len.parse().ok());
    let shape: Vec<usize> = shape.collect::<Option<_>>()?;
    let is_in_rows =
        shape.len() == 1 || shape.len() == 2 && header.contains("'fortran_order':False");
    match *value("'descr':'", '\'')?.as_bytes() {
        [
            order,
            kind @ (b'u' | b'i'),
            width @ (b'1' | b'2' | b'4' | b'8'),
        ] if is_in_rows => Some(Layout {
            width: usize::from(width - b'0'),
            is_signed: kind == b'i',
            is_big_endian: order == b'>',
            shape,
        }),
        _ => None,
    }
}
