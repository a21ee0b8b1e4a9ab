//! Collections of documents: directories and JSON Lines.

pub(super) mod directory;
pub(super) mod json_lines;
