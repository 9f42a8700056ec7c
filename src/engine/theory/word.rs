//! Modular arithmetic on single words.

pub(super) fn mul(a: u64, b: u64, modulus: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    }
}

pub(super) fn pow(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul(power, base, modulus);
        }
        base = mul(base, base, modulus);
        exponent >>= 1;
    }
    power
}

/// 1/a modulo a prime that does not divide a, by Fermat's little theorem.
pub(super) fn inverse(a: u64, prime: u64) -> u64 {
    pow(a, prime - 2, prime)
}

/// The sign that turns (n/a) into (2^twos·a / n), for odd a and n, of which the low bits suffice.
pub(super) fn reciprocity(twos: u64, a: u64, n: u64) -> i32 {
    let from_twos = twos % 2 == 1 && matches!(n % 8, 3 | 5);
    if from_twos == (a % 4 == 3 && n % 4 == 3) { 1 } else { -1 }
}

/// The Jacobi symbol (a/n) for odd n.
pub(super) fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        sign *= reciprocity(twos.into(), a, n);
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

/// A square root of a non-zero square modulo an odd prime (Tonelli and Shanks).
pub(super) fn sqrt(square: u64, prime: u64) -> u64 {
    let mut twos = (prime - 1).trailing_zeros();
    let odd = (prime - 1) >> twos;
    let half = pow(square, odd / 2, prime);
    // root² = square·error throughout, and the order of `error`, a power of two, falls each round.
    let mut root = mul(half, square, prime);
    let mut error = mul(half, root, prime);
    if error == 1 {
        return root;
    }
    let non_square = (2..prime).find(|&z| jacobi(z, prime) < 0).expect("half are not squares");
    let mut generator = pow(non_square, odd, prime);
    while error != 1 {
        let squares = std::iter::successors(Some(error), |&x| Some(mul(x, x, prime)));
        let order = squares.take_while(|&x| x != 1).count() as u32;
        let correction = pow(generator, 1 << (twos - order - 1), prime);
        generator = mul(correction, correction, prime);
        root = mul(root, correction, prime);
        error = mul(error, generator, prime);
        twos = order;
    }
    root
}
