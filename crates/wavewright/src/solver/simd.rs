//! Picks vector instructions at run time, so that a default build gets them.
//!
//! Every path is the same Rust, compiled again. Rust neither reorders nor fuses floating-point
//! operations, so all give the same result.

/// An instruction set that this processor has been seen to support.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simd(Level);

#[derive(Clone, Copy, Debug)]
enum Level {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// Defines a test for some features, and a function that runs code compiled with the same ones.
#[cfg(target_arch = "x86_64")]
macro_rules! instruction_set {
    ($is_supported:ident, $run:ident: $($feature:tt),+) => {
        fn $is_supported() -> bool {
            $(is_x86_feature_detected!($feature))&&+
        }

        $(#[target_feature(enable = $feature)])+
        fn $run<T>(code: impl FnOnce() -> T) -> T {
            code()
        }
    };
}

#[cfg(target_arch = "x86_64")]
instruction_set!(has_avx2, with_avx2: "avx2", "bmi1", "bmi2", "popcnt");
#[cfg(target_arch = "x86_64")]
instruction_set!(has_avx512, with_avx512: "avx512f", "avx512vl", "avx512bw", "bmi1", "bmi2", "popcnt");

impl Simd {
    pub fn widest() -> Self {
        Self::supported().last().unwrap_or(Self(Level::Baseline))
    }

    /// From the narrowest to the widest.
    pub fn supported() -> impl Iterator<Item = Self> {
        let levels = [
            Some(Level::Baseline),
            #[cfg(target_arch = "x86_64")]
            has_avx2().then_some(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            has_avx512().then_some(Level::Avx512),
        ];
        levels.into_iter().flatten().map(Self)
    }

    /// Only what is inlined into `code` gains, so mark it and what it calls `#[inline(always)]`.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn run<T>(self, code: impl FnOnce() -> T) -> T {
        // SAFETY: only `supported` makes a level other than the baseline, after testing for it.
        match self.0 {
            Level::Baseline => code(),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(code) },
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(code) },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Axis, Lattice, Rules, Settings, Solver, StateId, Status};
    use super::Simd;

    /// States on a ring, each of which may touch those near it.
    fn ring(states: u32) -> Rules {
        let mut rules = Rules::builder((0..states).map(|at| f64::from(1 + at % 7)), 2).unwrap();
        for (state, axis) in (0..states).flat_map(|state| [(state, Axis::X), (state, Axis::Y)]) {
            let near = [0, 1, 3, states - 2].map(|step| StateId((state + step) % states));
            rules.allow(&[StateId(state)], axis, &near).unwrap();
        }
        rules.build()
    }

    #[test]
    fn every_instruction_set_gives_the_same_result() {
        let graph = Lattice::new([12, 12, 1]).unwrap().graph();
        // One size for each kernel.
        for rules in (0..=8).map(|words| ring(64 * words + 30)) {
            let solve = |simd| {
                let mut solver =
                    Solver::new(rules.clone(), graph.clone(), Settings::seeded(5)).unwrap();
                solver.wave.simd = simd;
                assert_eq!(solver.run(), Status::Solved);
                (graph.cells().map(|cell| solver.state(cell)).collect::<Vec<_>>(), solver.stats())
            };
            let widest = solve(Simd::widest());
            Simd::supported().for_each(|simd| assert_eq!(solve(simd), widest, "{simd:?}"));
        }
    }
}
