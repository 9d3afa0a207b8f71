//! Martin Newell's teapot, from its 32 Bézier patches, closed so that no back face can be seen.

use glam::{DVec3, Vec2, Vec3};

use super::parametric::{build, surface, vertex};
use crate::{
    embedded,
    import::{Mesh, Vertex, weld::MeshBuilder},
};

/// From the handle to the tip of the spout, along X.
pub const TEAPOT_LENGTH: f32 = 3.5;
/// From the base to the top of the lid.
pub const TEAPOT_HEIGHT: f32 = 1.713_6;

/// A power of two, which makes every Bézier weight exact.
const SEGMENTS: u32 = 16;
/// Newell's lid has radius 1.3 and the opening 1.4, which leaves a gap.
const LID_WIDENING: f64 = 1.4 / 1.3;

type Curve = [DVec3; 4];
/// Four rows of control points. u runs along a row, and v from row to row.
type Patch = [Curve; 4];

pub fn teapot() -> Mesh {
    let patches = patches();
    let mut mesh = build(|mesh| {
        for (_, patch) in &patches {
            surface(mesh, SEGMENTS, SEGMENTS, |uv| evaluate(patch, uv));
        }
        // Each tube is two halves of one length, then two halves of the next. Both its ends are open.
        for tube in ["handle", "spout"] {
            for (index, (_, patch)) in patches.iter().filter(|(part, _)| *part == tube).enumerate() {
                let [a, b, c, d] = patch[3];
                close(mesh, if index < 2 { patch[0] } else { [d, c, b, a] });
            }
        }
    });
    let positions = || mesh.vertices.iter().map(|vertex| vertex.position);
    let (min, max) = (positions().fold(Vec3::MAX, Vec3::min), positions().fold(Vec3::MIN, Vec3::max));
    for vertex in &mut mesh.vertices {
        vertex.position = (vertex.position - min.midpoint(max)) * (TEAPOT_LENGTH / (max.x - min.x));
    }
    mesh
}

/// Each patch with the name of its part, turned so that Y is up.
fn patches() -> Vec<(&'static str, Patch)> {
    let file = embedded::get("data/newell-teapot.txt").and_then(|bytes| str::from_utf8(bytes).ok());
    let lines: Vec<&str> =
        file.expect("the teapot is embedded").lines().filter(|line| !line.starts_with('#')).collect();
    let patch = |&[part, ref points @ ..]: &[&'static str; 17]| {
        let widening = if part == "lid" { LID_WIDENING } else { 1.0 };
        let point = |line: &str| {
            let mut numbers = line.split(' ').map(|word| word.parse::<f64>().ok());
            let [x, y, z] = [(); 3].map(|()| numbers.next().flatten().expect("a point has three numbers"));
            DVec3::new(x * widening, z, -y * widening)
        };
        (part, [0, 4, 8, 12].map(|row| [0, 1, 2, 3].map(|column| point(points[row + column]))))
    };
    lines.as_chunks().0.iter().map(patch).collect()
}

fn evaluate(patch: &Patch, uv: Vec2) -> Vertex {
    let [u, v] = uv.as_dvec2().to_array();
    let column = patch.map(|row| point(row, u));
    let row_tangents = patch.map(|row| tangent(row, u));
    // At a pole, the first row of control points is a single point and has no tangent. The second row's tangent is used
    // there, which is the limit.
    let along_u = Some(point(row_tangents, v)).filter(|&along| along != DVec3::ZERO).unwrap_or(row_tangents[1]);
    let normal = along_u.cross(tangent(column, v)).normalize();
    vertex(point(column, v).as_vec3(), normal.as_vec3(), uv)
}

/// The sum is symmetric. So two neighbouring patches get exactly the same points on their seam, even if they run along
/// it in opposite directions.
fn point([a, b, c, d]: Curve, t: f64) -> DVec3 {
    let s = 1.0 - t;
    (a * (s * s * s) + d * (t * t * t)) + (b * (3.0 * s * s * t) + c * (3.0 * s * t * t))
}

fn tangent([a, b, c, d]: Curve, t: f64) -> DVec3 {
    let s = 1.0 - t;
    3.0 * ((b - a) * (s * s) + (c - b) * (2.0 * s * t) + (d - c) * (t * t))
}

/// Fills half of a tube's flat end with a fan.
fn close(mesh: &mut MeshBuilder, edge: Curve) {
    let center = edge[0].midpoint(edge[3]);
    let normal = (edge[1] - center).cross(edge[0] - center).normalize().as_vec3();
    surface(mesh, SEGMENTS, 1, |uv| {
        let position = if uv.y == 0.0 { center } else { point(edge, uv.x.into()) };
        vertex(position.as_vec3(), normal, uv)
    });
}
