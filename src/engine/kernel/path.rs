//! Which kernels run: the best that the CPU has, capped by `MEDIANT_KERNEL`.

use std::fmt;
use std::sync::atomic::{AtomicU8, Ordering};

/// A set of kernels. Each x86-64 path includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// Plain Rust.
    Portable,
    /// MULX and ADX.
    Adx,
    /// AVX2 and FMA.
    Avx2,
    /// AVX-512 with IFMA and VBMI.
    Avx512,
    /// aarch64 carry chains and NEON.
    Neon,
}

impl Path {
    const ALL: [Self; 5] = [Self::Portable, Self::Adx, Self::Avx2, Self::Avx512, Self::Neon];

    /// The name that `MEDIANT_KERNEL` knows this path by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Adx => "adx",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }

    /// Whether BMI2 and ADX may be used.
    #[inline]
    pub fn has_adx(self) -> bool {
        matches!(self, Self::Adx | Self::Avx2 | Self::Avx512)
    }

    /// Whether AVX2 and FMA may be used too.
    #[inline]
    pub fn has_avx2(self) -> bool {
        matches!(self, Self::Avx2 | Self::Avx512)
    }

    /// Whether AVX-512 F, BW, DQ, VBMI and IFMA may be used too.
    #[inline]
    pub fn has_ifma(self) -> bool {
        self == Self::Avx512
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|path| path.name().eq_ignore_ascii_case(name.trim()))
    }

    fn needs(self) -> &'static [&'static str] {
        const X86: [&str; 9] = [
            "bmi2",
            "adx",
            "avx2",
            "fma",
            "avx512f",
            "avx512bw",
            "avx512dq",
            "avx512vbmi",
            "avx512ifma",
        ];
        match self {
            Self::Portable => &[],
            Self::Adx => &X86[..2],
            Self::Avx2 => &X86[..4],
            Self::Avx512 => &X86,
            Self::Neon => &["neon"],
        }
    }

    fn runs_on(self, features: &[&str]) -> bool {
        self.needs().iter().all(|feature| features.contains(feature))
    }

    /// The best path that a CPU with `features` has, and that `cap` includes.
    fn best(features: &[&str], cap: Option<Self>) -> Self {
        let allowed =
            |path: &Self| path.runs_on(features) && cap.is_none_or(|cap| path.runs_on(cap.needs()));
        Self::ALL.into_iter().rfind(allowed).unwrap_or(Self::Portable)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Portable => "portable",
            Self::Adx => "MULX + ADX",
            Self::Avx2 => "AVX2 + FMA",
            Self::Avx512 => "AVX-512 IFMA",
            Self::Neon => "NEON",
        })
    }
}

/// The features of this CPU that some kernel uses.
pub fn cpu_features() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let features = {
        macro_rules! detect {
            ($($name:tt)*) => { [$(($name, std::arch::is_x86_feature_detected!($name))),*] };
        }
        detect!("bmi2" "adx" "avx2" "fma" "avx512f" "avx512bw" "avx512dq" "avx512vbmi" "avx512ifma")
    };
    #[cfg(target_arch = "aarch64")]
    let features = [("neon", std::arch::is_aarch64_feature_detected!("neon"))];
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let features: [(&str, bool); 0] = [];
    features.into_iter().filter_map(|(name, present)| present.then_some(name)).collect()
}

fn cap_text() -> Option<String> {
    let text = std::env::var_os("MEDIANT_KERNEL")?.to_string_lossy().into_owned();
    (!text.trim().is_empty()).then_some(text)
}

/// The text of `MEDIANT_KERNEL` if it names no path, in which case it is ignored.
pub fn unknown_cap() -> Option<String> {
    cap_text().filter(|text| Path::named(text).is_none())
}

static CHOSEN: AtomicU8 = AtomicU8::new(u8::MAX);

/// The path in use.
#[inline]
pub fn path() -> Path {
    #[cfg(any(test, fuzzing))]
    if let Some(path) = UNDER_TEST.get() {
        return path;
    }
    match CHOSEN.load(Ordering::Relaxed) {
        0 => Path::Portable,
        1 => Path::Adx,
        2 => Path::Avx2,
        3 => Path::Avx512,
        4 => Path::Neon,
        _ => choose(),
    }
}

#[cold]
fn choose() -> Path {
    let path = Path::best(&cpu_features(), cap_text().and_then(|text| Path::named(&text)));
    CHOSEN.store(path as u8, Ordering::Relaxed);
    path
}

#[cfg(any(test, fuzzing))]
thread_local! {
    static UNDER_TEST: std::cell::Cell<Option<Path>> = const { std::cell::Cell::new(None) };
}

/// Runs `test` once for each path that this CPU has, with that path in use on this thread.
#[cfg(any(test, fuzzing))]
pub fn on_each_path(mut test: impl FnMut(Path)) {
    fn each(test: &mut dyn FnMut(Path)) {
        let features = cpu_features();
        for path in Path::ALL.into_iter().filter(|path| path.runs_on(&features)) {
            let outer = UNDER_TEST.replace(Some(path));
            test(path);
            UNDER_TEST.set(outer);
        }
    }
    each(&mut test);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cap_lowers_the_path_and_never_raises_it() {
        let zen3 = Path::Avx2.needs();
        assert_eq!(Path::best(zen3, None), Path::Avx2);
        assert_eq!(Path::best(zen3, Some(Path::Avx512)), Path::Avx2);
        assert_eq!(Path::best(zen3, Path::named(" ADX ")), Path::Adx);
        assert_eq!(Path::best(zen3, Some(Path::Neon)), Path::Portable);
        assert_eq!(Path::best(&["avx2", "fma", "bmi2"], None), Path::Portable);
        assert_eq!(Path::best(&["neon"], None), Path::Neon);
        assert_eq!(Path::best(&["neon"], Some(Path::Portable)), Path::Portable);
    }
}
