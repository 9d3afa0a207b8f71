//! Compares two pictures of one model: at full detail, and with some levels of detail.

use super::raster::{Appearance, Picture};

/// Pictures have this many samples along each side of a pixel, as they would with four-sample MSAA.
pub const SAMPLES_PER_PIXEL: usize = 2;
/// Pictures are compared in blocks of 4 × 4 pixels.
pub const BLOCK_SIDE: usize = 4 * SAMPLES_PER_PIXEL;
const SAMPLES_PER_BLOCK: f32 = (BLOCK_SIDE * BLOCK_SIDE) as f32;
/// A block is wrong if its mean is off by more than this.
const VISIBLE_DIFFERENCE: f32 = 12.0 / 255.0;

/// A picture's sum over each block, row by row.
pub struct Blocks {
    columns: usize,
    sums: Vec<Appearance>,
}

impl Blocks {
    pub fn of(picture: &Picture, columns: usize, rows: usize) -> Self {
        let mut sums = vec![Appearance::default(); columns * rows];
        for y in (0..rows * BLOCK_SIDE).step_by(SAMPLES_PER_PIXEL) {
            for x in (0..columns * BLOCK_SIDE).step_by(SAMPLES_PER_PIXEL) {
                picture.add_pixel(x, y, &mut sums[y / BLOCK_SIDE * columns + x / BLOCK_SIDE]);
            }
        }
        Self { columns, sums }
    }

    fn total(&self) -> Appearance {
        let mut total = Appearance::default();
        for &sum in &self.sums {
            total.add(sum);
        }
        total
    }
}

#[derive(Default)]
pub struct Comparison {
    covered_blocks: usize,
    wrong_blocks: usize,
    /// These two are sums over samples.
    coverage: f32,
    tone_difference: f32,
    /// For each drawn mesh, how much of the wrong blocks' difference is at its samples.
    pub blame: Vec<f32>,
}

impl Comparison {
    pub fn new(full: &Picture, full_blocks: &Blocks, simplified: &Picture, mesh_count: usize) -> Self {
        let columns = full_blocks.columns;
        let blocks = Blocks::of(simplified, columns, full_blocks.sums.len() / columns);
        let mut comparison = Self {
            coverage: full_blocks.total().color.w,
            tone_difference: full_blocks.total().color_difference(blocks.total()),
            blame: vec![0.0; mesh_count],
            ..Self::default()
        };
        for (index, (expected, found)) in full_blocks.sums.iter().zip(&blocks.sums).enumerate() {
            if expected.is_covered() {
                comparison.covered_blocks += 1;
            }
            if expected.difference(*found) > VISIBLE_DIFFERENCE * SAMPLES_PER_BLOCK {
                comparison.wrong_blocks += 1;
                comparison.lay_blame(full, simplified, index % columns * BLOCK_SIDE, index / columns * BLOCK_SIDE);
            }
        }
        comparison
    }

    /// Where one mesh shows through another, either may be the one that has moved.
    fn lay_blame(&mut self, full: &Picture, simplified: &Picture, left: usize, top: usize) {
        for y in top..top + BLOCK_SIDE {
            for x in left..left + BLOCK_SIDE {
                let difference = full.appearance_at(x, y).difference(simplified.appearance_at(x, y));
                for mesh in [full.mesh_at(x, y), simplified.mesh_at(x, y)].into_iter().flatten() {
                    self.blame[mesh] += difference;
                }
            }
        }
    }

    /// Takes in another view of the same meshes.
    pub fn add(&mut self, other: &Self) {
        self.covered_blocks += other.covered_blocks;
        self.wrong_blocks += other.wrong_blocks;
        self.coverage += other.coverage;
        self.tone_difference += other.tone_difference;
        self.blame.resize(other.blame.len(), 0.0);
        for (blame, more) in self.blame.iter_mut().zip(&other.blame) {
            *blame += more;
        }
    }

    pub fn share_of_wrong_blocks(&self) -> f32 {
        self.wrong_blocks as f32 / self.covered_blocks.max(1) as f32
    }

    /// By what share the model's area or its colour has changed, which is all that shows from afar.
    pub fn change_of_tone(&self) -> f32 {
        self.tone_difference / self.coverage.max(1.0)
    }
}
