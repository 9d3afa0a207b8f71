//! The built-in shapes, and the small ones that mark lights.

mod parametric;
mod teapot;
#[cfg(test)]
mod tests;

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};
use parametric::{build, surface, vertex};
pub use teapot::{TEAPOT_HEIGHT, TEAPOT_LENGTH};

use super::{Mesh, Model, Part, weld::MeshBuilder};
use crate::scene::MarkerShape;

/// Keeps the outline within a fifth of a pixel of a circle 720 pixels across.
const ROUND_SEGMENTS: u32 = 96;
const MARKER_SEGMENTS: u32 = 16;

/// The built-in shape of this name, if there is one.
pub fn load_shape(name: &str) -> Option<Model> {
    let mesh = match name {
        "teapot" => teapot::teapot(),
        "sphere" => sphere(ROUND_SEGMENTS),
        "cylinder" => cylinder(ROUND_SEGMENTS),
        "cube" => cube(),
        "plane" => plane(),
        _ => return None,
    };
    Some(Model::new(vec![Part::new(mesh)]))
}

/// A coarse shape that spans ±1. The cone has its apex at -Z.
pub fn marker_mesh(shape: MarkerShape) -> Mesh {
    match shape {
        MarkerShape::Sphere => sphere(MARKER_SEGMENTS),
        MarkerShape::Cube => cube(),
        MarkerShape::Cone => cone(MARKER_SEGMENTS),
    }
}

/// It faces +Y, and spans ±1.
pub fn plane() -> Mesh {
    build(|mesh| square(mesh, Vec3::ZERO, Vec3::X, Vec3::NEG_Z))
}

fn square(mesh: &mut MeshBuilder, center: Vec3, u: Vec3, v: Vec3) {
    surface(mesh, 1, 1, |uv| vertex(center + (2.0 * uv.x - 1.0) * u + (2.0 * uv.y - 1.0) * v, u.cross(v), uv));
}

fn cube() -> Mesh {
    let [x, y, z] = Vec3::AXES;
    let sides = [(x, -z), (x, z), (-z, y), (z, y), (x, y), (-x, y)];
    build(|mesh| sides.into_iter().for_each(|(u, v)| square(mesh, u.cross(v), u, v)))
}

/// In `f32` the last bit differs between systems, and that is enough to give a sphere other levels of detail.
fn sin_cos(angle: f32) -> (f32, f32) {
    let (sin, cos) = f64::from(angle).sin_cos();
    (sin as f32, cos as f32)
}

/// The unit circle about Y. It starts and ends at the very same point at the back, so the seam is hidden.
fn around(u: f32) -> Vec3 {
    let (sin, cos) = sin_cos(u.fract() * TAU);
    Vec3::new(-sin, 0.0, -cos)
}

fn sphere(segments: u32) -> Mesh {
    let at = |uv: Vec2| {
        // Measured from the nearer pole, since the sine of π is not quite 0 in floating point.
        let radius = sin_cos(uv.y.min(1.0 - uv.y) * PI).0;
        let position = around(uv.x) * radius - Vec3::Y * sin_cos(uv.y * PI).1;
        vertex(position, position, uv)
    };
    build(|mesh| surface(mesh, segments, segments / 2, at))
}

/// A unit disc at `y`, which is 1 or -1, facing away from the origin.
fn cap(mesh: &mut MeshBuilder, segments: u32, y: f32) {
    surface(mesh, segments, 1, |uv| {
        let radius = if y > 0.0 { 1.0 - uv.y } else { uv.y };
        let point = around(uv.x) * radius;
        vertex(point.with_y(y), Vec3::Y * y, (Vec2::new(point.x, -y * point.z) + 1.0) / 2.0)
    });
}

fn cylinder(segments: u32) -> Mesh {
    build(|mesh| {
        surface(mesh, segments, 1, |uv| vertex(around(uv.x).with_y(2.0 * uv.y - 1.0), around(uv.x), uv));
        cap(mesh, segments, 1.0);
        cap(mesh, segments, -1.0);
    })
}

fn cone(segments: u32) -> Mesh {
    let side = |uv: Vec2| {
        let position = (around(uv.x) * (1.0 - uv.y)).with_y(2.0 * uv.y - 1.0);
        vertex(position, around(uv.x).with_y(0.5).normalize(), uv)
    };
    let mut cone = build(|mesh| {
        surface(mesh, segments, 1, side);
        cap(mesh, segments, -1.0);
    });
    let tip_over = |upright: Vec3| Vec3::new(upright.x, upright.z, -upright.y);
    for vertex in &mut cone.vertices {
        (vertex.position, vertex.normal) = (tip_over(vertex.position), tip_over(vertex.normal));
    }
    cone
}
