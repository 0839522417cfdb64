//! What one solver made of one problem, over the seeds.

use std::fmt;
use std::time::{Duration, Instant};

use crate::problem::Problem;

#[derive(Default)]
pub struct Tally {
    total: Duration,
    attempts: u32,
    /// One for each solved output.
    distances: Vec<f64>,
}

impl Tally {
    /// Times `attempt`. Its output is read as states and checked outside the clock.
    pub fn record<Output>(
        &mut self,
        problem: &Problem,
        side: u32,
        attempt: impl FnOnce() -> Option<Output>,
        read: impl FnOnce(Output) -> Vec<usize>,
    ) {
        let started = Instant::now();
        let output = attempt();
        self.total += started.elapsed();
        self.attempts += 1;
        if let Some(states) = output.map(read) {
            problem.check(&states, side as usize);
            self.distances.push(problem.distance(&states));
        }
    }

    pub fn has_solved(&self) -> bool {
        !self.distances.is_empty()
    }

    /// With nothing solved, the whole time stands in: less than the truth, which flatters that side.
    pub fn ms_per_output(&self) -> f64 {
        self.total.as_secs_f64() * 1000.0 / self.distances.len().max(1) as f64
    }

    /// From the sample's frequencies, for one output. It takes two outputs to estimate the error.
    pub fn distance(&self) -> Option<Estimate> {
        let count = self.distances.len() as f64;
        let mean = self.distances.iter().sum::<f64>() / count;
        let squares: f64 = self.distances.iter().map(|distance| (distance - mean).powi(2)).sum();
        (count >= 2.0).then(|| Estimate { mean, error: (squares / (count - 1.0) / count).sqrt() })
    }
}

/// A mean with its standard error.
#[derive(Clone, Copy)]
pub struct Estimate {
    mean: f64,
    error: f64,
}

impl Estimate {
    pub fn mean_of(all: &[Self]) -> Self {
        let count = all.len() as f64;
        Self {
            mean: all.iter().map(|one| one.mean).sum::<f64>() / count,
            error: all.iter().map(|one| one.error.powi(2)).sum::<f64>().sqrt() / count,
        }
    }

    /// By more than chance would explain: three standard errors of the difference.
    pub fn exceeds(self, other: Self) -> bool {
        self.mean - other.mean > 3.0 * self.error.hypot(other.error)
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.3} ± {:.3}", self.mean, self.error)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (ms, solved) = (self.ms_per_output(), self.distances.len());
        let over = if self.has_solved() { "" } else { "over " };
        write!(f, "{over}{ms:.0$}", if ms < 10.0 { 2 } else { usize::from(ms < 100.0) })?;
        if solved < self.attempts as usize {
            write!(f, " ({solved} of {})", self.attempts)?;
        }
        Ok(())
    }
}
