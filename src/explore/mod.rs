//! The data behind each visualiser.
