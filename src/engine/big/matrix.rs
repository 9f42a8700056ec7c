//! Products of small matrices of long integers.

use super::Big;

impl Big {
    /// The product of an R×2 and a 2×C matrix.
    pub(crate) fn matrix_product<const R: usize, const C: usize>(
        left: [[&Self; 2]; R],
        right: [[&Self; C]; 2],
    ) -> [[Self; C]; R] {
        left.map(|[a, b]| std::array::from_fn(|j| a * right[0][j] + b * right[1][j]))
    }
}
