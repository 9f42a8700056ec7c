//! The worksheet language.

pub mod syntax;
pub mod typeset;
