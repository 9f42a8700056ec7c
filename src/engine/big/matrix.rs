//! Products of small matrices of long integers.

use super::Big;
use crate::engine::limbs;

impl Big {
    /// The product of an R×2 and a 2×C matrix. Long entries are transformed only once each.
    #[doc(hidden)]
    pub fn matrix_product<const R: usize, const C: usize>(
        left: [[&Self; 2]; R],
        right: [[&Self; C]; 2],
    ) -> [[Self; C]; R] {
        let shared = limbs::matrix_product(
            left.map(|row| row.map(Self::parts)),
            right.map(|row| row.map(Self::parts)),
        );
        let entry = |(limbs, negative)| Self::from_vec(limbs).with_sign(negative);
        match shared {
            Some(product) => product.map(|row| row.map(entry)),
            None => left.map(|[a, b]| std::array::from_fn(|j| a * right[0][j] + b * right[1][j])),
        }
    }

    fn parts(&self) -> (&[u64], bool) {
        (self.limbs(), self.negative)
    }
}
