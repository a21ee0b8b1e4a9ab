//! Every type that `Rmq` searches with SIMD, on each back end.

use std::cmp::Reverse;
use std::fmt::Debug;

use fastrand::Rng;
use rmq_core::{By, Float, Max, RangeMin, Rmq, SummaryBuilder};

use crate::inputs::brute_force;

/// `from_bits` keeps the low bits. Some arrays have only extremes, where a wrong sign or mask shows.
fn check<T: Ord + Copy + Debug>(from_bits: impl Fn(u64) -> T) {
    let mut rng = Rng::with_seed(7);
    let sign = 1u64 << (8 * size_of::<T>() - 1);
    for pool in [
        &[][..],
        &[0, 1, sign - 1, sign, sign + 1, !0],
        &[!0],
        &[0],
        &[sign - 1],
        &[sign],
    ] {
        let mut draw = || from_bits(rng.choice(pool).copied().unwrap_or_else(|| rng.u64(..)));
        let values: Vec<T> = (0..9000).map(|_| draw()).collect();
        // A tuple is no plain number, and so is compared.
        let tuples: Vec<_> = values.iter().map(|&value| (value,)).collect();
        let (_, summary) = Rmq::new(tuples).into_parts();
        let mut builder = SummaryBuilder::new(values.len());
        builder.push(&values);
        assert_eq!(builder.finish(), summary);
        for rmq in [Rmq::new(&values[..]), Rmq::portable(&values[..])] {
            assert_eq!(rmq.summary(), summary);
            for start in (0..10).chain(8930..9000) {
                for end in start..=values.len().min(start + 70) {
                    let expected = brute_force(&values, start..end);
                    assert_eq!(rmq.argmin(start..end), expected, "{start}..{end}");
                    assert_eq!(
                        rmq.min(start..end),
                        expected.map(|i| values[i]),
                        "{start}..{end}"
                    );
                }
            }
        }
    }
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        #[test]
        fn $integer() {
            check(|bits| bits as $integer);
            check(|bits| By::<Max, _>::new(bits as $integer));
        }
    )*};
}
integers!(u8 u16 u32 u64 i8 i16 i32 i64);

#[test]
fn other_integers() {
    check(|bits| bits as usize);
    check(|bits| Reverse(bits as isize));
    check(|bits| Reverse(bits as u32));
}

#[test]
fn floats() {
    check(|bits| By::<Float, _>::new(f32::from_bits(bits as u32)));
    check(|bits| By::<Float, _>::new(f64::from_bits(bits)));
    check(|bits| By::<Max<Float>, _>::new(f32::from_bits(bits as u32)));
    check(|bits| By::<Max<Float>, _>::new(f64::from_bits(bits)));
}

#[test]
fn a_type_of_the_same_size_is_not_taken_for_a_number() {
    check(|bits| (bits as u32).to_le_bytes());
}

#[test]
fn orders_mean_what_they_say() {
    let floats = [0.0, f64::NAN, -0.0, f64::INFINITY, -0.0, f64::NAN];
    assert_eq!(Rmq::new(By::<Float, _>::slice(&floats)).argmin(..), Some(2));
    assert_eq!(
        Rmq::new(By::<Max<Float>, _>::slice(&floats)).argmin(..),
        Some(1)
    );
    assert_eq!(
        Rmq::new(By::<Max, _>::slice(&["b", "c", "a", "c"])).argmin(..),
        Some(1)
    );
}
