//! The kinds of index. Each owns its sections and its queries.

pub(crate) mod compact;
pub(crate) mod fm;
pub(crate) mod full;
pub(crate) mod lcp;
pub(crate) mod text_sections;
