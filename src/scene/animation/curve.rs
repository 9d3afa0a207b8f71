//! A value that is given at some times, and interpolated between them, as in appendix C of the glTF specification.
//! One such time with its value is called a key.

use glam::{DQuat, DVec4};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Interpolation {
    Step,
    Linear,
    CubicSpline,
}

#[derive(Debug)]
pub struct Curve {
    pub interpolation: Interpolation,
    /// There is at least one, and none is earlier than the one before it.
    pub times: Vec<f32>,
    /// Each key has a value. In a cubic spline it has an in-tangent, a value and an out-tangent.
    pub numbers: Vec<f32>,
    /// How many numbers a value has.
    pub width: usize,
}

/// Where a time lies among keys that are in order.
pub struct Span {
    pub key: usize,
    pub seconds: f64,
    /// From 0 at `key` to 1 at the next key. It is 0 before the first key and after the last.
    pub share: f64,
}

impl Span {
    pub fn at<T>(time: f64, keys: &[T], time_of: impl Fn(&T) -> f64) -> Self {
        let next = keys.partition_point(|key| time_of(key) <= time);
        if next == 0 || next == keys.len() {
            return Self { key: next.saturating_sub(1), seconds: 0.0, share: 0.0 };
        }
        let (start, end) = (time_of(&keys[next - 1]), time_of(&keys[next]));
        Self { key: next - 1, seconds: end - start, share: (time - start) / (end - start) }
    }
}

impl Curve {
    /// One number of the value at `time`. Before the first key and after the last, the value stands still.
    pub fn number_at(&self, time: f64, component: usize) -> f64 {
        let Span { key, seconds, share } = self.span_at(time);
        let start = self.value(key, component);
        match self.interpolation {
            _ if share == 0.0 => start,
            Interpolation::Step => start,
            Interpolation::Linear => start + share * (self.value(key + 1, component) - start),
            Interpolation::CubicSpline => {
                let out_tangent = self.number(3 * key + 2, component);
                let in_tangent = self.number(3 * (key + 1), component);
                hermite([start, self.value(key + 1, component)], [out_tangent, in_tangent], seconds, share)
            }
        }
    }

    pub fn numbers_at<const N: usize>(&self, time: f64) -> [f64; N] {
        std::array::from_fn(|component| self.number_at(time, component))
    }

    /// For a curve of quaternions. Linear interpolation goes along the sphere (slerp), so that the turn is steady.
    pub fn rotation_at(&self, time: f64) -> DQuat {
        let Span { key, share, .. } = self.span_at(time);
        if self.interpolation != Interpolation::Linear || share == 0.0 {
            return unit_quaternion(self.numbers_at(time).into());
        }
        let rotation = |key| unit_quaternion(std::array::from_fn(|component| self.value(key, component)).into());
        rotation(key).slerp(rotation(key + 1), share)
    }

    /// The values that one number has at the keys.
    pub fn values(&self, component: usize) -> impl Iterator<Item = f64> {
        (0..self.times.len()).map(move |key| self.value(key, component))
    }

    /// Whether that number is 0 at all times.
    pub fn is_zero(&self, component: usize) -> bool {
        self.numbers.iter().skip(component).step_by(self.width).all(|&number| number == 0.0)
    }

    fn span_at(&self, time: f64) -> Span {
        Span::at(time, &self.times, |&own| own.into())
    }

    fn value(&self, key: usize, component: usize) -> f64 {
        self.number(if self.interpolation == Interpolation::CubicSpline { 3 * key + 1 } else { key }, component)
    }

    fn number(&self, element: usize, component: usize) -> f64 {
        self.numbers[element * self.width + component].into()
    }
}

/// Numbers that are all zero, or not finite, give no turn.
pub fn unit_quaternion(numbers: DVec4) -> DQuat {
    DQuat::from_vec4(numbers.normalize_or(DVec4::W))
}

/// The cubic that has these values and slopes at its two ends, which are `seconds` apart. `t` runs from 0 to 1.
pub fn hermite([start, end]: [f64; 2], [start_slope, end_slope]: [f64; 2], seconds: f64, t: f64) -> f64 {
    let from_values = start + (end - start) * t * t * (3.0 - 2.0 * t);
    let from_slopes = seconds * t * (1.0 - t) * (start_slope * (1.0 - t) - end_slope * t);
    from_values + from_slopes
}

/// The time within an animation that repeats every `duration` seconds. Its very end is shown once, at that time, so
/// that the last key can be looked at.
pub fn looped(time: f64, duration: f32) -> f64 {
    if duration <= 0.0 || time as f32 == duration { duration.into() } else { time.rem_euclid(duration.into()) }
}
