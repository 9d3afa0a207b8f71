//! The objects as the floor sees them: a grid of columns, each with the lowest and the highest point above it.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::{
    render::core::{InstanceGroup, RenderScene},
    scene::bounds::Aabb,
};

/// The number of columns along each side of the floor.
pub const SIDE: usize = 128;
/// In a scene with more instances than this, only some of them cast the floor's shadow. The shadow is so blurred that
/// the difference cannot be seen.
const MOST_INSTANCES: u64 = 4096;
const MOST_POINTS: usize = 4_000_000;
/// The same for the triangles of what moves, whose shadow is made again in each frame.
const MOST_MOVING_TRIANGLES: usize = 20_000;

/// Where the floor lies.
#[derive(Clone, Copy, Debug)]
pub struct Square {
    pub center: Vec3,
    pub half_side: f32,
}

impl Square {
    /// Returns `None` if there is nothing to stand on the floor.
    pub fn under(bounds: Aabb) -> Option<Self> {
        let size = bounds.max - bounds.min;
        let half_side = 0.75 * size.xz().length() + 0.6 * size.y;
        // The floor lies a little lower than the model, so that it does not z-fight with the model's own ground.
        let center = bounds.min.midpoint(bounds.max).with_y(bounds.min.y - 1e-3 * half_side);
        (!bounds.is_empty() && half_side.is_normal()).then_some(Self { center, half_side })
    }

    fn column_width(self) -> f32 {
        2.0 * self.half_side / SIDE as f32
    }

    /// In columns, from the square's first corner.
    fn to_columns(self, point: Vec3) -> Vec3 {
        (point - self.center) / self.column_width() + Vec3::new(0.5, 0.0, 0.5) * SIDE as f32
    }
}

/// All lengths are in the columns' own widths.
#[derive(Clone)]
pub struct Heights {
    /// The lowest and the highest point of each column, row by row. In an empty column, the lowest is above the
    /// highest.
    spans: Vec<[f32; 2]>,
    points_left: usize,
}

impl Heights {
    pub fn empty() -> Self {
        Self { spans: vec![[f32::INFINITY, f32::NEG_INFINITY]; SIDE * SIDE], points_left: MOST_POINTS }
    }

    /// Adds either the groups that move, as they stand now, or all the others.
    pub fn add_groups(&mut self, world: &RenderScene, square: Square, moving: bool) {
        let batches = world.batches.iter().filter(|batch| !batch.mesh.is_chunk());
        let all = batches.flat_map(|batch| &world.groups[batch.groups.clone()]);
        let groups = Vec::from_iter(all.filter(|group| group.moves == moving));
        let stride = groups.iter().map(|group| u64::from(group.instances())).sum::<u64>().div_ceil(MOST_INSTANCES);
        let instances = |group: &InstanceGroup| (0..group.instances()).step_by(stride.max(1) as usize);
        let level_of = |group: &InstanceGroup| {
            let lods = &world.batches[group.batch].mesh.lods;
            let level = lods.iter().rposition(|lod| lod.error * group.scale < square.column_width()).unwrap_or(0);
            (level, lods[level].mesh.indices.as_chunks::<3>().0)
        };
        let triangle_count: usize = groups.iter().map(|group| instances(group).len() * level_of(group).1.len()).sum();
        let triangle_stride = if moving { triangle_count.div_ceil(MOST_MOVING_TRIANGLES) } else { 1 };

        for group in groups {
            let (batch, (level, triangles)) = (&world.batches[group.batch], level_of(group));
            for corners in triangles.iter().step_by(triangle_stride) {
                let in_world = corners.map(|index| group.matrix.transform_point3(batch.vertex(level, index).position));
                for instance in instances(group) {
                    self.add_triangle(in_world.map(|corner| square.to_columns(corner + group.offset(instance))));
                }
            }
        }
    }

    /// The lowest and the highest corner of a rectangle around all the columns that are not empty.
    pub fn footprint(&self) -> [Vec2; 2] {
        let mut corners = [Vec2::INFINITY, Vec2::NEG_INFINITY];
        for (index, _) in self.spans.iter().enumerate().filter(|(_, [lowest, highest])| lowest <= highest) {
            let column = Vec2::new((index % SIDE) as f32, (index / SIDE) as f32);
            corners = [corners[0].min(column), corners[1].max(column + 1.0)];
        }
        corners
    }

    /// Marks points all over the triangle, so close together that they miss no column.
    pub fn add_triangle(&mut self, [a, b, c]: [Vec3; 3]) {
        let longest = [b - a, c - b, a - c].map(|edge| edge.xz().length()).into_iter().fold(0.0, f32::max);
        let steps = if self.points_left > 0 { ((1.5 * longest).ceil() as usize).clamp(1, 3 * SIDE) } else { 1 };
        self.points_left = self.points_left.saturating_sub(steps * steps / 2);
        for towards_b in 0..=steps {
            for towards_c in 0..=steps - towards_b {
                let point = a + ((b - a) * towards_b as f32 + (c - a) * towards_c as f32) / steps as f32;
                if let Some(index) = index_of(point.xz()) {
                    let [lowest, highest] = self.spans[index];
                    self.spans[index] = [lowest.min(point.y), highest.max(point.y)];
                }
            }
        }
    }

    /// The lowest and the highest point above `at`, if there is any.
    pub fn span(&self, at: Vec2) -> Option<[f32; 2]> {
        Some(self.spans[index_of(at)?]).filter(|[lowest, highest]| lowest <= highest)
    }
}

fn index_of(at: Vec2) -> Option<usize> {
    let is_inside = at.min_element() >= 0.0 && at.max_element() < SIDE as f32;
    is_inside.then(|| at.y as usize * SIDE + at.x as usize)
}
