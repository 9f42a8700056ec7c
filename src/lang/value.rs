//! What an expression evaluates to.

use std::sync::Arc;

pub use super::list::List;
use crate::engine::big::Big;
use crate::engine::flash::{Bound, Flash, Ratio};

/// A value of the worksheet language. A clone shares its storage.
///
/// A number carries its own bound. A truth or a text is inexact if it came from stored values that
/// may differ from the true ones.
#[derive(Clone, Debug)]
pub enum Value {
    Number(Arc<Flash>),
    Bool {
        value: bool,
        exact: bool,
    },
    /// Making an `Arc<str>` would copy the text, in one pass that Stop could not end.
    Text {
        text: Arc<String>,
        exact: bool,
    },
    List(List),
}

/// What the function that gave a result knows about how to show it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hint {
    #[default]
    None,
    /// The result is `[[p, e], …]`.
    Factorisation,
    /// The result rests on a test that no composite number is known to pass.
    ProbablePrime,
    /// The result is a list of terms.
    ContinuedFraction,
}

/// The two counts of an `Arc`, and the allocator's own word.
pub(super) const ALLOCATION_BYTES: usize = 3 * size_of::<usize>();

/// What a number takes in a list, apart from any limbs on the heap.
pub(super) const ITEM_BYTES: usize = size_of::<Value>() + size_of::<Flash>() + ALLOCATION_BYTES;

impl Value {
    pub fn as_number(&self) -> Option<&Flash> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn as_list(&self) -> Option<&List> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    /// The kind of value, in words that can follow "is".
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Bool { .. } => "true or false",
            Self::Text { .. } => "text",
            Self::List(_) => "a list",
        }
    }

    /// Whether this is the true value, in every part.
    pub fn is_exact(&self) -> bool {
        match self {
            Self::Number(number) => number.is_exact(),
            Self::Bool { exact, .. } | Self::Text { exact, .. } => *exact,
            Self::List(list) => list.is_exact(),
        }
    }

    /// The digits that are proved, at the least over a list; `None` if the value is exact.
    pub fn trusted_digits(&self) -> Option<u64> {
        match self {
            _ if self.is_exact() => None,
            Self::Number(number) => number.trusted_digits(),
            Self::List(list) if list.has_true_length() => {
                list.polled().filter_map(Self::trusted_digits).min()
            }
            _ => Some(0),
        }
    }

    /// The widest bound on any number in this value.
    pub(super) fn widest_bound(&self) -> Bound {
        match self {
            _ if self.is_exact() => Bound::ZERO,
            Self::Number(number) => number.bound(),
            Self::List(list) if list.has_true_length() => {
                list.polled().map(Self::widest_bound).max().unwrap_or_default()
            }
            _ => Bound::INFINITE,
        }
    }

    /// The same stored value, with nothing known of the true one.
    pub(super) fn untrusted(&self) -> Self {
        self.with_trust(false)
    }

    /// The stored value, as an exact value in its own right.
    pub(super) fn as_stored(&self) -> Self {
        if self.is_exact() { self.clone() } else { self.with_trust(true) }
    }

    fn with_trust(&self, exact: bool) -> Self {
        match self {
            Self::Number(number) => {
                let bound = if exact { Bound::ZERO } else { Bound::INFINITE };
                Flash::clone(number).with_bound(bound).into()
            }
            Self::Bool { value, .. } => Self::Bool { value: *value, exact },
            Self::Text { text, .. } => Self::Text { text: Arc::clone(text), exact },
            Self::List(list) => list.recast(exact, |item| item.with_trust(exact)).into(),
        }
    }

    /// The memory that this takes, if none of it is shared.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Number(number) => ITEM_BYTES + (number.ratio().bits() / 8) as usize,
            Self::Bool { .. } => size_of::<Self>(),
            Self::Text { text, .. } => size_of::<Self>() + ALLOCATION_BYTES + text.len(),
            Self::List(list) => size_of::<Self>() + list.bytes(),
        }
    }

    /// The memory that dropping this would free: none if another value shares it.
    pub(super) fn own_bytes(&self) -> usize {
        let is_shared = match self {
            Self::Number(number) => Arc::strong_count(number) > 1,
            Self::Bool { .. } => false,
            Self::Text { text, .. } => Arc::strong_count(text) > 1,
            Self::List(list) => list.is_shared(),
        };
        if is_shared { 0 } else { self.bytes() }
    }
}

impl From<Flash> for Value {
    fn from(number: Flash) -> Self {
        Self::Number(Arc::new(number))
    }
}

macro_rules! from_exact_number {
    ($($number:ty),*) => {$(
        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Flash::from(number).into()
            }
        }
    )*};
}

from_exact_number!(Ratio, Big, u64, i64);

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool { value, exact: true }
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text { text: text.into(), exact: true }
    }
}

impl From<List> for Value {
    fn from(list: List) -> Self {
        Self::List(list)
    }
}
