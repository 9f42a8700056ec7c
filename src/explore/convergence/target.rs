//! What can be raced.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::engine::error::{Error, Result};
use crate::engine::flash::{Flash, Ratio, System};
use crate::engine::real::{Constant, Function};

/// A constant, or a function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Target {
    Constant(Constant),
    Function(Function),
    /// The root of this degree, which is at least 1.
    Root(u32),
}

impl Target {
    /// Every constant and function, and the cube root.
    pub fn all() -> Vec<Self> {
        let functions = Function::ALL.map(Self::Function);
        Constant::ALL
            .map(Self::Constant)
            .into_iter()
            .chain(functions)
            .chain([Self::Root(3)])
            .collect()
    }

    /// An argument that shows the methods well; none for a constant.
    pub fn default_argument(self) -> Option<Ratio> {
        use Function::*;
        Some(match self {
            Self::Constant(_) => return None,
            Self::Root(_) | Self::Function(Sqrt) => Ratio::from(2),
            Self::Function(Exp | Sin | Cos | Tan | Sinh | Cosh | Tanh) => Ratio::ONE,
            Self::Function(Asin | Acos | Atan | Asinh | Atanh) => Ratio::ONE / 2,
            Self::Function(Ln | Log2 | Log10 | Acosh) => Ratio::from(3) / 2,
        })
    }

    /// The engine's own result.
    pub(super) fn value(self, x: &Ratio, system: &System) -> Result<Flash> {
        let x = Flash::from(x.clone());
        match self {
            Self::Constant(constant) => constant.value(system),
            Self::Function(function) => function.of(&x, system),
            Self::Root(degree) => x.root(&degree.into(), system),
        }
    }
}

impl Default for Target {
    fn default() -> Self {
        Self::Constant(Constant::Pi)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(constant) => f.write_str(constant.name()),
            Self::Function(function) => f.write_str(function.name()),
            Self::Root(degree) => write!(f, "root:{degree}"),
        }
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase();
        let unreadable = |message: String| Error::Unreadable(message.into());
        if let Some(degree) = name.strip_prefix("root:") {
            let degree = degree.trim().parse().ok().filter(|&degree| degree >= 1);
            return degree.map(Self::Root).ok_or_else(|| {
                unreadable(format!("the N of root:N must be a whole number from 1 to {}", u32::MAX))
            });
        }
        let name = match name.as_str() {
            "log" => "ln",
            "π" => "pi",
            "φ" => "phi",
            name => name,
        };
        Self::all().into_iter().find(|target| target.to_string() == name).ok_or_else(|| {
            let names =
                [&Constant::ALL.map(Constant::name)[..], &Function::ALL.map(Function::name)];
            let names = names.concat().join(", ");
            unreadable(format!("no methods race for `{text}`; choose from {names} or root:N"))
        })
    }
}

impl TryFrom<String> for Target {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Target> for String {
    fn from(target: Target) -> Self {
        target.to_string()
    }
}
