//! Longest common extensions in constant time.
