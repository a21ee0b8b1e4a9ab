//! `find`, `tandems`, `palindromes` and `unique`.
