//! Makes normals for the corners that have none.

use std::hash::{DefaultHasher, Hash, Hasher};

use glam::Vec3;

use super::assemble::Triangle;
use crate::import::{Vertex, progress::Progress, weld::Unique};

/// The cosine of 50°: a prism with six sides keeps its edges, and one with eight looks round.
const CREASE_COSINE: f32 = 0.643;
/// Finding creases compares every pair of faces at a point. Where more meet, they stay flat there.
const MOST_FACES_AT_A_CREASE: usize = 256;

/// Which neighbours a face shares its normals with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Smoothing {
    Flat,
    /// Those in the same `s` group.
    Group(u32),
    /// Those that meet it at a shallow angle. This is for files with no `s` at all.
    UpToCrease,
}

impl Smoothing {
    /// Reads the argument of `s`.
    pub fn from_word(word: &str) -> Self {
        match word.parse() {
            Ok(0) => Self::Flat,
            Ok(group) => Self::Group(group),
            Err(_) if word.eq_ignore_ascii_case("off") || word.eq_ignore_ascii_case("null") => Self::Flat,
            Err(_) => {
                let mut hasher = DefaultHasher::new();
                word.to_ascii_lowercase().hash(&mut hasher);
                Self::Group(hasher.finish() as u32)
            }
        }
    }
}

/// A triangle's corner, as seen from the point where it meets others.
struct Wedge {
    /// Three times the triangle's index, plus 0, 1 or 2.
    corner: usize,
    smoothing: Smoothing,
    normal: Vec3,
    /// Weighting by angle makes the result the same however a polygon was cut up.
    angle: f32,
}

/// A unit normal for each corner of each triangle.
pub fn generate(vertices: &[Vertex], triangles: &[Triangle], progress: &Progress) -> Vec<Vec3> {
    let mut normals: Vec<Vec3> = triangles.iter().flat_map(|triangle| [triangle.normal; 3]).collect();
    let corners = smooth_corners_by_point(vertices, triangles);
    let mut wedges = Vec::new();
    for point in progress.track("making normals", vertices.len(), corners.chunk_by(|a, b| a.0 == b.0)) {
        wedges.clear();
        wedges.extend(point.iter().map(|&(_, corner)| wedge(corner as usize, vertices, triangles)));
        wedges.sort_by_key(|wedge| wedge.smoothing);
        for group in wedges.chunk_by(|a, b| a.smoothing == b.smoothing) {
            blend(group, &mut normals);
        }
    }
    normals
}

/// Sorted pairs of a point and a corner that lies on it. Vertices in one place are one point.
fn smooth_corners_by_point(vertices: &[Vertex], triangles: &[Triangle]) -> Vec<(u32, u32)> {
    let mut points = Unique::with_capacity(vertices.len());
    // Adding 0 turns -0 into 0.
    let point_of: Vec<u32> = vertices.iter().map(|vertex| points.insert(vertex.position + 0.0)).collect();
    let mut corners = Vec::with_capacity(3 * triangles.len());
    for (first, triangle) in (0..).step_by(3).zip(triangles) {
        if triangle.smoothing != Smoothing::Flat {
            corners.extend(triangle.vertices.iter().map(|&vertex| point_of[vertex as usize]).zip(first..));
        }
    }
    corners.sort_unstable_by_key(|&(point, corner)| u64::from(point) << 32 | u64::from(corner));
    corners
}

fn wedge(corner: usize, vertices: &[Vertex], triangles: &[Triangle]) -> Wedge {
    let triangle = &triangles[corner / 3];
    let [here, next, previous] =
        [0, 1, 2].map(|step| vertices[triangle.vertices[(corner + step) % 3] as usize].position.as_dvec3());
    let angle = (next - here).angle_between(previous - here) as f32;
    Wedge { corner, smoothing: triangle.smoothing, normal: triangle.normal, angle }
}

/// Sets the normals of wedges that meet at one point and have the same smoothing.
fn blend(group: &[Wedge], normals: &mut [Vec3]) {
    let mean = |includes: &dyn Fn(&Wedge) -> bool| {
        let included = group.iter().filter(|wedge| includes(wedge));
        included.map(|wedge| wedge.normal * wedge.angle).sum::<Vec3>().try_normalize()
    };
    let of_all = mean(&|_| true);
    for wedge in group {
        let is_gentle = |other: &Wedge| other.normal.dot(wedge.normal) > CREASE_COSINE;
        let normal = match wedge.smoothing {
            Smoothing::UpToCrease if group.len() > MOST_FACES_AT_A_CREASE => None,
            Smoothing::UpToCrease if !group.iter().all(is_gentle) => mean(&is_gentle),
            _ => of_all,
        };
        // The two sides of a thin sheet cancel out, and may leave a mean that points behind this one.
        normals[wedge.corner] =
            normal.filter(|normal| normal.dot(wedge.normal) > 0.0).unwrap_or(wedge.normal);
    }
}
