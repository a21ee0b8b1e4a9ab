//! The length of the longest repeat.

use crate::matches::{Alphabet, Goal, Request, stream};
use crate::view::View;
use crate::{Strand, Strands};

/// The length of the longest pair, or the minimum length if that is more.
pub(super) fn greatest_length(reference: View, mut request: Request) -> usize {
    if request.strands.contains(Strand::Forward) {
        request.min_len = direct(reference, request);
    }
    if request.strands.contains(Strand::Reverse) {
        request.min_len = reverse(reference, request);
    }
    request.min_len
}

/// The greatest LCP value, once each is cut at the first letter that may not match.
fn direct(reference: View, request: Request) -> usize {
    let alphabet = Alphabet::new(&reference, reference.records, request.all_letters);
    let stretches = alphabet.stretches(reference.text, request.min_len);
    let mut longest = request.min_len;
    for (rank, shared) in reference.lcp.values().iter().enumerate() {
        if shared > longest {
            let position = reference.position(rank);
            let begun =
                &stretches[..stretches.partition_point(|stretch| stretch.start <= position)];
            let room = begun
                .last()
                .map_or(0, |stretch| stretch.end.saturating_sub(position));
            longest = longest.max(shared.min(room));
        }
    }
    longest
}

/// The longest match of the other strand.
fn reverse(reference: View, request: Request) -> usize {
    let longest_from = |min_len| {
        let request = Request {
            min_len,
            strands: Strands::Reverse,
            ..request
        };
        let found = stream(
            reference,
            reference.text,
            reference.records,
            Goal::Supermaximal,
            request,
        );
        found.map(|found| found.len).max()
    };
    // Chance alone nearly always gives a pair this long, and asking for no less is much faster.
    let likely = 2 * reference.chance_length().saturating_sub(2);
    let first_try = (likely > request.min_len)
        .then(|| longest_from(likely))
        .flatten();
    first_try
        .or_else(|| longest_from(request.min_len))
        .unwrap_or(request.min_len)
}
