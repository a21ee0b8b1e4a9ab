//! Exponential search.

/// The greatest `step` in `0..=most` for which `holds`, in O(log `step`) calls.
///
/// `holds` is true up to some step and false after it. It is taken to be true at 0.
#[inline]
pub(super) fn gallop(most: usize, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut good, mut bad) = (0, 1);
    while bad <= most && holds(bad) {
        (good, bad) = (bad, 2 * bad);
    }
    bad = bad.min(most + 1);
    while bad - good > 1 {
        let middle = good.midpoint(bad);
        if holds(middle) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    good
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_last_step_that_holds_and_asks_only_about_steps_in_range() {
        for most in 0..40 {
            for last in 0..50 {
                let found = gallop(most, |step| {
                    assert!((1..=most).contains(&step));
                    step <= last
                });
                assert_eq!(found, last.min(most));
            }
        }
    }
}
