//! Summaries of frame times.

use std::time::Duration;

pub fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1000.0
}

/// The value that `share` of the others lie below, blending between neighbours. 0 if there are none.
pub fn percentile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_by(f64::total_cmp);
    let place = share * sorted.len().saturating_sub(1) as f64;
    let [below, above] = [place.floor(), place.ceil()].map(|index| sorted.get(index as usize).copied().unwrap_or(0.0));
    below + (above - below) * place.fract()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_blend_between_neighbours() {
        assert_eq!(percentile([4.0, 1.0, 3.0, 2.0], 0.5), 2.5);
        assert_eq!(percentile((0..=100).map(f64::from), 0.95), 95.0);
        assert_eq!(percentile([7.0], 0.95), 7.0);
    }
}
