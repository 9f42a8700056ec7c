//! Inner loops, chosen at run time for the CPU.

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(test)]
mod allocations;
mod divisor;
#[cfg(all(test, unix))]
mod guarded;
#[cfg(target_family = "wasm")]
pub(crate) mod host;
#[cfg(any(test, target_arch = "x86_64"))]
mod ifma;
mod matrix;
mod memory;
mod montgomery;
pub(crate) mod ntt;
mod path;
mod portable;
mod rows;
mod spares;
#[cfg(target_arch = "x86_64")]
mod strips;
#[cfg(all(test, unix))]
mod tests;
mod vectors;

#[cfg(test)]
pub use allocations::count_allocations;
pub use divisor::{Divisor, WideDivisor, div_exact_1, div_wide, word_inverse};
pub use matrix::{WordMatrix, times_matrix, undo_matrix};
pub use memory::{
    ascii_text, copied_limbs, new_product, new_product_of_fours, new_sum, zeroed, zeroed_limbs,
};
pub use montgomery::{ShortModulus, montgomery_reduce, negated_inverse};
#[cfg(any(test, fuzzing))]
pub use path::on_each_path;
pub use path::{Path, cpu_features, path, unknown_cap};
pub use portable::submul_1 as submul_1_inline;
pub use rows::*;
pub use spares::HeapLimbs;
pub use vectors::vectorised;
