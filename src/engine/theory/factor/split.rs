//! One divisor by one method.

use std::fmt;
use std::str::FromStr;

use super::group::Bounds;
use super::{as_power, ecm, lucas, qs, rho};
use crate::engine::big::{Big, primes};
use crate::engine::error::{Error, Result};
use crate::engine::job;
use crate::engine::theory::prime::first_divisor;

const TRIAL_LIMIT: u64 = 100_000_000;
const RHO_STEPS: u64 = 1 << 26;
/// The first bounds of p − 1 and p + 1, each with how many starting values p + 1 tries. Half of all
/// values suit a given prime.
const NEIGHBOUR_ROUNDS: [(u64, usize); 3] = [(10_000, 20), (100_000, 12), (1_000_000, 6)];
const ECM_DIGITS: u32 = 30;

/// A way to find one divisor, for [`Big::split`]. It is written and parsed as the name in quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SplitMethod {
    /// `"trial"`: division by the primes up to 10^8.
    Trial,
    /// `"rho"`: Brent's form of Pollard's rho, for factors of up to about 15 digits.
    Rho,
    /// `"p-1"`: Pollard's method, for a prime p where p − 1 has one factor up to 10^8 and all
    /// others up to 10^6.
    PMinusOne,
    /// `"p+1"`: Williams's method, for a prime p where the same is true of p + 1.
    PPlusOne,
    /// `"ecm"`: Lenstra's elliptic curves, for factors of up to about 30 digits.
    EllipticCurves,
    /// `"qs"`: the self-initialising quadratic sieve, for any composite of up to 100 digits.
    QuadraticSieve,
}

impl SplitMethod {
    pub(super) const ALL: [Self; 6] = [
        Self::Trial,
        Self::Rho,
        Self::PMinusOne,
        Self::PPlusOne,
        Self::EllipticCurves,
        Self::QuadraticSieve,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Trial => "trial",
            Self::Rho => "rho",
            Self::PMinusOne => "p-1",
            Self::PPlusOne => "p+1",
            Self::EllipticCurves => "ecm",
            Self::QuadraticSieve => "qs",
        }
    }

    fn gave_up(self) -> Error {
        let reason = match self {
            Self::Trial => "there is no factor up to 10^8",
            Self::Rho => "there is probably no factor of fewer than 15 digits",
            Self::PMinusOne => "no factor p has a smooth enough p - 1 to stand out",
            Self::PPlusOne => "no factor p has a smooth enough p + 1 to stand out",
            Self::EllipticCurves => "there is probably no factor of fewer than 30 digits",
            Self::QuadraticSieve => "the sieve takes numbers of up to 100 digits",
        };
        Error::GaveUp { method: self.name(), reason }
    }

    /// For an odd composite that is not a perfect power.
    fn run(self, n: &Big) -> Option<Big> {
        let mut rounds = NEIGHBOUR_ROUNDS.iter().map(|&(bound, seeds)| (Bounds::new(bound), seeds));
        match self {
            Self::Trial => divide(n),
            Self::Rho => rho::split(n, RHO_STEPS),
            Self::PMinusOne => {
                rounds.find_map(|(bounds, seeds)| lucas::p_minus_one(n, &bounds, seeds / 4))
            }
            Self::PPlusOne => {
                rounds.find_map(|(bounds, seeds)| lucas::p_plus_one(n, &bounds, seeds))
            }
            Self::EllipticCurves => (ecm::LEVELS.iter().enumerate())
                .take_while(|(_, level)| level.digits <= ECM_DIGITS)
                .find_map(|(index, level)| ecm::split(n, index, level.curves)),
            Self::QuadraticSieve => qs::split(n),
        }
    }
}

impl fmt::Display for SplitMethod {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for SplitMethod {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.replace('−', "-").replace(char::is_whitespace, "");
        let known = r#""trial", "rho", "p-1", "p+1", "ecm" or "qs""#;
        let method = Self::ALL.into_iter().find(|method| method.name().eq_ignore_ascii_case(&name));
        method.ok_or(Error::domain("split", "the method", known))
    }
}

impl Big {
    /// A divisor between 1 and |self|, by one method alone. It need not be prime, and it is the
    /// same on every machine. An even number gives 2, and a perfect power a root, since most
    /// methods cannot work on those.
    ///
    /// ```
    /// use mediant::{Big, SplitMethod};
    ///
    /// let fermat_5 = Big::from(4294967297u64);
    /// assert_eq!(fermat_5.split(SplitMethod::Rho)?, 641);
    /// # Ok::<(), mediant::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Domain`] for 0, ±1 and primes, and [`Error::GaveUp`] if the method finds nothing
    /// within the bounds that [`SplitMethod`] gives.
    pub fn split(&self, method: SplitMethod) -> Result<Self> {
        let n = self.abs();
        if n < 2 {
            return Err(Error::domain("split", "the number", "composite"));
        }
        if n.is_even() && n > 2 {
            return Ok(2.into());
        }
        // On a long number, division is far quicker than the tests below.
        let divided = method == SplitMethod::Trial && n.bits() > 1024;
        if divided && let Some(divisor) = divide(&n) {
            return Ok(divisor);
        }
        if method != SplitMethod::Trial
            && let Some((root, _)) = as_power(&n, 3)
        {
            return Ok(root);
        }
        if divided || method == SplitMethod::QuadraticSieve && !qs::accepts(&n) {
            return Err(method.gave_up());
        }
        if n.is_prime() {
            return Err(Error::domain("split", "the number", "composite, and this one is prime"));
        }
        method.run(&n).ok_or_else(|| method.gave_up())
    }
}

fn divide(n: &Big) -> Option<Big> {
    let reported = primes(2..=TRIAL_LIMIT).enumerate().map(|(index, prime)| {
        if index % 4096 == 0 {
            job::report("trial division", Some(prime as f32 / TRIAL_LIMIT as f32));
        }
        prime
    });
    first_divisor(n, reported).map(Big::from)
}
