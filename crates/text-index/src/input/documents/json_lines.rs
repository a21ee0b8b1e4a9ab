//! JSON Lines: an object on each line, with the document in one of its fields.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, BufRead, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use memchr::memchr;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::input::excerpt;
use crate::input::limits::{MAX_DOCUMENT_LEN, MAX_FILLER};
use crate::input::streams::compression::{blame_compression, decompress};
use crate::input::streams::encoding;
use crate::input::streams::stream::{self, Stream};
use crate::input::{InputError, Problem, Result};

/// The fields of JSON Lines that hold a document's text and its name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct JsonFields {
    text: Option<String>,
    id: Option<String>,
}

impl JsonFields {
    /// The text is in the field `text`, and the name in `id` where there is one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the text from this field, which must be a string on every line.
    pub fn text(mut self, field: impl Into<String>) -> Self {
        self.text = Some(field.into());
        self
    }

    /// Takes the name from this field, which must be a string or a number on every line.
    pub fn id(mut self, field: impl Into<String>) -> Self {
        self.id = Some(field.into());
        self
    }
}

/// Streams the documents of a JSON Lines file, compressed or not, holding one line at a time.
///
/// ```
/// use text_index::input::{JsonFields, JsonLines};
///
/// let file = r#"{"id": 7, "text": "caf\u00e9 au lait",  "score": 1.50}"#;
/// let mut lines = JsonLines::new("menu.jsonl", file.as_bytes(), &JsonFields::new())?;
/// let mut rewritten = Vec::new();
/// while let Some(document) = lines.next_document()? {
///     assert_eq!((document.id(), document.text()), (Some("7"), "café au lait"));
///     document.write_with_text("tea", &mut rewritten)?;
/// }
/// assert_eq!(rewritten, b"{\"id\": 7, \"text\": \"tea\",  \"score\": 1.50}\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct JsonLines<'a> {
    stream: Stream<'a>,
    is_compressed: bool,
    path: PathBuf,
    fields: JsonFields,
    /// The length of the line that was read last, and is still at the front of the stream.
    line_len: usize,
    number: u64,
    parsed: Parsed,
}

/// One line of [`JsonLines`].
#[derive(Clone, Copy, Debug)]
pub struct Document<'a> {
    number: u64,
    line: &'a [u8],
    parsed: &'a Parsed,
}

#[derive(Debug, Default)]
struct Parsed {
    text: String,
    /// Where the text's value lies in the line, quotes included.
    span: Range<usize>,
    id: Option<String>,
}

impl<'a> JsonLines<'a> {
    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be opened or read.
    pub fn open(path: impl AsRef<Path>, fields: &JsonFields) -> Result<Self> {
        let path = path.as_ref();
        let bytes = stream::open(path).map_err(InputError::io(path))?;
        Self::new(path, bytes, fields)
    }

    /// Reads a stream as if it were a file called `name`.
    ///
    /// # Errors
    /// If its first bytes cannot be read.
    pub fn new(
        name: impl AsRef<Path>,
        bytes: impl Read + Send + 'a,
        fields: &JsonFields,
    ) -> Result<Self> {
        let path = name.as_ref();
        let (stream, is_compressed) =
            decompress(Stream::new(bytes)).map_err(InputError::io(path))?;
        Ok(Self {
            stream: encoding::to_utf8(stream).map_err(InputError::io(path))?,
            is_compressed,
            path: path.to_owned(),
            fields: fields.clone(),
            line_len: 0,
            number: 0,
            parsed: Parsed::default(),
        })
    }

    /// The next document, or `None` at the end. Blank lines are skipped.
    ///
    /// # Errors
    /// If the line is not one JSON object in UTF-8, or lacks a field that it must have.
    pub fn next_document(&mut self) -> Result<Option<Document<'_>>> {
        let mut blank = 0;
        while self.next_line()? {
            let line = &self.stream.buffered()[..self.line_len];
            if line.trim_ascii().is_empty() {
                blank += line.len();
                if blank > MAX_FILLER {
                    return Err(self.error(Problem::EndlessFiller));
                }
                continue;
            }
            self.parsed = parse(line, &self.fields).map_err(|problem| self.error(problem))?;
            return Ok(Some(Document {
                number: self.number,
                line: &self.stream.buffered()[..self.line_len],
                parsed: &self.parsed,
            }));
        }
        Ok(None)
    }

    /// Brings the next line to the front of the stream; false at the end.
    fn next_line(&mut self) -> Result<bool> {
        self.stream.consume(self.line_len);
        (self.line_len, self.number) = (0, self.number + 1);
        loop {
            let bytes = self.stream.buffered();
            if let Some(len) = memchr(b'\n', &bytes[self.line_len..]) {
                self.line_len += len + 1;
                return Ok(true);
            }
            self.line_len = bytes.len();
            if self.line_len > MAX_DOCUMENT_LEN {
                let (what, limit) = ("bytes in a line", MAX_DOCUMENT_LEN);
                return Err(self.error(Problem::TooMany { what, limit }));
            }
            if !(self.stream.read_more()).map_err(InputError::io(&self.path))? {
                return Ok(self.line_len > 0);
            }
        }
    }

    fn error(&mut self, problem: Problem) -> InputError {
        let error = InputError::content(&self.path, Some(self.number), problem);
        if !self.is_compressed {
            return error;
        }
        self.line_len = 0;
        blame_compression(&mut self.stream, &self.path, error)
    }
}

impl fmt::Debug for JsonLines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("JsonLines")
            .field("path", &self.path)
            .field("line", &self.number)
            .finish_non_exhaustive()
    }
}

impl<'a> Document<'a> {
    /// The number of its line, from 1.
    pub fn line(&self) -> u64 {
        self.number
    }

    /// Its name, if it has one. A number is given as it was written.
    pub fn id(&self) -> Option<&'a str> {
        self.parsed.id.as_deref()
    }

    /// Its text, with the escapes resolved. It may be empty, or hold zero bytes.
    pub fn text(&self) -> &'a str {
        &self.parsed.text
    }

    /// Writes its line with `text` as the text and every other byte as it was. An unchanged text
    /// keeps its escapes, and a last line that had no end gets one.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_with_text(&self, text: &str, out: &mut impl Write) -> io::Result<()> {
        if text == self.text() {
            out.write_all(self.line)?;
        } else {
            out.write_all(&self.line[..self.parsed.span.start])?;
            serde_json::to_writer(&mut *out, text)?;
            out.write_all(&self.line[self.parsed.span.end..])?;
        }
        if !self.line.ends_with(b"\n") {
            out.write_all(b"\n")?;
        }
        Ok(())
    }
}

fn parse(line: &[u8], fields: &JsonFields) -> Result<Parsed, Problem> {
    // `cat` leaves byte-order marks at the start of lines.
    let json = line.strip_prefix(encoding::UTF8_MARK).unwrap_or(line);
    let object: Object = serde_json::from_slice(json.trim_ascii_end()).map_err(bad_json(0))?;
    let offset = |value: &str| value.as_ptr().addr() - line.as_ptr().addr();
    let string = |value: &str| serde_json::from_str(value).map_err(bad_json(offset(value)));
    let no_field = |name: &str| (excerpt(name), object.names());

    let name = fields.text.as_deref().unwrap_or("text");
    let text = match object.get(name)? {
        Some(value) if value.starts_with('"') => value,
        Some(value) => return Err(wrong_type(name, "a string", value)),
        None => {
            let (name, found) = no_field(name);
            return Err(Problem::NoTextField { name, found });
        }
    };

    let name = fields.id.as_deref().unwrap_or("id");
    let id = match object.get(name)? {
        Some(value) if value.starts_with('"') => Some(string(value)?),
        Some(value) if matches!(value.as_bytes(), [b'-' | b'0'..=b'9', ..]) => Some(value.into()),
        _ if fields.id.is_none() => None,
        Some(value) => return Err(wrong_type(name, "a string or a number", value)),
        None => {
            let (name, found) = no_field(name);
            return Err(Problem::NoIdField { name, found });
        }
    };
    Ok(Parsed {
        text: string(text)?,
        span: offset(text)..offset(text) + text.len(),
        id,
    })
}

/// For `map_err`, on JSON that starts `offset` bytes into its line.
fn bad_json(offset: usize) -> impl Fn(serde_json::Error) -> Problem {
    move |error| {
        let message = error.to_string();
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |it| it.0);
        Problem::BadJson {
            cause: excerpt(cause),
            column: (offset + error.column()).max(1),
        }
    }
}

fn wrong_type(name: &str, expected: &'static str, value: &str) -> Problem {
    Problem::FieldType {
        name: excerpt(name),
        expected,
        found: excerpt(value),
    }
}

/// An object's fields in their order, with the values as they are written.
struct Object<'a>(Vec<(Key<'a>, &'a RawValue)>);

#[derive(serde::Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Object<'a> {
    fn get(&self, name: &str) -> Result<Option<&'a str>, Problem> {
        let mut fields = self.0.iter().filter(|(key, _)| key.0 == name);
        match (fields.next(), fields.next()) {
            (field, None) => Ok(field.map(|(_, value)| value.get())),
            _ => Err(Problem::RepeatedField {
                name: excerpt(name),
            }),
        }
    }

    fn names(&self) -> String {
        let names: Vec<_> = self.0.iter().map(|(key, _)| &key.0).collect();
        excerpt(&format!("{names:?}"))
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Object(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}
