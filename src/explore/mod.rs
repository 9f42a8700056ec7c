//! The data behind each visualiser.

pub mod convergence;
