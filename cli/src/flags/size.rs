//! Sizes such as `8G`.

/// Reads a number of bytes. K, M, G and T are powers of 1024, as in `sort` and `samtools`, and so
/// are KiB and the like; KB and the like are powers of 1000.
pub fn parse(size: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 8G, 1.5G or 500M";
    let size = size.trim().to_ascii_uppercase();
    let (number, unit) = size.split_at(size.find(char::is_alphabetic).unwrap_or(size.len()));
    let number: f64 = number.trim_end().parse().map_err(|_| EXPECTED)?;
    let power = unit.chars().next().and_then(|prefix| "KMGT".find(prefix));
    let unit = match power.map(|power| (power as i32 + 1, &unit[1..])) {
        Some((power, "" | "IB")) => 1024f64.powi(power),
        Some((power, "B")) => 1000f64.powi(power),
        None if ["", "B"].contains(&unit) => 1.0,
        _ => return Err(EXPECTED),
    };
    Some((number * unit) as u64)
        .filter(|&bytes| bytes > 0)
        .ok_or(EXPECTED)
}

/// Says what `--memory` would do, if the one that was `given` is the cause of `error`.
pub fn explain(error: text_index::Error, given: Option<u64>) -> anyhow::Error {
    match error {
        text_index::Error::NotEnoughMemory { needed, available } if given == Some(available) => {
            let megabytes = needed.div_ceil(1 << 20);
            anyhow::anyhow!("{error} under --memory; give --memory {megabytes}M or more")
        }
        _ => error.into(),
    }
}
