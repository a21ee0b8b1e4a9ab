//! gzip, bzip2, xz and zstd, told by their first bytes.

use std::io::{self, BufRead, ErrorKind, Read};
use std::path::Path;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::stream::Stream;
use crate::input::InputError;
use crate::input::limits::{MAX_COMPRESSION_LAYERS, MAX_FILLER, MAX_WINDOW_LOG};

#[derive(Clone, Copy)]
pub(crate) enum Codec {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Codec {
    pub(crate) fn detect(stream: &mut Stream) -> io::Result<Option<Self>> {
        let first = stream.peek(1)?.first().copied();
        Ok(match first {
            Some(0x1f) if stream.starts_with(b"\x1f\x8b")? => Some(Self::Gzip),
            Some(0xfd) if stream.starts_with(b"\xfd7zX")? => Some(Self::Xz),
            Some(0x28) if stream.starts_with(b"\x28\xb5\x2f\xfd")? => Some(Self::Zstd),
            // A skippable frame, which `pzstd` writes first.
            Some(first @ 0x50..=0x5f) if stream.starts_with(&[first, 0x2a, 0x4d, 0x18])? => {
                Some(Self::Zstd)
            }
            // Text may begin with `BZh` too, so the mark of a block or of the end must follow.
            Some(b'B') if stream.starts_with(b"BZh")? => match stream.peek(10)? {
                [_, _, _, b'1'..=b'9', mark @ ..]
                    if b"1AY&SY".starts_with(mark) || b"\x17rE8P\x90".starts_with(mark) =>
                {
                    Some(Self::Bzip2)
                }
                _ => None,
            },
            _ => None,
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// Each decoder reads on through concatenated members, and fails on one that is cut short.
    fn decoder<'a>(self, stream: Stream<'a>) -> io::Result<Box<dyn Read + Send + 'a>> {
        Ok(match self {
            Self::Gzip => Box::new(GzipMembers::new(stream)),
            Self::Bzip2 => Box::new(Bzip2Members(Some(BzDecoder::new(stream)))),
            Self::Xz => {
                use liblzma::stream::{CONCATENATED, Stream};
                let state = Stream::new_stream_decoder(1 << MAX_WINDOW_LOG, CONCATENATED)?;
                Box::new(liblzma::bufread::XzDecoder::new_stream(stream, state))
            }
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(stream)?;
                // The default refuses `--long=28` and up, which people use on genomes.
                decoder.window_log_max(MAX_WINDOW_LOG)?;
                Box::new(decoder)
            }
        })
    }
}

/// Removes every layer of compression, and says whether there was one.
pub(crate) fn decompress(mut stream: Stream<'_>) -> io::Result<(Stream<'_>, bool)> {
    let mut layers = 0;
    while let Some(codec) = Codec::detect(&mut stream)? {
        if layers == MAX_COMPRESSION_LAYERS {
            let cause = format!("it is compressed more than {layers} times over");
            return Err(Damage::wrap(codec, io::Error::other(cause)));
        }
        layers += 1;
        let decoder = codec.decoder(stream)?;
        stream = Stream::new(Decompressor { codec, decoder });
    }
    Ok((stream, layers > 0))
}

/// A damaged compressed stream yields nonsense before its checksum fails. This reads on for a
/// while after such an `error`, to report the real cause if there is one.
pub(crate) fn blame_compression(stream: &mut Stream, path: &Path, error: InputError) -> InputError {
    if !matches!(error, InputError::Content { .. }) {
        return error;
    }
    let mut rest = stream.take(MAX_FILLER as u64);
    io::copy(&mut rest, &mut io::sink()).map_or_else(InputError::io(path), |_| error)
}

/// A decoder's complaint. It travels inside an `io::Error` through the layers above.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
struct Damage {
    codec: &'static str,
    cause: io::Error,
}

impl Damage {
    fn wrap(codec: Codec, cause: io::Error) -> io::Error {
        let is_wrapped = cause.get_ref().is_some_and(|inner| inner.is::<Self>());
        if is_wrapped || cause.raw_os_error().is_some() {
            return cause;
        }
        let codec = codec.name();
        io::Error::other(Self { codec, cause })
    }
}

impl InputError {
    /// For `map_err`: adds the file, and tells a decoder's complaint from the system's.
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        |error| {
            let path = path.to_owned();
            match error.downcast() {
                Ok(Damage { codec, cause }) => Self::Compression { path, codec, cause },
                Err(cause) => Self::Io { path, cause },
            }
        }
    }
}

struct Decompressor<'a> {
    codec: Codec,
    decoder: Box<dyn Read + Send + 'a>,
}

impl Read for Decompressor<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let result = self.decoder.read(into);
        result.map_err(|cause| Damage::wrap(self.codec, cause))
    }
}

/// `MultiGzDecoder` refuses the zero padding that `gzip` accepts, and cannot tell that a BGZF file
/// was cut between two blocks, which is where a killed `bgzip` leaves it.
struct GzipMembers<'a> {
    member: Option<GzDecoder<Stream<'a>>>,
    member_is_empty: bool,
}

impl<'a> GzipMembers<'a> {
    fn new(stream: Stream<'a>) -> Self {
        Self {
            member: Some(GzDecoder::new(stream)),
            member_is_empty: true,
        }
    }

    /// Moves from a finished member to the next, if there is one.
    fn advance(&mut self, finished: GzDecoder<Stream<'a>>) -> io::Result<()> {
        let extra = finished.header().and_then(|header| header.extra());
        let is_bgzf = extra.is_some_and(|extra| extra.starts_with(b"BC\x02\0"));
        let mut stream = finished.into_inner();
        if has_next_member(&mut stream, 0x1f)? {
            *self = Self::new(stream);
        } else if is_bgzf && !self.member_is_empty {
            let cause = "the empty block that ends a BGZF file is missing";
            return Err(io::Error::new(ErrorKind::UnexpectedEof, cause));
        }
        Ok(())
    }
}

impl Read for GzipMembers<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(into)?;
            if count > 0 || into.is_empty() {
                self.member_is_empty &= count == 0;
                return Ok(count);
            }
            if let Some(finished) = self.member.take() {
                self.advance(finished)?;
            }
        }
        Ok(0)
    }
}

/// `MultiBzDecoder` refuses zero padding too.
struct Bzip2Members<'a>(Option<BzDecoder<Stream<'a>>>);

impl Read for Bzip2Members<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(into)?;
            if count > 0 || into.is_empty() {
                return Ok(count);
            }
            if let Some(mut stream) = self.0.take().map(BzDecoder::into_inner)
                && has_next_member(&mut stream, b'B')?
            {
                self.0 = Some(BzDecoder::new(stream));
            }
        }
        Ok(0)
    }
}

/// Passes the zeros after a member, and says whether another follows, which starts with `first`.
fn has_next_member(stream: &mut Stream, first: u8) -> io::Result<bool> {
    for _ in 0..MAX_FILLER {
        if !stream.starts_with(b"\0")? {
            break;
        }
        stream.consume(1);
    }
    match stream.fill_buf()?.first() {
        Some(&byte) if byte != first => Err(io::Error::other("other data follows its end")),
        next => Ok(next.is_some()),
    }
}
