//! Integers as decimal digits. Printing them is most of the work of `dump` and `unique`.

/// The four digits of every number below 10,000, with leading zeros.
static DIGITS: [[u8; 4]; 10_000] = {
    let mut table = [[b'0'; 4]; 10_000];
    let mut k = 0;
    while k < 4 * table.len() {
        let (number, place) = (k / 4, k % 4);
        table[number][3 - place] += (number / 10usize.pow(place as u32) % 10) as u8;
        k += 1;
    }
    table
};

/// Appends `number`. Every copy has a fixed size, so none is a call to `memcpy`.
#[inline(always)]
pub fn push_decimal(output: &mut Vec<u8>, number: usize) {
    match number {
        0..10_000 => push_leading(output, number),
        10_000..100_000_000 => {
            push_leading(output, number / 10_000);
            output.extend_from_slice(&DIGITS[number % 10_000]);
        }
        _ => push_long(output, number),
    }
}

/// Appends 1 over `count`, rounded to six significant digits, with no exponent or trailing zero.
pub fn push_reciprocal(output: &mut Vec<u8>, count: usize) {
    if count <= 1 {
        return output.push(b'1');
    }
    let zeros = (count - 1).ilog10();
    let (one, count) = (10u128.pow(zeros + 6), count as u128);
    // Rounding up to seven digits would take the place of a zero.
    let digits = ((one + count / 2) / count) as usize;
    let zeros = zeros as usize - usize::from(digits == 1_000_000);
    output.extend_from_slice(b"0.");
    output.resize(output.len() + zeros, b'0');
    push_decimal(output, digits);
    while output.pop_if(|digit| *digit == b'0').is_some() {}
}

fn push_long(output: &mut Vec<u8>, number: usize) {
    push_decimal(output, number / 10_000);
    output.extend_from_slice(&DIGITS[number % 10_000]);
}

/// Appends a number below 10,000 without its leading zeros.
#[inline(always)]
fn push_leading(output: &mut Vec<u8>, number: usize) {
    let zeros = usize::from(number < 1000) + usize::from(number < 100) + usize::from(number < 10);
    let digits = u32::from_le_bytes(DIGITS[number]) >> (8 * zeros);
    output.extend_from_slice(&digits.to_le_bytes());
    output.truncate(output.len() - zeros);
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_library() {
        let edges = (1..20)
            .map(|power| 10usize.pow(power))
            .flat_map(|edge| edge - 1..=edge + 1);
        for number in (0..200_000).chain(edges).chain([usize::MAX]) {
            let mut output = b"x".to_vec();
            super::push_decimal(&mut output, number);
            assert_eq!(output, format!("x{number}").into_bytes());
        }
    }

    #[test]
    fn reciprocals_have_six_significant_digits() {
        let cases = [
            (1, "1"),
            (2, "0.5"),
            (6, "0.166667"),
            (10, "0.1"),
            (11, "0.0909091"),
            (30_000_000, "0.0000000333333"),
            (100_000_001, "0.00000001"),
        ];
        for (count, expected) in cases {
            let mut output = Vec::new();
            super::push_reciprocal(&mut output, count);
            assert_eq!(output, expected.as_bytes());
        }
    }
}
