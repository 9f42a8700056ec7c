//! The same numbers for us and for GMP.

use mediant::Big;

/// A random number of exactly 64·`limbs` bits.
pub fn integer(limbs: usize, seed: u64) -> Big {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut limbs: Vec<u64> = (0..limbs).map(|_| rng.u64(..)).collect();
    if let Some(top) = limbs.last_mut() {
        *top |= 1 << 63;
    }
    Big::from_limbs(&limbs)
}

#[cfg(feature = "peers")]
pub fn to_gmp(x: &Big) -> rug::Integer {
    rug::Integer::from_digits(x.limbs(), rug::integer::Order::Lsf) * x.sign()
}
