//! The multiprecision engine. From the bottom up: `kernel`, `limbs`, `big`, `flash`, `real`,
//! `theory`, `form`; `clock`, `counts`, `error` and `job` serve them all.

pub mod big;
pub mod clock;
pub mod counts;
pub mod error;
pub mod flash;
pub mod form;
pub mod job;
#[allow(unsafe_code)]
pub mod kernel;
pub mod limbs;
pub mod real;
#[cfg(test)]
pub(crate) mod testing;
pub mod theory;
pub mod thresholds;
