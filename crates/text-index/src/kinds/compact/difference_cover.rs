//! Difference covers: which suffixes to sample so that any two positions reach two sampled ones
//! by one shift.

/// Singer's perfect difference set for the prime 37: the period, then its 38 members.
///
/// It samples one suffix in 37, as few as any cover of this period can, and leaves the sample's
/// arrays just under the two bits a base that the text takes.
pub(crate) const STANDARD_COVER: &[u16] = &[
    1407, 0, 1, 3, 26, 30, 48, 87, 103, 123, 183, 191, 317, 426, 502, 540, 555, 621, 680, 691, 715,
    797, 807, 828, 847, 861, 946, 952, 959, 1015, 1024, 1067, 1125, 1157, 1162, 1174, 1208, 1236,
    1366,
];

/// Bounds the work of checking a cover that comes from a file.
const MOST_MEMBERS: usize = 512;

/// A set of residues modulo a period, such that every residue is the difference of two members.
///
/// A position is sampled if its residue is a member. Samples are numbered in text order.
#[derive(Clone)]
pub(crate) struct DifferenceCover {
    /// The period, then the members in increasing order.
    definition: Box<[u16]>,
    period: usize,
    /// 2^64 / period, rounded up.
    reciprocal: u64,
    /// For each residue, how many members are below it.
    below: Box<[u16]>,
    /// For each difference `d`, a member `m` such that `m + d` is one too.
    anchors: Box<[u16]>,
}

impl DifferenceCover {
    /// Takes the period and then the members in increasing order, unless they are no cover.
    pub(crate) fn new(definition: &[u16]) -> Option<Self> {
        let (&period, members) = definition.split_first()?;
        let is_set = members.is_sorted_by(|a, b| a < b) && *members.last()? < period;
        if !(2..u16::MAX).contains(&period) || members.len() > MOST_MEMBERS || !is_set {
            return None;
        }
        let below = (0..period).map(|residue| members.partition_point(|&m| m < residue) as u16);
        let period = usize::from(period);
        let mut anchors = vec![None; period];
        for &from in members {
            for &to in members {
                let difference = (usize::from(to) + period - usize::from(from)) % period;
                anchors[difference].get_or_insert(from);
            }
        }
        Some(Self {
            definition: definition.into(),
            period,
            reciprocal: u64::MAX / period as u64 + 1,
            below: below.collect(),
            anchors: anchors.into_iter().collect::<Option<_>>()?,
        })
    }

    pub(crate) fn definition(&self) -> &[u16] {
        &self.definition
    }

    #[inline]
    pub(crate) fn period(&self) -> usize {
        self.period
    }

    #[inline]
    pub(crate) fn members(&self) -> &[u16] {
        &self.definition[1..]
    }

    /// A shift below the period that takes both `i` and `j` to sampled positions.
    #[inline(always)]
    pub(crate) fn shift(&self, i: usize, j: usize) -> usize {
        let (i, j) = (self.divide(i).1, self.divide(j).1);
        let anchor = self.anchors[self.subtract(j, i)];
        self.subtract(anchor.into(), i)
    }

    /// How many sampled positions are below `position`: its own number, if it is sampled.
    #[inline(always)]
    pub(crate) fn samples_before(&self, position: usize) -> usize {
        let (periods, residue) = self.divide(position);
        periods * self.members().len() + usize::from(self.below[residue])
    }

    /// The sampled position with this number.
    #[inline]
    pub(crate) fn position(&self, number: usize) -> usize {
        let members = self.members();
        number / members.len() * self.period + usize::from(members[number % members.len()])
    }

    /// Quotient and remainder by the period; exact below 2^48.
    #[inline(always)]
    fn divide(&self, position: usize) -> (usize, usize) {
        let quotient = ((position as u128 * u128::from(self.reciprocal)) >> 64) as usize;
        (quotient, position - quotient * self.period)
    }

    #[inline(always)]
    fn subtract(&self, a: usize, b: usize) -> usize {
        a + if a < b { self.period } else { 0 } - b
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_residues_is_shifted_onto_the_cover() {
        let cover = DifferenceCover::new(STANDARD_COVER).unwrap();
        let is_sampled = |at: usize| cover.members().binary_search(&((at % 1407) as u16)).is_ok();
        for i in 0..1407 {
            for j in (1 << 40)..(1 << 40) + 1407 {
                let shift = cover.shift(i, j);
                assert!(shift < 1407 && is_sampled(i + shift) && is_sampled(j + shift));
            }
        }
    }

    #[test]
    fn samples_are_numbered_in_text_order() {
        let cover = DifferenceCover::new(&[7, 0, 1, 3]).unwrap();
        let positions = [2, 3, 4, 5, 6].map(|number| cover.position(number));
        assert_eq!(positions, [3, 7, 8, 10, 14]);
        let numbers = [3, 4, 7, 8, 10, 14].map(|position| cover.samples_before(position));
        assert_eq!(numbers, [2, 3, 3, 4, 5, 6]);
    }

    #[test]
    fn what_is_no_cover_is_refused() {
        let sets: [&[u16]; 6] = [&[], &[7], &[1, 0], &[7, 0, 1, 2], &[7, 1, 0, 3], &[3, 0, 4]];
        for definition in sets {
            assert!(DifferenceCover::new(definition).is_none(), "{definition:?}");
        }
    }
}
