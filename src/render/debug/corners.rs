//! With per-vertex shading a pixel's light is a blend of its triangle's corners, so the probe must find them.

use glam::{Affine3A, Vec2, Vec3};

use crate::{import::Mesh, render::world::InstanceGroup, scene::camera_view::CameraView, shading::SurfacePoint};

/// A ray may miss the drawn triangle by this share of it, since the rasteriser rounds its corners.
const SLACK: f32 = 0.05;

/// The corners of the triangle that holds `point`, each with its weight there.
pub fn around(
    mesh: &Mesh,
    group: &InstanceGroup,
    instance: u32,
    camera: &CameraView,
    on_screen: Vec2,
    point: &SurfacePoint,
) -> Option<[(f32, SurfacePoint); 3]> {
    let matrix = Affine3A::from_translation(group.offset(instance)) * group.matrix;
    let ray = camera.ray(on_screen);
    let hits = mesh.indices.as_chunks::<3>().0.iter().filter_map(|triangle| {
        let vertices = triangle.map(|index| mesh.vertices[index as usize]);
        let positions = vertices.map(|vertex| matrix.transform_point3(vertex.position));
        let weights = weights(camera.position, ray, positions).filter(|weights| weights.min_element() >= -SLACK)?;
        let inside = weights.max(Vec3::ZERO) / weights.max(Vec3::ZERO).element_sum();
        let miss = (0..3).map(|corner| inside[corner] * positions[corner]).sum::<Vec3>().distance(point.position);
        Some((miss, weights, vertices, positions))
    });
    let (_, weights, vertices, positions) = hits.min_by(|a, b| a.0.total_cmp(&b.0))?;

    let normal_matrix = matrix.matrix3.inverse().transpose();
    let normals = vertices.map(|vertex| normal_matrix.mul_vec3(vertex.normal).normalize_or_zero());
    // The GPU has reversed the normal already if this is a back face.
    let side = normals.iter().sum::<Vec3>().dot(point.normal).signum();
    Some(std::array::from_fn(|corner| {
        let (position, normal) = (positions[corner], normals[corner] * side);
        (
            weights[corner],
            SurfacePoint { position, normal, to_eye: (camera.position - position).normalize_or_zero(), ..*point },
        )
    }))
}

/// The barycentric weights of the point where a line meets a triangle's plane.
fn weights(origin: Vec3, direction: Vec3, corners: [Vec3; 3]) -> Option<Vec3> {
    let [a, b, c] = corners.map(|corner| (corner - origin).as_dvec3());
    let volumes = glam::DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|side| side.dot(direction.as_dvec3())));
    Some((volumes / volumes.element_sum()).as_vec3()).filter(|weights| weights.is_finite())
}
