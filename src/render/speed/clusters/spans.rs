//! Which clusters a light's sphere reaches. It is cut by slices and then by rows, so that the answer follows its
//! outline closely.

use std::ops::Range;

use glam::{BVec4A, Vec2, Vec3, Vec4, swizzles::*};

use super::{
    grid::{Grid, ViewSphere},
    layer::{SLICES_PER_LAYER, Span},
};

/// A disc that covers at most this many rows of tiles is simply given all the tiles of its bounding box.
const MAX_UNCUT_ROWS: usize = 3;

pub struct SpanFinder<'a> {
    grid: Grid,
    slice_depths: &'a [f32],
    /// Half the view's width and height, at a depth of 1.
    half_size: Vec2,
    tiles_per_unit: Vec2,
}

/// The depths between which a sphere lies within one slice.
#[derive(Clone, Copy)]
struct Depths {
    front: f32,
    back: f32,
}

struct Tiles {
    columns: Range<u32>,
    rows: Range<u32>,
}

impl<'a> SpanFinder<'a> {
    pub fn new(grid: Grid, slice_depths: &'a [f32], half_size: Vec2) -> Self {
        Self { grid, slice_depths, half_size, tiles_per_unit: grid.count.truncate().as_vec2() / (2.0 * half_size) }
    }

    /// The spans' clusters are counted from the first of the slice's layer.
    pub fn add_spans(&self, sphere: ViewSphere, slice: u32, spans: &mut Vec<Span>) {
        let ViewSphere { light, center, radius } = sphere;
        // The slice is widened a little, since the shader's logarithm may round differently from the CPU's.
        let front = larger(self.slice_depths[slice as usize] * 0.9999, center.z - radius);
        let back = larger(smaller(self.slice_depths[slice as usize + 1] * 1.0001, center.z + radius), front);
        let depths = Depths { front, back };

        // The sphere's widest cross-section within the slice is a disc.
        let disc_radius_squared = radius * radius - gap(center.z, front, back).powi(2);
        let whole_disc = self.tiles_under_disc(center, disc_radius_squared, depths);
        let is_cut_by_rows = whole_disc.rows.len() > MAX_UNCUT_ROWS;
        for row in whole_disc.rows {
            let mut columns = whole_disc.columns.clone();
            if is_cut_by_rows {
                let gap_y = self.gap_to_row(center.y, row, depths);
                columns = self.tiles_under_disc(center, disc_radius_squared - gap_y * gap_y, depths).columns;
            }
            let row_start = (slice % SLICES_PER_LAYER * self.grid.count.y + row) * self.grid.count.x;
            if !columns.is_empty() {
                spans.push(Span { light, clusters: row_start + columns.start..row_start + columns.end });
            }
        }
    }

    /// The tiles that a disc reaches, at any of `depths`. Each vector holds the left, top, right and bottom edge.
    #[inline]
    fn tiles_under_disc(&self, center: Vec3, radius_squared: f32, depths: Depths) -> Tiles {
        const IS_RIGHT_OR_BOTTOM: BVec4A = BVec4A::new(false, false, true, true);
        let radius = larger(radius_squared, 0.0).sqrt();
        let edges = center.xyxy() + radius * Vec4::new(-1.0, -1.0, 1.0, 1.0);
        // An edge appears farthest out at the front of the slice. If the edge lies on the other side of the view's
        // axis, it does so at the back.
        let is_on_its_own_side = edges.cmplt(Vec4::ZERO) ^ IS_RIGHT_OR_BOTTOM;
        let depth = Vec4::select(is_on_its_own_side, Vec4::splat(depths.front), Vec4::splat(depths.back));
        let in_tiles = (edges / depth + self.half_size.xyxy()) * self.tiles_per_unit.xyxy();

        // A range ends one past its last tile.
        let limits = in_tiles + Vec4::new(0.0, 0.0, 1.0, 1.0);
        let count = self.grid.count.truncate().as_vec2();
        let [left, top, right, bottom] =
            limits.clamp(Vec4::ZERO, count.xyxy()).to_array().map(|edge| u32::from(edge as u16));
        Tiles { columns: left..right, rows: top..bottom }
    }

    /// How far `y` lies from a row of tiles, at the nearest of `depths`.
    fn gap_to_row(&self, y: f32, row: u32, Depths { front, back }: Depths) -> f32 {
        let [top, bottom] = [row, row + 1].map(|edge| edge as f32 / self.tiles_per_unit.y - self.half_size.y);
        gap(y, smaller(top * front, top * back), larger(bottom * front, bottom * back))
    }
}

/// How far `value` lies outside `low..high`.
fn gap(value: f32, low: f32, high: f32) -> f32 {
    larger(larger(low - value, value - high), 0.0)
}

/// This function and `smaller` compile to one instruction each. `f32::max` takes several, because it must skip NaN.
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
