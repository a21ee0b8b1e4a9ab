//! Whole numbers as people, spreadsheets, R and NumPy write them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NumberError {
    Negative,
    /// `12.000` is twelve or twelve thousand, and Excel's `1.23E+08` has lost digits.
    Ambiguous,
    Malformed,
}

/// A number too large for `usize` becomes `usize::MAX`, which is past the end of every text.
pub(crate) fn parse(text: &str) -> Result<usize, NumberError> {
    let text = text.trim();
    if let Some(magnitude) = text.strip_prefix(['-', '\u{2212}']) {
        return unsigned(magnitude).and(Err(NumberError::Negative));
    }
    unsigned(text.strip_prefix('+').unwrap_or(text))
}

fn unsigned(text: &str) -> Result<usize, NumberError> {
    if is_digits(text) || is_grouped(text) {
        return Ok(value(text));
    }
    if let Some((mantissa, exponent)) = text.split_once(['e', 'E']) {
        return scientific(mantissa, exponent, text.contains('E'));
    }
    let (whole, fraction) = text.rsplit_once(['.', ',']).ok_or(NumberError::Malformed)?;
    let mark = char::from(text.as_bytes()[whole.len()]);
    if !is_digits(fraction) || !(is_digits(whole) || is_grouped(whole) && !whole.contains(mark)) {
        return Err(NumberError::Malformed);
    }
    match (value(whole), value(fraction)) {
        (1..1000, _) if fraction.len() == 3 => Err(NumberError::Ambiguous),
        // `1,0000` is more likely a slip than a decimal comma.
        (whole, 0) if mark == '.' || fraction.len() < 3 => Ok(whole),
        _ => Err(NumberError::Malformed),
    }
}

/// R writes 100000 as `1e+05` and NumPy 12 as `1.200000000000000000e+01`; both are exact. A
/// spreadsheet writes a capital E, and rounds.
fn scientific(mantissa: &str, exponent: &str, may_be_rounded: bool) -> Result<usize, NumberError> {
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.strip_prefix('+').unwrap_or(exponent);
    if !is_digits(whole) || !is_digits(exponent) || !(fraction.is_empty() || is_digits(fraction)) {
        return Err(NumberError::Malformed);
    }
    let exponent = value(exponent);
    let (shifted, rest) = fraction.split_at(exponent.min(fraction.len()));
    let zeros = exponent - shifted.len();
    if value(rest) != 0 {
        return Err(NumberError::Malformed);
    }
    if may_be_rounded && zeros > 0 {
        return Err(NumberError::Ambiguous);
    }
    let scale = 10usize.saturating_pow(zeros.min(64) as u32);
    Ok(value(&format!("{whole}{shifted}")).saturating_mul(scale))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether this is a number in groups of three digits, such as `1,000` or `12_345_678`.
pub(crate) fn is_grouped(text: &str) -> bool {
    let mark = text.chars().find(|character| !character.is_ascii_digit());
    let Some(mark @ (',' | '_' | '\'' | ' ' | '\u{a0}' | '\u{202f}')) = mark else {
        return false;
    };
    let mut groups = text.split(mark);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// The value of the digits in `text`.
fn value(text: &str) -> usize {
    let digits = text.bytes().filter(u8::is_ascii_digit);
    digits.fold(0, |value: usize, digit| {
        let digit = usize::from(digit - b'0');
        value.saturating_mul(10).saturating_add(digit)
    })
}
