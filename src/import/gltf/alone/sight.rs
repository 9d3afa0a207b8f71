//! Whether a camera sees a model. Many files carry a default camera that nobody aimed.

use glam::{Mat4, Vec4, swizzles::*};

use crate::{
    import::{Model, Part},
    scene::{Camera, camera_view::CameraView},
};

/// A model that covers less of the picture than this is only a speck.
const LEAST_SHARE_OF_PICTURE: f32 = 2e-4;
/// Trying more triangles than this would take seconds. A camera that has seen nothing by then is assumed to see the
/// model.
const MAX_TRIANGLES_TRIED: usize = 20_000_000;
/// In clip space, each faces inward: -w <= x <= w, -w <= y <= w and 0 <= z <= w.
const FRUSTUM: [Vec4; 6] = [
    Vec4::new(1.0, 0.0, 0.0, 1.0),
    Vec4::new(-1.0, 0.0, 0.0, 1.0),
    Vec4::new(0.0, 1.0, 0.0, 1.0),
    Vec4::new(0.0, -1.0, 0.0, 1.0),
    Vec4::new(0.0, 0.0, 1.0, 0.0),
    Vec4::new(0.0, 0.0, -1.0, 1.0),
];

/// A back face that is not drawn is not seen, as from inside a closed model.
pub fn sees(camera: &Camera, model: &Model) -> bool {
    let bounds = model.bounds();
    let view_projection = CameraView::new(camera, 16.0 / 9.0, bounds, bounds).view_projection();
    let mut share_of_picture = 0.0;
    let mut triangles_tried = 0;
    for part in &model.parts {
        for matrix in &part.instances {
            let is_mirrored = matrix.matrix3.determinant() < 0.0;
            share_of_picture += share_covered(part, view_projection * Mat4::from(matrix.as_affine3a()), is_mirrored);
            triangles_tried += part.mesh.indices.len() / 3;
            if share_of_picture >= LEAST_SHARE_OF_PICTURE || triangles_tried > MAX_TRIANGLES_TRIED {
                return true;
            }
        }
    }
    false
}

/// It stops counting once there is enough.
fn share_covered(part: &Part, to_clip: Mat4, is_mirrored: bool) -> f32 {
    let is_double_sided = part.material.as_ref().is_none_or(|(_, material)| material.double_sided != Some(false));
    let mut share = 0.0;
    for triangle in part.mesh.indices.as_chunks::<3>().0 {
        let corners = triangle.map(|index| to_clip * part.mesh.vertices[index as usize].position.extend(1.0));
        if FRUSTUM.iter().any(|plane| corners.iter().all(|corner| plane.dot(*corner) < 0.0)) {
            continue;
        }
        let area = signed_area(&FRUSTUM.iter().fold(corners.to_vec(), |polygon, &plane| clipped(&polygon, plane)));
        // Y points down the picture, so a front face's area is negative. The picture itself is 2 by 2.
        let is_front_face = (area < 0.0) != is_mirrored;
        if area.is_finite() && (is_front_face || is_double_sided) {
            share += area.abs() / 4.0;
        }
        if share >= LEAST_SHARE_OF_PICTURE {
            break;
        }
    }
    share
}

/// One step of Sutherland and Hodgman's algorithm: the part of the polygon on the inner side of the plane.
fn clipped(polygon: &[Vec4], plane: Vec4) -> Vec<Vec4> {
    let mut inside = Vec::new();
    for (index, &from) in polygon.iter().enumerate() {
        let to = polygon[(index + 1) % polygon.len()];
        let (from_height, to_height) = (plane.dot(from), plane.dot(to));
        if from_height >= 0.0 {
            inside.push(from);
        }
        if (from_height >= 0.0) != (to_height >= 0.0) {
            inside.push(from.lerp(to, from_height / (from_height - to_height)));
        }
    }
    inside
}

fn signed_area(polygon: &[Vec4]) -> f32 {
    let on_screen = |index: usize| polygon[index].xy() / polygon[index].w;
    let fan =
        (2..polygon.len()).map(|last| (on_screen(last - 1) - on_screen(0)).perp_dot(on_screen(last) - on_screen(0)));
    0.5 * fan.sum::<f32>()
}
