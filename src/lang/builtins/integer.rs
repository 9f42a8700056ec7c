//! The group *integer*.

use super::{Builtin, Call, Evaluated};
use crate::engine::big::Big;
use crate::engine::error::{Error, Result, check_bits};
use crate::engine::job;
use crate::lang::diagnostic::Failure;

pub(super) static TABLE: &[Builtin] = &[
    Builtin::function("gcd", &["a", "b"], gcd)
        .optional(1)
        .repeating()
        .about("The greatest common divisor of some integers, or of a list.", "gcd(1071, 462)"),
    Builtin::function("lcm", &["a", "b"], |call| Ok(lcm(&integers(call)?)?.into()))
        .optional(1)
        .repeating()
        .about("The least common multiple of some integers, or of a list.", "lcm(4, 6, 10)"),
    Builtin::function("xgcd", &["a", "b"], xgcd)
        .about("The list [g, s, t] with g = gcd(a, b) = s·a + t·b.", "xgcd(240, 46)"),
    Builtin::function("isqrt", &["n"], |call| Ok(call.integer(0)?.isqrt()?.into()))
        .about("The integer part of the square root of n.", "isqrt(2*10^20)"),
    Builtin::function("iroot", &["n", "k"], iroot)
        .about("The integer part of the k-th root of n.", "iroot(10^30, 7)"),
    Builtin::function("binomial", &["n", "k"], binomial)
        .about("The number of ways to choose k things from n.", "binomial(49, 6)"),
    Builtin::function("fib", &["n"], fib)
        .about("The n-th Fibonacci number, where fib(1) = fib(2) = 1.", "fib(100)"),
    Builtin::function("muldiv", &["a", "b", "c", "m"], muldiv)
        .about("The floored quotient and the remainder of (a·b + c)/m.", "muldiv(5, 9, 3, 10)"),
    Builtin::function("bitand", &["a", "b"], |call| bitwise(call, |a, b| a & b))
        .about("The bits that are set in both, as if in two's complement.", "bitand(12, 10)"),
    Builtin::function("bitor", &["a", "b"], |call| bitwise(call, |a, b| a | b))
        .about("The bits that are set in either.", "bitor(12, 10)"),
    Builtin::function("bitxor", &["a", "b"], |call| bitwise(call, |a, b| a ^ b))
        .about("The bits that are set in just one.", "bitxor(12, 10)"),
    Builtin::function("bitnot", &["n"], |call| Ok(call.integer(0).map(|n| !n)?.into()))
        .about("Every bit flipped, which gives −n − 1.", "bitnot(12)"),
    Builtin::function("shl", &["n", "k"], |call| shift(call.integer(0)?, call.integer(1)?))
        .about("n shifted left by k bits: n·2^k.", "shl(3, 10)"),
    Builtin::function("shr", &["n", "k"], |call| {
        shift(call.integer(0)?, &call.integer(1).map(|k| -k)?)
    })
    .about("n shifted right by k bits: floor(n/2^k).", "shr(-1000, 4)"),
];

/// The arguments, or the items of the only one.
fn integers<'a>(call: &Call<'a>) -> std::result::Result<Vec<&'a Big>, Failure> {
    let values = call.spread()?.iter().inspect(|_| job::poll());
    values.enumerate().map(|(index, value)| call.integer_in(index, value)).collect()
}

fn gcd(call: &mut Call) -> Evaluated {
    let numbers = integers(call)?.into_iter().inspect(|_| job::poll());
    Ok(numbers.fold(Big::ZERO, |gcd, number| gcd.gcd(number)).into())
}

/// By halves, since taking short numbers into a long multiple one by one is quadratic.
fn lcm(numbers: &[&Big]) -> Result<Big> {
    job::poll();
    let (a, b) = match numbers {
        [] => return Ok(Big::ONE),
        [only] => return Ok(only.abs()),
        _ => numbers.split_at(numbers.len() / 2),
    };
    let (a, b) = (lcm(a)?, lcm(b)?);
    if a.is_zero() || b.is_zero() {
        return Ok(Big::ZERO);
    }
    product(&a, &b.div_exact(&a.gcd(&b)))
}

fn product(a: &Big, b: &Big) -> Result<Big> {
    check_bits(a.log2() + b.log2())?;
    Ok(a * b)
}

fn xgcd(call: &mut Call) -> Evaluated {
    let (g, s, t) = call.integer(0)?.extended_gcd(call.integer(1)?);
    Ok(call.list_of([g, s, t])?.into())
}

fn iroot(call: &mut Call) -> Evaluated {
    let (n, k) = (call.integer(0)?, call.natural(1)?);
    // Of a degree too large for a word, only the parity matters.
    let k = if k == u64::MAX && call.integer(1)?.is_even() { k - 1 } else { k };
    Ok(n.iroot(k)?.into())
}

fn binomial(call: &mut Call) -> Evaluated {
    Ok(Big::binomial(call.integer(0)?, call.integer(1)?)?.into())
}

fn fib(call: &mut Call) -> Evaluated {
    let n = call.integer(0)?;
    let magnitude = Big::fibonacci(n.abs().to_u64().ok_or(Error::TooLarge)?)?;
    Ok(if n.is_negative() && n.is_even() { -magnitude } else { magnitude }.into())
}

fn muldiv(call: &mut Call) -> Evaluated {
    let (a, b, c, m) = (call.integer(0)?, call.integer(1)?, call.integer(2)?, call.integer(3)?);
    if m.is_zero() {
        return Err(call.place(3, Error::DivisionByZero.into()));
    }
    let (quotient, remainder) = (product(a, b)? + c).div_mod_floor(m);
    Ok(call.list_of([quotient, remainder])?.into())
}

fn bitwise(call: &Call, combine: fn(&Big, &Big) -> Big) -> Evaluated {
    Ok(combine(call.integer(0)?, call.integer(1)?).into())
}

/// floor(n·2^left).
fn shift(n: &Big, left: &Big) -> Evaluated {
    let distance = left.abs().to_u64().unwrap_or(u64::MAX);
    if left.is_negative() || n.is_zero() {
        return Ok((n >> distance.min(n.bits())).into());
    }
    check_bits(n.bits() as f64 + distance as f64)?;
    Ok((n << distance).into())
}
