//! Enclosures, constants and elementary functions.
