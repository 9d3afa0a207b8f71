//! Summaries of frame times.

use std::time::Duration;

pub fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1000.0
}

/// To three decimal places, for JSON.
pub fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

/// The value that `share` of the values lie below. It is interpolated between two neighbours, and is 0 if there are no
/// values.
pub fn percentile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut sorted = Vec::from_iter(values);
    sorted.sort_by(f64::total_cmp);
    let place = share * sorted.len().saturating_sub(1) as f64;
    let [below, above] = [place.floor(), place.ceil()].map(|index| sorted.get(index as usize).copied().unwrap_or(0.0));
    below + (above - below) * place.fract()
}

/// The mean, and its confidence interval of 95% by Student's t distribution. That needs at least two values.
pub fn mean_with_interval(values: &[f64]) -> (f64, Option<[f64; 2]>) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    if values.len() < 2 {
        return (mean, None);
    }
    let degrees_of_freedom = count - 1.0;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / degrees_of_freedom;
    let t = match values.len() {
        2 => 12.706,
        3 => 4.303,
        4 => 3.182,
        // For more values than that, the first terms of a series give the t value to within 1%.
        _ => {
            1.96 + 2.372 / degrees_of_freedom + 2.823 / degrees_of_freedom.powi(2) + 2.556 / degrees_of_freedom.powi(3)
        }
    };
    let margin = t * (variance / count).sqrt();
    (mean, Some([mean - margin, mean + margin]))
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
