//! FLIP: how different two pictures look to someone who flips between them, from 0 to 1 at each pixel. It follows
//! Andersson and others, "FLIP: A Difference Evaluator for Alternating Images" (2020), and has their constants.

mod color;
mod features;
mod plane;

use glam::Vec3;
use rayon::prelude::*;

use self::plane::Plane;
use crate::Picture;

pub struct ErrorMap(Plane<f32>);

impl ErrorMap {
    /// The two pictures must have the same size.
    pub fn between(reference: &Picture, test: &Picture) -> Self {
        let [reference, test] = [reference, test].map(opponent_colors);
        let color_errors = color::errors(&reference, &test);
        let feature_errors = features::errors(&reference, &test);
        // A difference in edges or points makes a difference in colour stand out more.
        Self(color_errors.zip(&feature_errors, |color, feature| color.powf(1.0 - feature)))
    }

    pub fn mean(&self) -> f64 {
        self.0.values.iter().copied().map(f64::from).sum::<f64>() / self.0.values.len() as f64
    }

    pub fn picture(&self) -> Picture {
        Picture::from_pixels(self.0.width as u32, self.0.values.par_iter().copied().map(error_color).collect())
    }
}

/// From the colour map "magma": black is no difference, and pale yellow is the most.
pub fn error_color(error: f32) -> [u8; 3] {
    colorous::MAGMA.eval_continuous(error.into()).into_array()
}

fn opponent_colors(picture: &Picture) -> Plane<Vec3> {
    let values = picture.pixels().par_iter().map(|&pixel| color::opponent_color(pixel)).collect();
    Plane { width: picture.width() as usize, values }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn picture(color_at: fn(u32, u32) -> [u32; 3]) -> Picture {
        Picture::from_pixels(48, (0..48 * 32).map(|at| color_at(at % 48, at / 48).map(|value| value as u8)).collect())
    }

    /// The expected means are from `flip-evaluator` 1.7, the authors' own program, for these same pictures.
    #[test]
    fn the_mean_agrees_with_the_authors_program() {
        let ramps = picture(|x, y| [5 * x, 8 * y, 128]);
        let cases = [
            (picture(|x, y| [5 * x, 8 * y, 128]), 0.0),
            (picture(|x, y| [5 * x + 12, 8 * y, 120]), 0.164_898),
            (picture(|x, y| [(x * 37 + y * 101) % 256, (x * y * 7) % 256, (x + 3 * y) % 256]), 0.867_702),
            (picture(|x, y| [255 * ((x / 6 + y / 5) % 2); 3]), 0.890_731),
        ];
        for (other, expected) in cases {
            let mean = ErrorMap::between(&ramps, &other).mean();
            assert!((mean - expected).abs() < 1e-4, "{mean} is not {expected}");
        }
    }
}
