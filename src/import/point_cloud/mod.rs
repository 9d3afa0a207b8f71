//! Point clouds. Each point becomes a *splat*: a tiny mesh, large enough to meet its neighbours. So the renderer
//! needs to know nothing of points.

mod spacing;
mod splats;

use glam::{I64Vec3, Vec3};
use hashbrown::HashSet;

use self::splats::Point;
use super::{Mesh, Vertex};
use crate::scene::bounds::Aabb;

/// A splat's radius, over the distance to its neighbours. On a square grid, 0.71 would just close the gaps, but
/// uneven points need more.
const RADIUS_PER_SPACING: f32 = 1.05;
/// A few scattered points are shown as dots, and not as one lump. This is a share of the cloud's diagonal.
const MAX_RADIUS: f32 = 0.015;
/// A cloud with no more points than this gets no coarser level.
const FEWEST_POINTS: usize = 8;

#[derive(Clone, Debug)]
pub struct PointCloud {
    points: Vec<Point>,
    pub has_normals: bool,
}

impl PointCloud {
    /// There is at least one vertex, and all are finite.
    pub fn new(vertices: Vec<Vertex>) -> Self {
        let positions = Vec::from_iter(vertices.iter().map(|vertex| vertex.position));
        let bounds = Aabb::around(positions.iter().copied());
        // Points that are all in one place have no scale of their own.
        let diagonal = Some(bounds.min.distance(bounds.max)).filter(|length| length.is_normal()).unwrap_or(1.0);
        let radius = |spacing: f32| (RADIUS_PER_SPACING * spacing).min(MAX_RADIUS * diagonal);
        // Scanners leave a normal at zero where they could find none.
        let with_normals = vertices.iter().filter(|vertex| vertex.normal != Vec3::ZERO).count();
        let has_normals = 2 * with_normals > vertices.len();
        let spacings = spacing::around_each(&positions);
        let points =
            vertices.into_iter().zip(spacings).map(|(vertex, spacing)| Point { vertex, radius: radius(spacing) });
        Self { points: points.collect(), has_normals }
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    pub fn mesh(&self) -> Mesh {
        splats::mesh(&self.points, self.has_normals)
    }

    /// The median.
    pub fn typical_spacing(&self) -> f32 {
        let mut radii = Vec::from_iter(self.points.iter().map(|point| point.radius));
        let middle = radii.len() / 2;
        let (_, median, _) = radii.select_nth_unstable_by(middle, f32::total_cmp);
        (*median / RADIUS_PER_SPACING).max(f32::MIN_POSITIVE)
    }

    /// Keeps the first point in each cube of a grid, and makes it large enough to stand for the others.
    pub fn thinned(&self, cell: f32) -> Self {
        let mut taken = HashSet::<I64Vec3>::new();
        let mut points = Vec::new();
        for point in &self.points {
            let is_first = taken.insert((point.vertex.position / cell).floor().as_i64vec3());
            if is_first {
                points.push(Point { radius: point.radius.max(RADIUS_PER_SPACING * cell), ..*point });
            }
        }
        Self { points, has_normals: self.has_normals }
    }

    /// Ever coarser meshes, each with the spacing of its points.
    pub fn thinned_meshes(mut self) -> Vec<(Mesh, f32)> {
        let mut meshes = Vec::new();
        let mut cell = 2.0 * self.typical_spacing();
        while self.points.len() > FEWEST_POINTS && cell.is_finite() {
            let thinner = self.thinned(cell);
            if 2 * thinner.points.len() <= self.points.len() {
                meshes.push((thinner.mesh(), cell));
                self = thinner;
            }
            cell *= 2.0;
        }
        meshes
    }
}
