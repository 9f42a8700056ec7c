//! Each chart, written once for the screen, SVG and PNG.
