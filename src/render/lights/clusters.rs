//! Assigns lights with a range to clusters, in the layout that `shaders/lights/clusters.glsl` reads.
//!
//! This runs on the CPU, where lists can be exactly as long as they need to be and keep the lights'
//! order. So no light is ever dropped, and a pixel's sum is the same with clusters as without.

use std::ops::Range;

use glam::{BVec4A, UVec3, Vec2, Vec3, Vec4, swizzles::*};
use rayon::prelude::*;

use super::layer::Layer;
use crate::scene::{bounds::Sphere, camera_view::CameraView};

/// The finest grid has this many tiles, whatever the picture's size and shape, and this many slices.
const MAX_TILES: f32 = 3600.0;
const MAX_SLICES: u32 = 128;
const MANY_LIGHTS: f32 = 9000.0;
const MAX_DEPTH_RATIO: f32 = 16_384.0;
/// The grid is coarsened until its lists have at most about this many entries in all.
const ENTRY_BUDGET: f32 = 4e6;
const SLICES_A_LAYER: u32 = 4;
/// A disc within this many rows of tiles is nearly its bounding box.
const MAX_UNCUT_ROWS: usize = 3;
const HIGH_EDGES: BVec4A = BVec4A::new(false, false, true, true);
/// Fewer lights than this are listed on one core.
const LIGHTS_WORTH_SHARING: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Grid {
    pub count: UVec3,
    pub slice_scale: f32,
    pub slice_bias: f32,
}

impl Grid {
    const ONE_CLUSTER: Self = Self { count: UVec3::ONE, slice_scale: 0.0, slice_bias: 0.0 };

    fn slice(&self, depth: f32) -> u32 {
        ((depth.log2() * self.slice_scale + self.slice_bias) as u32).min(self.count.z - 1)
    }
}

/// A light's bounding sphere in view space: x to the right, y down, and z the depth.
#[derive(Clone, Copy)]
struct ViewSphere {
    light: u32,
    center: Vec3,
    radius: f32,
}

/// The vectors are kept from frame to frame, so that a steady scene allocates nothing.
#[derive(Default)]
pub struct Clusters {
    pub grid: Grid,
    pub words: Vec<u32>,
    in_view: Vec<ViewSphere>,
    layers: Vec<Layer>,
    slice_depths: Vec<f32>,
}

impl Clusters {
    /// One cluster that holds all of `lights`.
    pub fn assign_all(&mut self, lights: Range<u32>) {
        self.layers = vec![Layer { starts: vec![0], lights: lights.clone().collect(), ..Layer::default() }];
        self.join_layers(lights);
        self.grid = Grid::ONE_CLUSTER;
    }

    /// `spheres` are of lights in view, in rising order. `off_screen` is the list for vertices outside the view.
    pub fn assign(&mut self, camera: &CameraView, spheres: &[(u32, Sphere)], off_screen: Range<u32>) {
        let view = camera.view();
        self.in_view.clear();
        self.in_view.extend(spheres.iter().map(|&(light, Sphere { center, radius })| ViewSphere {
            light,
            center: view.transform_point3(center) * Vec3::new(1.0, -1.0, -1.0),
            radius,
        }));
        let grid = self.choose_grid(camera);
        let mut layers = std::mem::take(&mut self.layers);
        layers.resize(grid.count.z.div_ceil(SLICES_A_LAYER) as usize, Layer::default());
        layers.iter_mut().for_each(|layer| layer.spheres.clear());
        let mut slices = Vec::with_capacity(spheres.len());
        for (index, ViewSphere { center, radius, .. }) in (0..).zip(&self.in_view) {
            let [first, last] =
                [(center.z - radius).max(self.slice_depths[0]), center.z + radius].map(|z| grid.slice(z));
            (first / SLICES_A_LAYER..=last / SLICES_A_LAYER)
                .for_each(|layer| layers[layer as usize].spheres.push(index));
            slices.push(first..last + 1);
        }
        let half_size = camera.half_size();
        let layers_a_task = if spheres.len() < LIGHTS_WORTH_SHARING { layers.len() } else { 1 };
        layers.par_iter_mut().enumerate().with_min_len(layers_a_task).with_max_len(layers_a_task).for_each(
            |(index, layer)| {
                let first = index as u32 * SLICES_A_LAYER;
                let end = grid.count.z.min(first + SLICES_A_LAYER);
                layer.spans.clear();
                for &sphere in &layer.spheres {
                    let own = &slices[sphere as usize];
                    self.add_spans(
                        self.in_view[sphere as usize],
                        own.start.max(first)..own.end.min(end),
                        &grid,
                        half_size,
                        &mut layer.spans,
                    );
                }
                layer.make_lists((grid.count.x * grid.count.y * (end - first)) as usize);
            },
        );
        self.layers = layers;
        self.join_layers(off_screen);
        self.grid = grid;
    }

    /// The length of the longest list, the one for vertices outside the view included.
    pub fn longest_list(&self) -> u32 {
        let starts = &self.words[..self.words.first().map_or(0, |&header| header as usize)];
        starts.windows(2).map(|list| list[1] - list[0]).max().unwrap_or(0)
    }

    /// Slices thicken with depth, and span only the depths that lights reach.
    fn choose_grid(&mut self, camera: &CameraView) -> Grid {
        let depths = |sphere: &ViewSphere| {
            (
                (sphere.center.z - sphere.radius).max(camera.near),
                (sphere.center.z + sphere.radius).clamp(camera.near, camera.far),
            )
        };
        let ends = |sphere: &ViewSphere| Vec2::new(sphere.center.z - sphere.radius, -sphere.center.z - sphere.radius);
        let ends = self.in_view.iter().map(ends).fold(Vec2::new(camera.far, -camera.near), Vec2::min);
        let (near, far) = (ends.x.max(camera.near), (-ends.y).min(camera.far));
        // The first slice takes all that is nearer than this, so that a close near plane wastes none.
        let (nearest, near) = (near, near.max(far / MAX_DEPTH_RATIO));
        let octaves = (far / near).log2().max(1e-3);
        let half_size = camera.half_size();
        // A sample will do for an estimate.
        let stride = (self.in_view.len() / 1024) | 1;
        let shares_of_view = self.in_view.iter().step_by(stride).map(|sphere| {
            let (front, back) = depths(sphere);
            (sphere.radius / (front * half_size))
                .min(Vec2::ONE)
                .extend((back.max(near) / front.max(near)).log2() / octaves)
        });

        // A handful of lights is not worth a fine grid.
        let fineness = (self.in_view.len() as f32 / 1024.0).cbrt().min(1.0);
        let rows = (MAX_TILES / camera.aspect).sqrt().clamp(1.0, MAX_TILES);
        // With very many, listing them is most of the CPU's frame, so they get fewer slices.
        let slices = MAX_SLICES as f32 * (MANY_LIGHTS / self.in_view.len() as f32).cbrt().clamp(0.7, 1.0);
        let mut count = (Vec3::new(MAX_TILES / rows, rows, slices) * fineness).ceil().max(Vec3::ONE);
        let entries = |count: Vec3| {
            shares_of_view.clone().map(|share| (share * count).max(Vec3::ONE).element_product()).sum::<f32>()
                * stride as f32
        };
        while count != Vec3::ONE && entries(count) > ENTRY_BUDGET {
            count = (count * 0.7).floor().max(Vec3::ONE);
        }

        let slice_scale = count.z / octaves;
        self.slice_depths.clear();
        self.slice_depths.extend((0..=count.z as u32).map(|slice| near * (slice as f32 / slice_scale).exp2()));
        self.slice_depths[0] = nearest;
        Grid { count: count.as_uvec3(), slice_scale, slice_bias: -near.log2() * slice_scale }
    }

    /// Cuts the sphere by slices and then by rows, so that each span follows its outline closely.
    fn add_spans(
        &self,
        ViewSphere { light, center, radius }: ViewSphere,
        slices: Range<u32>,
        grid: &Grid,
        half_size: Vec2,
        spans: &mut Vec<(u32, Range<u32>)>,
    ) {
        let count = grid.count.truncate().as_vec2();
        let tiles_per_unit = count / (2.0 * half_size);
        for slice in slices {
            // Widened a little, since the shader's logarithm is not ours.
            let front = larger(self.slice_depths[slice as usize] * 0.9999, center.z - radius);
            let back = larger(-larger(self.slice_depths[slice as usize + 1] * -1.0001, -center.z - radius), front);
            // The columns and rows that a disc of this squared radius reaches, anywhere in the slice.
            let tiles = |squared: f32| {
                // Each edge looks farthest out from the slice's front, unless it is on the far side of the view's axis.
                let edges = center.xyxy() + larger(squared, 0.0).sqrt() * Vec4::new(-1.0, -1.0, 1.0, 1.0);
                let depths = Vec4::select(edges.cmplt(Vec4::ZERO) ^ HIGH_EDGES, Vec4::splat(front), Vec4::splat(back));
                let tiles = (edges / depths + half_size.xyxy()) * tiles_per_unit.xyxy() + Vec4::new(0.0, 0.0, 1.0, 1.0);
                let [left, top, right, bottom] = tiles.clamp(Vec4::ZERO, count.xyxy()).to_array().map(|x| x as u16);
                (u32::from(left)..u32::from(right), u32::from(top)..u32::from(bottom))
            };
            let disc_squared = radius * radius - gap(center.z, front, back).powi(2);
            let (all_columns, rows) = tiles(disc_squared);
            let is_cut_by_rows = rows.len() > MAX_UNCUT_ROWS;
            for row in rows {
                let columns = if is_cut_by_rows {
                    let [top, bottom] = [row, row + 1].map(|edge| edge as f32 / tiles_per_unit.y - half_size.y);
                    let gap_y =
                        gap(center.y, -larger(-top * front, -top * back), larger(bottom * front, bottom * back));
                    tiles(disc_squared - gap_y * gap_y).0
                } else {
                    all_columns.clone()
                };
                let row_start = (slice % SLICES_A_LAYER * grid.count.y + row) * grid.count.x;
                if !columns.is_empty() {
                    spans.push((light, row_start + columns.start..row_start + columns.end));
                }
            }
        }
    }

    /// Puts the layers' lists end to end, and then the one for vertices outside the view.
    fn join_layers(&mut self, off_screen: Range<u32>) {
        let mut first = self.layers.iter().map(|layer| layer.starts.len() as u32).sum::<u32>() + 2;
        self.words.clear();
        for layer in &self.layers {
            self.words.extend(layer.starts.iter().map(|start| first + start));
            first += layer.lights.len() as u32;
        }
        self.words.extend([first, first + off_screen.len() as u32]);
        self.layers.iter().for_each(|layer| self.words.extend(&layer.lights));
        self.words.extend(off_screen);
    }
}

/// How far `value` lies outside `low..high`.
fn gap(value: f32, low: f32, high: f32) -> f32 {
    larger(larger(low - value, value - high), 0.0)
}

/// One instruction, where `f32::max` takes several in order to skip NaN.
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
