//! How an expansion's terms compare with those of almost every real number.

use super::Expansion;

/// The limit of the geometric mean of the terms, for almost every real number.
pub const KHINCHIN: f64 = 2.685_452_001_065_306;

/// The share of terms that are `k` or more, for almost every real number.
pub fn gauss_kuzmin(k: usize) -> f64 {
    (1.0 + 1.0 / k as f64).log2()
}

/// Counts and means of the terms after the integer part.
pub struct Statistics {
    /// How many terms are 1, 2, 3…; the last class takes in all greater ones.
    pub counts: [usize; Self::CLASSES],
    /// log₂ of the geometric mean of the first 1, 2, 3… terms.
    pub log2_means: Vec<f64>,
}

impl Statistics {
    pub const CLASSES: usize = 12;

    pub fn of(expansion: &Expansion) -> Self {
        let mut counts = [0; Self::CLASSES];
        for term in &expansion.terms[1..] {
            counts[term.to_u64().unwrap_or(u64::MAX).min(Self::CLASSES as u64) as usize - 1] += 1;
        }
        let mut sum = 0.0;
        let mean = |(index, log2): (usize, &f64)| {
            sum += log2;
            sum / (index + 1) as f64
        };
        Self {
            counts,
            log2_means: expansion.log2_terms[1..].iter().enumerate().map(mean).collect(),
        }
    }

    /// The share that Gauss and Kuzmin give to the class of the term `k`.
    pub fn expected(k: usize) -> f64 {
        gauss_kuzmin(k) - if k < Self::CLASSES { gauss_kuzmin(k + 1) } else { 0.0 }
    }
}
