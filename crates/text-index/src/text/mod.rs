//! A text: its records, its letters as bytes or as packed DNA, and how to compare them.

mod alphabet;
#[cfg(feature = "bio")]
mod bio;
pub(crate) mod compare;
mod integer;
mod joined;
mod letters;
mod locator;
pub(crate) mod packed_dna;
mod records;
mod source;
mod stored_text;
pub(crate) mod successor;
mod tokens;
pub(crate) mod two_bit;
mod two_bit_scan;

pub use alphabet::Alphabet;
pub use integer::Integer;
pub(crate) use integer::{common_beyond, common_in_word, common_integers};
pub use joined::Text;
pub(crate) use joined::{About, SEPARATOR, TextBuilder};
pub(crate) use letters::{Comparison, INEXACT, KEY_BITS, Letters};
pub use locator::Locator;
pub use records::{Record, Records, RecordsIter};
pub use source::Source;
pub(crate) use stored_text::{StoredText, with_letters};
pub use tokens::Tokens;
pub(crate) use tokens::{Code, Coding, TokensBuilder};
