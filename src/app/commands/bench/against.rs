//! `bench --against`: times two settings in turns, so that both suffer equally when the computer is slow for a while.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::timer::{TimedFrame, Timer};
use crate::{
    Result,
    app::{
        console,
        statistics::{mean_with_interval, milliseconds, percentile, rounded},
    },
    text::escaped,
};

/// The result of `--against`. Its fields are written to the JSON under the same names.
#[derive(Serialize)]
pub struct Against {
    options: String,
    /// The median time of a frame with those options.
    pub frame_ms: f64,
    /// How many times as long a frame takes with them.
    pub ratio: f64,
    /// The true ratio lies within this interval, with a confidence of 95%. It is `None` if only one frame was timed.
    pub interval: Option<[f64; 2]>,
    within_noise: bool,
}

/// Returns the frames of `own`, and how those of `other` compare.
pub fn time_in_turns(
    own: &mut Timer,
    other: &mut Timer,
    options: &str,
    frames: u32,
) -> Result<(Vec<TimedFrame>, Against)> {
    let progress = console::progress("timing both in turns", frames);
    let (mut own_frames, mut pairs) = (Vec::new(), Vec::new());
    for frame in progress.wrap_iter(0..frames) {
        // The two take turns at going first. Otherwise one of them would always find the caches filled by the other.
        let (own_frame, other_frame) = if frame % 2 == 0 {
            (own.time_next()?, other.time_next()?)
        } else {
            let other_frame = other.time_next()?;
            (own.time_next()?, other_frame)
        };
        pairs.push([own_frame.0.length, other_frame.0.length].map(milliseconds));
        own_frames.push(own_frame);
    }
    progress.finish_and_clear();
    Ok((own_frames, Against::new(options, &pairs)))
}

impl Against {
    /// Each pair holds the two times of one turn. The mean is taken of the logarithms, so that ratios of 2 and 1/2
    /// cancel.
    fn new(options: &str, pairs: &[[f64; 2]]) -> Self {
        let logarithms = Vec::from_iter(pairs.iter().map(|[own, other]| (other / own).ln()));
        let (mean, interval) = mean_with_interval(&logarithms);
        Self {
            options: options.to_owned(),
            frame_ms: rounded(percentile(pairs.iter().map(|[_, other]| *other), 0.5)),
            ratio: rounded(mean.exp()),
            interval: interval.map(|ends| ends.map(|end| rounded(end.exp()))),
            within_noise: interval.is_none_or(|[low, high]| low <= 0.0 && high >= 0.0),
        }
    }
}

impl Display for Against {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { frame_ms, ratio, .. } = self;
        write!(out, "With \"{}\", a frame takes {frame_ms:.2} ms. ", escaped(&self.options))?;
        let Some([low, high]) = self.interval else {
            return writeln!(out, "One frame is too few to tell a difference from the noise.");
        };
        if self.within_noise {
            writeln!(out, "The difference is within the noise: the ratio lies between {low:.2} and {high:.2}.")
        } else {
            writeln!(out, "That is {ratio:.2} times as long (95% interval: {low:.2} to {high:.2}).")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_spell_that_hits_both_does_not_hide_a_difference() {
        let against = Against::new("", &[[10.0, 20.2], [50.0, 99.0], [10.0, 19.9], [30.0, 60.3]]);
        let [low, high] = against.interval.unwrap();
        assert!(!against.within_noise && (1.9..2.0).contains(&low) && (2.0..2.1).contains(&high), "{against}");
    }

    #[test]
    fn times_that_only_scatter_are_within_the_noise() {
        let against = Against::new("", &[[10.0, 12.0], [11.0, 10.0], [10.0, 10.5], [12.0, 11.0]]);
        assert!(against.to_string().contains("within the noise"));
        assert!(Against::new("", &[[1.0, 9.0]]).within_noise);
    }
}
