//! The operators, the standard traits and `num-traits`, for both kinds of fraction.

use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use num_traits::{
    CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, FromPrimitive, Inv, Num, One, Signed,
    ToPrimitive, Zero,
};

use super::{Flash, Ratio, System};
use crate::engine::error::{Error, Result};

/// Derives every form of an operator from `&a op &b`.
macro_rules! operator {
    ($T:ty: $Op:ident $op:ident $Assign:ident $assign:ident, |$a:ident, $b:ident| $result:expr) => {
        impl $Op<&$T> for &$T {
            type Output = $T;
            #[inline]
            fn $op(self, $b: &$T) -> $T {
                let $a = self;
                $result
            }
        }
        impl $Op<&$T> for $T {
            type Output = $T;
            #[inline]
            fn $op(self, other: &$T) -> $T {
                (&self).$op(other)
            }
        }
        impl<R: Into<$T>> $Op<R> for &$T {
            type Output = $T;
            #[inline]
            fn $op(self, other: R) -> $T {
                self.$op(&other.into())
            }
        }
        impl<R: Into<$T>> $Op<R> for $T {
            type Output = $T;
            #[inline]
            fn $op(self, other: R) -> $T {
                (&self).$op(&other.into())
            }
        }
        impl $Assign<&$T> for $T {
            #[inline]
            fn $assign(&mut self, other: &$T) {
                *self = (&*self).$op(other);
            }
        }
        impl<R: Into<$T>> $Assign<R> for $T {
            #[inline]
            fn $assign(&mut self, other: R) {
                self.$assign(&other.into());
            }
        }
        operator!(@left $T: $Op $op, u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    };
    (@left $T:ty: $Op:ident $op:ident, $($int:ty)*) => {$(
        impl $Op<&$T> for $int {
            type Output = $T;
            #[inline]
            fn $op(self, other: &$T) -> $T {
                <$T>::from(self).$op(other)
            }
        }
        impl $Op<$T> for $int {
            type Output = $T;
            #[inline]
            fn $op(self, other: $T) -> $T {
                self.$op(&other)
            }
        }
    )*};
}

operator!(Ratio: Add add AddAssign add_assign, |a, b| a.sum(b, |x, y| x + y));
operator!(Ratio: Sub sub SubAssign sub_assign, |a, b| a.sum(b, |x, y| x - y));
operator!(Ratio: Mul mul MulAssign mul_assign, |a, b| Ratio::product(a, b));
operator!(Ratio: Div div DivAssign div_assign, |a, b| Ratio::product(a, &b.recip()));
operator!(Ratio: Rem rem RemAssign rem_assign, |a, b| a.remainder(b));

type Operation = fn(&Flash, &Flash, &System) -> Result<Flash>;

/// An operation in the system that the operands carry.
fn carried(a: &Flash, b: &Flash, operation: Operation) -> Result<Flash> {
    operation(a, b, if *a.system() == System::EXACT { b.system() } else { a.system() })
}

fn or_panic(result: Result<Flash>) -> Flash {
    result.unwrap_or_else(|error| panic!("{error}"))
}

operator!(Flash: Add add AddAssign add_assign, |a, b| or_panic(carried(a, b, Flash::add_in)));
operator!(Flash: Sub sub SubAssign sub_assign, |a, b| or_panic(carried(a, b, Flash::sub_in)));
operator!(Flash: Mul mul MulAssign mul_assign, |a, b| or_panic(carried(a, b, Flash::mul_in)));
operator!(Flash: Div div DivAssign div_assign, |a, b| or_panic(carried(a, b, Flash::div_in)));
operator!(Flash: Rem rem RemAssign rem_assign, |a, b| or_panic(carried(a, b, Flash::rem_in)));

macro_rules! checked {
    ($($Checked:ident $checked:ident $operation:ident),*) => {$(
        impl $Checked for Flash {
            #[inline]
            fn $checked(&self, other: &Self) -> Option<Self> {
                carried(self, other, Self::$operation).ok()
            }
        }
    )*};
}

checked!(
    CheckedAdd checked_add add_in, CheckedSub checked_sub sub_in,
    CheckedMul checked_mul mul_in, CheckedDiv checked_div div_in
);

/// The traits that follow from the operators and from the fraction that a value stores.
macro_rules! number {
    ($T:ty, |$x:ident| $stored:expr) => {
        impl $T {
            #[inline]
            fn stored(&self) -> &Ratio {
                let $x = self;
                $stored
            }
        }
        impl Default for $T {
            #[inline]
            fn default() -> Self {
                Self::from(0)
            }
        }
        impl Neg for $T {
            type Output = $T;
            #[inline]
            fn neg(self) -> $T {
                self.negated()
            }
        }
        impl Neg for &$T {
            type Output = $T;
            #[inline]
            fn neg(self) -> $T {
                self.clone().negated()
            }
        }
        impl Inv for $T {
            type Output = $T;
            #[inline]
            fn inv(self) -> $T {
                1 / self
            }
        }
        impl Sum for $T {
            #[inline]
            fn sum<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(Self::zero(), |sum, item| sum + item)
            }
        }
        impl<'a> Sum<&'a $T> for $T {
            #[inline]
            fn sum<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(Self::zero(), |sum, item| sum + item)
            }
        }
        impl Product for $T {
            #[inline]
            fn product<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(Self::one(), |product, item| product * item)
            }
        }
        impl<'a> Product<&'a $T> for $T {
            #[inline]
            fn product<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(Self::one(), |product, item| product * item)
            }
        }
        impl Zero for $T {
            #[inline]
            fn zero() -> Self {
                Self::from(0)
            }
            #[inline]
            fn is_zero(&self) -> bool {
                self.stored().num().is_zero()
            }
        }
        impl One for $T {
            #[inline]
            fn one() -> Self {
                Self::from(1)
            }
        }
        impl Num for $T {
            type FromStrRadixErr = Error;
            #[inline]
            fn from_str_radix(text: &str, base: u32) -> Result<Self> {
                Ratio::from_radix(text, base).map(Self::from)
            }
        }
        impl Signed for $T {
            #[inline]
            fn abs(&self) -> Self {
                <$T>::abs(self)
            }
            #[inline]
            fn abs_sub(&self, other: &Self) -> Self {
                if self > other { self - other } else { Self::zero() }
            }
            #[inline]
            fn signum(&self) -> Self {
                self.stored().sign().into()
            }
            #[inline]
            fn is_positive(&self) -> bool {
                self.stored().sign() > 0
            }
            #[inline]
            fn is_negative(&self) -> bool {
                self.stored().sign() < 0
            }
        }
        impl ToPrimitive for $T {
            #[inline]
            fn to_i64(&self) -> Option<i64> {
                self.stored().trunc().to_i64()
            }
            #[inline]
            fn to_u64(&self) -> Option<u64> {
                self.stored().trunc().to_u64()
            }
            #[inline]
            fn to_i128(&self) -> Option<i128> {
                self.stored().trunc().to_i128()
            }
            #[inline]
            fn to_u128(&self) -> Option<u128> {
                self.stored().trunc().to_u128()
            }
            #[inline]
            fn to_f64(&self) -> Option<f64> {
                Some(Ratio::to_f64(self.stored()))
            }
        }
        impl FromPrimitive for $T {
            #[inline]
            fn from_i64(value: i64) -> Option<Self> {
                Some(value.into())
            }
            #[inline]
            fn from_u64(value: u64) -> Option<Self> {
                Some(value.into())
            }
            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                Some(value.into())
            }
            #[inline]
            fn from_u128(value: u128) -> Option<Self> {
                Some(value.into())
            }
            #[inline]
            fn from_f64(value: f64) -> Option<Self> {
                Ratio::from_f64(value).map(Self::from)
            }
        }
    };
}

number!(Ratio, |x| x);
number!(Flash, |x| x.ratio());
