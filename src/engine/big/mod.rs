//! Signed integers of any size.
