//! Range minima and lowest common ancestors.
