//! How much to trace in one submission. The system resets a GPU that spends about two seconds on one submission, and
//! the cost of a path is not known beforehand. So the first submission is tiny, and the time of each decides the size
//! of the next.

use std::time::Duration;

/// A submission has at most this many times the paths of the one before.
const MOST_GROWTH: f64 = 4.0;

#[derive(Default)]
pub struct Pace {
    /// The paths of the last submission, and how long they took.
    last: Option<(u64, Duration)>,
}

impl Pace {
    /// How many paths will take about `time`.
    pub fn paths_for(&self, time: Duration) -> u64 {
        let Some((paths, taken)) = self.last else { return 0 };
        (paths as f64 * time.div_duration_f64(taken).min(MOST_GROWTH)) as u64
    }

    pub fn note(&mut self, paths: u64, taken: Duration) {
        self.last = Some((paths, taken));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn submissions_grow_until_they_take_the_time_and_shrink_at_once() {
        let (wanted, mut pace) = (Duration::from_millis(100), Pace::default());
        assert_eq!(pace.paths_for(wanted), 0);
        for (taken_ms, next_paths) in [(0, 4000), (1, 4000), (50, 2000), (100, 1000), (1000, 100)] {
            pace.note(1000, Duration::from_millis(taken_ms));
            assert_eq!(pace.paths_for(wanted), next_paths, "after {taken_ms} ms");
        }
    }
}
