//! Inner loops, chosen at run time for the CPU.

mod divisor;
mod path;
mod portable;

pub use divisor::{Divisor, WideDivisor, div_wide};
#[cfg(test)]
pub use path::on_each_path;
pub use path::{Path, cpu_features, path, unknown_cap};
pub use portable::*;
