//! Fractions, systems and mediant rounding.
