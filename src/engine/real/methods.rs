//! The constants and functions as methods of [`Flash`].

use super::{Constant, Function, circular, logarithm, power};
use crate::engine::error::Result;
use crate::engine::flash::{Flash, System};

macro_rules! methods {
    ($($(#[$doc:meta])* $method:ident => $function:ident,)*) => {$(
        $(#[$doc])*
        pub fn $method(&self, system: &System) -> Result<Self> {
            Function::$function.of(self, system)
        }
    )*};
}

/// # Constants and elementary functions
///
/// Each gives its true result on the stored arguments, rounded once into `system`, and a proved
/// bound that includes what the arguments' bounds contribute. A rational result is found as such,
/// and is exact if it fits. Angles are in radians. Where the system and the arguments have n
/// bits, the cost is at most O(M(n) log² n).
///
/// ```
/// use mediant::{Flash, System};
///
/// let small: System = "fixed:400".parse()?;
/// assert_eq!(Flash::pi(&small)?.to_string(), "355/113");
///
/// let system: System = "words:4".parse()?;
/// let two = Flash::from(2).ln(&system)?.exp(&system)?;
/// assert_eq!(two.to_string(), "2");
/// assert!(two.trusted_digits() >= Some(74));
///
/// let four = Flash::from(8).pow(&"2/3".parse()?, &system)?;
/// assert!(four == Flash::from(4) && four.is_exact());
/// # Ok::<(), mediant::Error>(())
/// ```
///
/// # Errors
/// [`Domain`](crate::Error::Domain) if all of an argument's bound lies outside the function's
/// domain, [`Overflow`](crate::Error::Overflow) if the result is beyond the system, and
/// [`TooLarge`](crate::Error::TooLarge) if it would take more than 2^30 bits.
impl Flash {
    /// π.
    pub fn pi(system: &System) -> Result<Self> {
        Constant::Pi.value(system)
    }

    /// e, the base of natural logarithms.
    pub fn e(system: &System) -> Result<Self> {
        Constant::E.value(system)
    }

    /// The golden ratio, (1 + √5)/2.
    pub fn phi(system: &System) -> Result<Self> {
        Constant::Phi.value(system)
    }

    /// self^exponent, where 0^0 is 1. A negative base needs an exponent with an odd denominator,
    /// and zero to a negative power is a division by zero.
    pub fn pow(&self, exponent: &Self, system: &System) -> Result<Self> {
        power::pow(self, exponent, system)
    }

    /// self^(1/degree), for a degree other than zero. Odd roots of negative numbers are real.
    pub fn root(&self, degree: &Self, system: &System) -> Result<Self> {
        power::root(self, degree, system)
    }

    /// The logarithm of a positive number to a positive base other than 1.
    pub fn log(&self, base: &Self, system: &System) -> Result<Self> {
        logarithm::log(self, base, system)
    }

    /// The angle in (−π, π] of the point (x, self), which must not be the origin.
    pub fn atan2(&self, x: &Self, system: &System) -> Result<Self> {
        circular::rounded_atan2(self, x, system)
    }

    methods! {
        /// The square root of a number that is not negative.
        sqrt => Sqrt,
        /// e^self.
        exp => Exp,
        /// The natural logarithm of a positive number.
        ln => Ln,
        /// The base-2 logarithm of a positive number.
        log2 => Log2,
        /// The base-10 logarithm of a positive number.
        log10 => Log10,
        /// The sine.
        sin => Sin,
        /// The cosine.
        cos => Cos,
        /// The tangent.
        tan => Tan,
        /// The inverse sine, from [−1, 1] to [−π/2, π/2].
        asin => Asin,
        /// The inverse cosine, from [−1, 1] to [0, π].
        acos => Acos,
        /// The inverse tangent, in (−π/2, π/2).
        atan => Atan,
        /// The hyperbolic sine.
        sinh => Sinh,
        /// The hyperbolic cosine.
        cosh => Cosh,
        /// The hyperbolic tangent.
        tanh => Tanh,
        /// The inverse hyperbolic sine.
        asinh => Asinh,
        /// The inverse hyperbolic cosine of a number that is at least 1.
        acosh => Acosh,
        /// The inverse hyperbolic tangent of a number strictly between −1 and 1.
        atanh => Atanh,
    }
}
