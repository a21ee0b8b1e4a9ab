//! What to tell the user about a search.

use super::motif::Class;
use super::{Finder, GROUP};
use crate::dna::base_prefix;
use crate::{Notice, Strand};

impl Finder<'_> {
    /// What to tell the user who searches for these patterns. [`Notice::add_to`] joins the
    /// notices of several batches.
    pub fn notices<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Notice> {
        let alphabet = self.suffixes.text.alphabet();
        if !alphabet.is_nucleic() || patterns.is_empty() {
            return Vec::new();
        }
        let all = patterns.iter().map(AsRef::as_ref);
        let is_code = |&letter: &u8| Class::of_code(letter, alphabet).is_some();
        let is_known = |letter| self.iupac && is_code(letter);
        let mut odd = all.filter(|it| !it[base_prefix(it)..].iter().all(is_known));
        let odd = odd.next().map(|first| Notice::OddPatterns {
            count: 1 + odd.count(),
            has_code: !self.iupac && first[base_prefix(first)..].iter().all(is_code),
            first: first[..first.len().min(60)].escape_ascii().to_string(),
        });
        let mixed = self.holds_t_and_u().then_some(Notice::BothTAndU);
        let is_partial = self.strands.is_none() && self.may_be_on_reverse_strand(patterns);
        let partial = is_partial.then_some(Notice::OneStrand);
        [odd, mixed, partial].into_iter().flatten().collect()
    }

    /// Whether the reverse strand may hold places that the forward one lacks. It is searched only
    /// where that costs next to nothing.
    fn may_be_on_reverse_strand(&self, patterns: &[impl AsRef<[u8]>]) -> bool {
        if self.pams.iter().any(|pam| !pam.is_empty()) {
            return true;
        }
        let (mut letters, mut others) = (Vec::new(), Vec::new());
        patterns.chunks(GROUP).any(|group| {
            let forward = self.spell(group, Strand::Forward, &mut letters);
            let mut reverse = self.spell(group, Strand::Reverse, &mut others);
            let mut forward = forward.iter();
            reverse.retain(|it| forward.next() != Some(it));
            if !self.is_exact() || self.iupac || patterns.len() > 4 * GROUP {
                return !reverse.is_empty();
            }
            let found = self.suffixes.ranks_of(&reverse, None);
            found.iter().any(|ranks| !ranks.is_empty())
        })
    }
}
