//! Cuts polygons, convex or not, into triangles.

use earcut::Earcut;
use glam::DVec3;

/// The time to triangulate a tangled polygon grows much faster than its size.
pub const FACE_CORNERS: usize = 100_000;

/// A vector that is perpendicular to the polygon, and whose length is twice the polygon's area. It points to the side
/// from which the polygon runs counter-clockwise.
pub fn area_vector(points: &[DVec3]) -> DVec3 {
    points[1..].windows(2).map(|edge| (edge[0] - points[0]).cross(edge[1] - points[0])).sum()
}

/// Keeps its memory from one polygon to the next.
#[derive(Default)]
pub struct Triangulator {
    earcut: Earcut<f64>,
    corners: Vec<usize>,
}

impl Triangulator {
    /// Triangles as indices into `points`, each with some area and wound as the polygon is.
    pub fn cut(&mut self, points: &[DVec3], normal: DVec3) -> impl Iterator<Item = [usize; 3]> {
        if points.len() == 3 || is_convex(points, normal) {
            self.corners.clear();
            self.corners.extend((2..points.len()).flat_map(|last| [0, last - 1, last]));
        } else {
            // Dropping an axis flattens the polygon without rounding, so points in line stay in line.
            let axis = normal.abs().max_position();
            let flat = points.iter().map(|point| [point[(axis + 1) % 3], point[(axis + 2) % 3]]);
            self.earcut.earcut(flat, &[], &mut self.corners);
        }
        self.corners.as_chunks().0.iter().filter_map(move |&[a, b, c]| {
            let facing = area_vector(&[points[a], points[b], points[c]]).dot(normal);
            (facing != 0.0).then_some(if facing > 0.0 { [a, b, c] } else { [a, c, b] })
        })
    }
}

fn is_convex(points: &[DVec3], normal: DVec3) -> bool {
    let point = |index: usize| points[index % points.len()];
    (0..points.len()).all(|at| area_vector(&[point(at), point(at + 1), point(at + 2)]).dot(normal) > 0.0)
}
