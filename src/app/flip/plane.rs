//! A value for each pixel, and the filters that FLIP runs over such values.

use std::{iter::Sum, ops::Mul};

use rayon::prelude::*;

/// The authors' viewer sits 0.7 m from a screen that is 0.7 m and 3,840 pixels wide. That sets the filters' sizes.
pub const PIXELS_PER_DEGREE: f32 = 3840.0 * std::f32::consts::PI / 180.0;

pub struct Plane<T> {
    pub width: usize,
    /// Row by row.
    pub values: Vec<T>,
}

impl<T: Copy + Send + Sync> Plane<T> {
    pub fn map<U: Send>(&self, change: impl Fn(T) -> U + Sync) -> Plane<U> {
        Plane { width: self.width, values: self.values.par_iter().map(|&value| change(value)).collect() }
    }

    pub fn zip<U: Send>(&self, other: &Self, combine: impl Fn(T, T) -> U + Sync) -> Plane<U> {
        let pairs = self.values.par_iter().zip(&other.values);
        Plane { width: self.width, values: pairs.map(|(&own, &theirs)| combine(own, theirs)).collect() }
    }
}

impl<T: Copy + Send + Sync + Sum + Mul<Output = T>> Plane<T> {
    /// A separable convolution: along the rows with `across`, and then along the columns with `down`. Each has an odd
    /// number of weights. The pixels at the edge are repeated past it.
    pub fn filtered(&self, across: &[T], down: &[T]) -> Self {
        let (width, height) = (self.width, self.values.len() / self.width);
        let along_rows = self.each_pixel(|x, y| weighted_sum(across, x, width, |x| self.values[y * width + x]));
        self.each_pixel(|x, y| weighted_sum(down, y, height, |y| along_rows.values[y * width + x]))
    }

    fn each_pixel(&self, value_at: impl Fn(usize, usize) -> T + Sync) -> Self {
        let values = (0..self.values.len()).into_par_iter().map(|at| value_at(at % self.width, at / self.width));
        Self { width: self.width, values: values.collect() }
    }
}

fn weighted_sum<T>(weights: &[T], center: usize, length: usize, value_at: impl Fn(usize) -> T) -> T
where
    T: Copy + Sum + Mul<Output = T>,
{
    let place = |tap: usize| (center + tap).saturating_sub(weights.len() / 2).min(length - 1);
    weights.iter().enumerate().map(|(tap, &weight)| weight * value_at(place(tap))).sum()
}

/// The offsets of a filter's weights from its centre, in pixels.
pub fn offsets(radius: f32) -> impl Iterator<Item = f32> + Clone {
    let radius = radius.ceil() as i32;
    (-radius..=radius).map(|offset| offset as f32)
}
