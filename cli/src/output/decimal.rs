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
}
