//! Exact and floating-slash arithmetic.

pub use engine::big::Big;
pub use engine::error::Error;
pub use engine::flash::{Bound, Flash, Ratio, System};
pub use engine::job::{Cancelled, Job, Progress};
pub use engine::theory::{Matrix, Random, SplitMethod};

// The application's own floors. They are reachable for the binary, the tests and the benchmarks,
// and are not part of the library's promise.
#[doc(hidden)]
pub mod chart;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod explore;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod lang;
#[doc(hidden)]
pub mod session;
#[doc(hidden)]
pub mod sheet;
#[cfg(feature = "gui")]
#[doc(hidden)]
pub mod ui;
