//! Assigns lights with a range to clusters, in the layout that `shaders/lights/clusters.glsl` reads.
//!
//! This runs on the CPU, where lists can be exactly as long as they need to be and keep the lights'
//! order. So no light is ever dropped, and a pixel's sum is the same with clusters as without.

use std::ops::Range;

use glam::{UVec3, Vec2, Vec3};

use crate::scene::{bounds::Sphere, camera_view::CameraView};

/// The finest grid has this many tiles, whatever the picture's size and shape, and this many slices.
const MAX_TILES: f32 = 3600.0;
const MAX_SLICES: u32 = 128;
const MAX_DEPTH_RATIO: f32 = 16_384.0;
/// The grid is coarsened until its lists have at most about this many entries in all.
const ENTRY_BUDGET: f32 = 4e6;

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
    /// Each is a light, and a row of neighbouring clusters that it reaches.
    spans: Vec<(u32, Range<u32>)>,
    slice_depths: Vec<f32>,
}

impl Clusters {
    /// One cluster that holds all of `lights`.
    pub fn assign_all(&mut self, lights: Range<u32>) {
        self.spans.clear();
        self.spans.extend(lights.map(|light| (light, 0..2)));
        self.write_lists(1);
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
        self.spans.clear();
        let half_size = camera.half_size();
        for index in 0..self.in_view.len() {
            self.add_spans(self.in_view[index], &grid, half_size);
        }
        let last = grid.count.element_product();
        self.spans.extend(off_screen.map(|light| (light, last..last + 1)));
        self.write_lists(last as usize);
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
        let (near, far) = self
            .in_view
            .iter()
            .map(depths)
            .fold((camera.far, camera.near), |all, one| (all.0.min(one.0), all.1.max(one.1)));
        // The first slice takes all that is nearer than this, so that a close near plane wastes none.
        let (nearest, near) = (near, near.max(far / MAX_DEPTH_RATIO));
        let octaves = (far / near).log2().max(1e-3);
        let half_size = camera.half_size();
        let shares_of_view = self.in_view.iter().map(|sphere| {
            let (front, back) = depths(sphere);
            (sphere.radius / (front * half_size))
                .min(Vec2::ONE)
                .extend((back.max(near) / front.max(near)).log2() / octaves)
        });

        // A handful of lights is not worth a fine grid.
        let fineness = (self.in_view.len() as f32 / 1024.0).cbrt().min(1.0);
        let rows = (MAX_TILES / camera.aspect).sqrt().clamp(1.0, MAX_TILES);
        let mut count = (Vec3::new(MAX_TILES / rows, rows, MAX_SLICES as f32) * fineness).ceil().max(Vec3::ONE);
        let entries = |count: Vec3| {
            shares_of_view.clone().map(|share| (share * count).max(Vec3::ONE).element_product()).sum::<f32>()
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
    fn add_spans(&mut self, ViewSphere { light, center, radius }: ViewSphere, grid: &Grid, half_size: Vec2) {
        let tiles_per_unit = grid.count.truncate().as_vec2() / (2.0 * half_size);
        let nearest = (center.z - radius).max(self.slice_depths[0]);
        for slice in grid.slice(nearest)..=grid.slice(center.z + radius) {
            // Widened a little, since the shader's logarithm is not ours.
            let front = (self.slice_depths[slice as usize] * 0.9999).max(center.z - radius);
            let back = (self.slice_depths[slice as usize + 1] * 1.0001).min(center.z + radius).max(front);
            let tiles = |axis: usize, reach: f32| {
                let (low, high) = (center[axis] - reach, center[axis] + reach);
                let (low, high) = ((low / front).min(low / back), (high / front).max(high / back));
                let [first, last] = [low, high].map(|tangent| (tangent + half_size[axis]) * tiles_per_unit[axis]);
                first as u32..((last + 1.0) as u32).min(grid.count[axis])
            };
            let disc_squared = radius * radius - gap(center.z, front, back).powi(2);
            for row in tiles(1, disc_squared.max(0.0).sqrt()) {
                let [top, bottom] = [row, row + 1].map(|edge| edge as f32 / tiles_per_unit.y - half_size.y);
                let gap_y = gap(center.y, (top * front).min(top * back), (bottom * front).max(bottom * back));
                let columns = tiles(0, (disc_squared - gap_y * gap_y).max(0.0).sqrt());
                let row_start = (slice * grid.count.y + row) * grid.count.x;
                if !columns.is_empty() {
                    self.spans.push((light, row_start + columns.start..row_start + columns.end));
                }
            }
        }
    }

    /// A counting sort of the spans, into the clusters' lists and the one for vertices outside the view.
    fn write_lists(&mut self, clusters: usize) {
        let header = clusters + 2;
        self.words.clear();
        self.words.resize(header, 0);
        for (_, span) in &self.spans {
            self.words[span.start as usize..span.end as usize].iter_mut().for_each(|length| *length += 1);
        }
        let mut end = header as u32;
        for word in &mut self.words {
            end += *word;
            *word = end;
        }
        // Filling each list from its end, last light first, leaves every word at its list's start.
        self.words.resize(end as usize, 0);
        for (light, span) in self.spans.iter().rev() {
            for cluster in span.start as usize..span.end as usize {
                self.words[cluster] -= 1;
                let place = self.words[cluster] as usize;
                self.words[place] = *light;
            }
        }
    }
}

/// How far `value` lies outside `low..high`.
fn gap(value: f32, low: f32, high: f32) -> f32 {
    (low - value).max(value - high).max(0.0)
}
