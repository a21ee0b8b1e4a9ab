//! LCE with no index: compare until the letters differ.

use text_index::TextIndex;

/// A plain SIMD comparison of the rest of two records.
#[inline]
pub fn scan(index: &TextIndex, text: &[u8], i: usize, j: usize) -> usize {
    /// Long matches skip blocks of this size with the C library's `memcmp`, which has AVX2.
    const BLOCK: usize = 1024;
    let records = index.records();
    let end = records.range(records.locate(i).0).end;
    let (a, b) = (&text[i..end], &text[j..]);

    let len = text_index::common_prefix(&a[..a.len().min(BLOCK)], b);
    if len < BLOCK {
        return len;
    }
    let blocks = a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK));
    let len = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    len + text_index::common_prefix(&a[len..], &b[len..])
}
