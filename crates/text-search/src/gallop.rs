//! Exponential search.

/// The greatest `x <= limit` for which `holds(x)`, in O(log x) calls. It must hold up to some
/// point and not after it; it is taken to hold for 0.
pub(crate) fn gallop(limit: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut known, mut step) = (0, 1);
    while step <= limit - known && holds(known + step) {
        known += step;
        step *= 2;
    }
    while step > 1 {
        step /= 2;
        if step <= limit - known && holds(known + step) {
            known += step;
        }
    }
    known
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_the_last_that_holds() {
        for limit in 0..70 {
            for last in 0..70 {
                assert_eq!(super::gallop(limit, |x| x <= last), last.min(limit));
            }
        }
    }
}
