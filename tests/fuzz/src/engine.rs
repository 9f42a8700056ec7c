//! The engine against num-bigint, on every kernel path that this CPU has.
#![no_main]

use libfuzzer_sys::fuzz_target;
use mediant::engine::kernel::on_each_path;
use mediant::engine::thresholds::Threshold;
use mediant::{Big, Ratio, System};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// With these lowered, operands that the oracle is quick on reach the algorithms for long ones.
const LOWERED: [(Threshold, usize); 6] = [
    (Threshold::MulTransform, 70),
    (Threshold::SqrTransform, 70),
    (Threshold::MatrixTransform, 40),
    (Threshold::DivNewton, 70),
    (Threshold::HalfGcd, 30),
    (Threshold::GcdRecursive, 60),
];

fuzz_target!(|input: &[u8]| {
    let mut input = Input(input.iter());
    let (operation, is_lowered) = (input.byte(), input.byte() % 2 == 1);
    let operands = [input.integer(), input.integer(), input.integer()];
    let small = input.byte();
    let wanted = oracle(operation % 12, &operands, small);
    let ours = operands.each_ref().map(to_big);
    on_each_path(|path| {
        let lowered: &[_] = if is_lowered { &LOWERED } else { &[] };
        let got = Threshold::with_moved(lowered, || engine(operation % 12, &ours, small));
        assert!(got.iter().eq(wanted.iter().map(to_big).collect::<Vec<_>>().iter()), "on {path}");
    });
});

fn engine(operation: u8, [a, b, c]: &[Big; 3], small: u8) -> Vec<Big> {
    let (divisor, shift) = (b.abs() + 1u8, 3 * u64::from(small));
    match operation {
        0 => vec![a + b, a - b, a & b, a | b, a ^ b, !a, a << shift, a >> shift],
        1 => vec![a * b],
        2 => vec![a.square()],
        3 => vec![a / &divisor, a % &divisor, a.div_floor(&divisor), a.mod_floor(&divisor)],
        4 => vec![(a * &divisor + c) / &divisor, (a * &divisor).div_exact(&divisor)],
        5 => vec![(a * c).gcd(&(b * c))],
        6 => {
            let (g, s, t) = a.extended_gcd(b);
            vec![s * a + t * b, g]
        }
        7 => vec![a.abs().isqrt().unwrap(), a.abs().iroot(u64::from(small % 9 + 1)).unwrap()],
        8 => {
            let base = u32::from(small % 35 + 2);
            let text = a.to_radix(base).unwrap();
            let bytes = BigInt::from_bytes_be(Sign::Plus, text.as_bytes());
            vec![Big::from_radix(&text, base).unwrap(), to_big(&bytes)]
        }
        9 => vec![a.pow_mod(&(c.abs() % (Big::ONE << 130u8)), &divisor).unwrap()],
        10 => vec![a.pow(u64::from(small % 5)).unwrap()],
        _ => {
            let system: System = format!("bits:{}", budget(a.bits(), small)).parse().unwrap();
            let rounded = system.round(&Ratio::new(a.abs() % &divisor, divisor).unwrap());
            <[Big; 2]>::from(rounded.unwrap().into_parts()).into()
        }
    }
}

fn oracle(operation: u8, [a, b, c]: &[BigInt; 3], small: u8) -> Vec<BigInt> {
    let (divisor, shift) = (b.abs() + 1u8, 3 * u64::from(small));
    match operation {
        0 => vec![a + b, a - b, a & b, a | b, a ^ b, !a, a << shift, a >> shift],
        1 => vec![a * b],
        2 => vec![a * a],
        3 => vec![a / &divisor, a % &divisor, a.div_floor(&divisor), a.mod_floor(&divisor)],
        4 => vec![(a * &divisor + c) / &divisor, a.clone()],
        5 => vec![a.gcd(b) * c.abs()],
        6 => vec![a.gcd(b); 2],
        7 => vec![a.abs().sqrt(), a.abs().nth_root(u32::from(small % 9 + 1))],
        8 => {
            let text = a.to_str_radix(u32::from(small % 35 + 2)).to_uppercase();
            vec![a.clone(), BigInt::from_bytes_be(Sign::Plus, text.as_bytes())]
        }
        9 => vec![a.modpow(&(c.abs() % (BigInt::one() << 130u8)), &divisor)],
        10 => vec![a.pow(u32::from(small % 5))],
        _ => last_convergent(a.abs() % &divisor, divisor, budget(a.bits(), small)),
    }
}

fn budget(bits: u64, small: u8) -> u64 {
    1 + bits * u64::from(small) / 128
}

/// The last convergent of a proper fraction that has at most so many bits, a term at a time.
fn last_convergent(mut num: BigInt, mut den: BigInt, bits: u64) -> Vec<BigInt> {
    let length = |n: &BigInt| if n.is_one() { 0 } else { n.bits() };
    let (mut before, mut last) = ([BigInt::one(), BigInt::zero()], [BigInt::zero(), BigInt::one()]);
    while !num.is_zero() {
        let (term, rest) = den.div_rem(&num);
        let next = [0, 1].map(|part| &term * &last[part] + &before[part]);
        if length(&next[0]) + length(&next[1]) > bits {
            break;
        }
        (den, num, before, last) = (num, rest, last, next);
    }
    last.into()
}

fn to_big(x: &BigInt) -> Big {
    let magnitude = Big::from_limbs(&x.magnitude().to_u64_digits());
    if x.is_negative() { -magnitude } else { magnitude }
}

struct Input<'a>(std::slice::Iter<'a, u8>);

impl Input<'_> {
    fn byte(&mut self) -> u8 {
        self.0.next().copied().unwrap_or(0)
    }

    /// Up to seven runs of limbs, each of a kind that provokes carries, or random.
    fn integer(&mut self) -> BigInt {
        let head = self.byte();
        let mut bytes = Vec::new();
        for _ in 0..head % 8 {
            let (kind, length) = (self.byte(), usize::from(self.byte()));
            let mut random = u64::from(kind) << 8 | length as u64;
            for _ in 0..1 + (length >> [6, 4, 2, 1][usize::from(head >> 6)]) {
                random =
                    (random ^ random >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(1);
                let bit = 1u64 << (kind >> 2);
                let limb = match kind % 8 {
                    0 => 0,
                    1 | 2 => u64::MAX,
                    3 => bit,
                    4 => bit - 1,
                    _ => random,
                };
                bytes.extend(limb.to_le_bytes());
            }
        }
        let sign = if head & 8 == 0 { Sign::Plus } else { Sign::Minus };
        BigInt::from_biguint(sign, BigUint::from_bytes_le(&bytes))
    }
}
