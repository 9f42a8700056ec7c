//! The worksheet language.
