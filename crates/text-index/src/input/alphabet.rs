//! Tells sequence from words.

/// Whether all bytes are letters. With no early exit, the loop becomes vector code.
#[inline]
pub(super) fn is_word(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .fold(true, |all, byte| all & byte.is_ascii_alphabetic())
}

/// Whether a byte is a nucleotide or an ambiguity code.
pub(super) fn is_iupac(byte: u8) -> bool {
    b"ACGTUNRYKMSWBDHV".contains(&byte.to_ascii_uppercase())
}

/// The percentage of A, C, G, T, U and N, in either case; 0 if there are no bytes.
pub(super) fn nucleotide_percent(bytes: &[u8]) -> usize {
    let is_nucleotide = |byte: &&u8| b"ACGTUN".contains(&byte.to_ascii_uppercase());
    100 * bytes.iter().filter(is_nucleotide).count() / bytes.len().max(1)
}

/// All IUPAC codes, and at least half of them plain nucleotides.
pub(super) fn is_nucleotides(bytes: &[u8]) -> bool {
    bytes.iter().copied().all(is_iupac) && nucleotide_percent(bytes) >= 50
}

/// Unlike `Data` or `Human`, which are IUPAC codes too.
pub(super) fn is_one_case(bytes: &[u8]) -> bool {
    !(bytes.iter().any(u8::is_ascii_uppercase) && bytes.iter().any(u8::is_ascii_lowercase))
}

/// Whether a line is sequence rather than prose. Spaces, numbers and gaps do not count.
pub(super) fn looks_like_sequence(line: &[u8]) -> bool {
    let counts = |byte: &u8| *byte > b' ' && !matches!(byte, b'0'..=b'9' | b'*' | b'-' | b'.');
    let letters: Vec<u8> = line.iter().copied().filter(counts).collect();
    if nucleotide_percent(&letters) >= 90 {
        return true;
    }
    let words = line.split(|byte| !byte.is_ascii_alphabetic());
    let lengths = words.map(<[u8]>::len).filter(|&len| len > 0);
    let longest = lengths.clone().max().unwrap_or(0);
    let is_amino_acid = |byte: &u8| b"ABCDEFGHIKLMNPQRSTVWXYZ".contains(byte);

    let is_ambiguous_dna = letters.len() >= 8 && is_nucleotides(&letters) && is_one_case(&letters);
    let is_protein = longest >= 8 && letters.iter().all(is_amino_acid);
    let is_in_blocks_of_ten = lengths.take(3).eq([10; 3]);
    is_ambiguous_dna || is_protein || is_word(&letters) && (longest >= 25 || is_in_blocks_of_ten)
}

/// Whether a line is words rather than sequence, which comes whole or in blocks of one length.
pub(super) fn looks_like_prose(line: &[u8]) -> bool {
    let words = line.split(u8::is_ascii_whitespace);
    let words: Vec<_> = words
        .filter(|it| it.iter().any(u8::is_ascii_alphabetic))
        .collect();
    let is_prose = match words[..] {
        [] => !line.is_ascii(),
        [[first, rest @ ..]] => {
            let is_sentence_case = first.is_ascii_uppercase() && rest.len() > 1;
            is_sentence_case && !rest.iter().any(u8::is_ascii_uppercase)
        }
        [ref blocks @ .., last] => {
            let len = words[0].len();
            let are_even = blocks.iter().all(|it| it.len() == len) && last.len() <= len;
            !are_even || !is_one_case(line) || len < 10 && !line.iter().any(u8::is_ascii_uppercase)
        }
    };
    is_prose && !looks_like_sequence(line)
}
