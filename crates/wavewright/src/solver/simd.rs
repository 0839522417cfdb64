//! Picks vector instructions at run time, so that a default build gets them.
//!
//! Every path is the same Rust, compiled again. Rust neither reorders nor fuses floating-point
//! operations, so all give the same result.

/// An instruction set that this processor has been seen to support. AVX-512 is left out: it was
/// no faster on the whole, and slower for sets of two words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simd {
    #[cfg(target_arch = "x86_64")]
    has_avx2: bool,
}

impl Simd {
    pub fn widest() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            has_avx2: is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("popcnt"),
        }
    }

    /// Only what is inlined into `code` gains, so mark it and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn run<T>(self, code: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn with_avx2<T>(code: impl FnOnce() -> T) -> T {
                code()
            }
            // SAFETY: `widest` has seen that the processor supports these.
            #[allow(unsafe_code)]
            return unsafe { with_avx2(code) };
        }
        code()
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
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
            assert_eq!(solve(Simd { has_avx2: false }), solve(Simd::widest()));
        }
    }
}
