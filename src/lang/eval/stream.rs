//! A cell's random numbers, whose position can be kept and gone back to.

use std::sync::Arc;

use crate::engine::theory::Random;

/// A clone costs a count, and goes on from the same position.
#[derive(Clone, Debug)]
pub enum Stream {
    /// Most cells never draw, so the generator is made when one does.
    Unused {
        seed: u64,
        cell: Arc<str>,
    },
    Drawing(Arc<Random>),
}

impl Stream {
    /// The stream of a cell that has `twins` cells of the same `text` above it.
    pub fn new(seed: u64, text: &str, twins: usize) -> Self {
        Self::Unused { seed, cell: format!("{twins} {text}").into() }
    }

    pub fn generator(&mut self) -> &mut Random {
        match self {
            Self::Drawing(random) => Arc::make_mut(random),
            Self::Unused { seed, cell } => {
                *self = Self::Drawing(Arc::new(Random::for_cell(*seed, cell)));
                self.generator()
            }
        }
    }
}
