//! With per-vertex shading a pixel's light is a blend of its triangle's corners, so the probe must find them.

use glam::{Affine3A, Vec2, Vec3};

use crate::{
    import::Vertex,
    render::core::{Batch, InstanceGroup},
    scene::camera_view::CameraView,
    shading::SurfacePoint,
};

/// A ray may miss the drawn triangle by this share of it, since the rasteriser rounds its corners.
const SLACK: f32 = 0.05;

pub struct Corner {
    pub point: SurfacePoint,
    /// Its share in the pixel.
    pub weight: f32,
}

/// A triangle that the pixel's ray goes through.
struct Hit {
    vertices: [Vertex; 3],
    /// In the world.
    positions: [Vec3; 3],
    weights: Vec3,
    /// How far it is from the point that the GPU reported.
    miss: f32,
}

/// The corners of the triangle that holds `point`.
pub fn around(
    (batch, level): (&Batch, usize),
    group: &InstanceGroup,
    instance: u32,
    camera: &CameraView,
    on_screen: Vec2,
    point: &SurfacePoint,
) -> Option<[Corner; 3]> {
    let matrix = Affine3A::from_translation(group.offset(instance)) * group.matrix;
    let ray = camera.ray(on_screen);
    let (triangles, _) = batch.mesh.lods.get(level)?.mesh.indices.as_chunks::<3>();
    let hits = triangles.iter().filter_map(|triangle| {
        let vertices = triangle.map(|index| batch.vertex(level, index));
        let positions = vertices.map(|vertex| matrix.transform_point3(vertex.position));
        let weights = weights(camera.position, ray, positions).filter(|weights| weights.min_element() >= -SLACK)?;
        let inside = weights.max(Vec3::ZERO) / weights.max(Vec3::ZERO).element_sum();
        let on_triangle = inside.x * positions[0] + inside.y * positions[1] + inside.z * positions[2];
        Some(Hit { vertices, positions, weights, miss: on_triangle.distance(point.position) })
    });
    let hit = hits.min_by(|a, b| a.miss.total_cmp(&b.miss))?;

    let normal_matrix = matrix.matrix3.inverse().transpose();
    let normals = hit.vertices.map(|vertex| normal_matrix.mul_vec3(vertex.normal).normalize_or_zero());
    // The GPU has reversed the normal already if this is a back face.
    let side = normals.iter().sum::<Vec3>().dot(point.normal).signum();
    Some([0, 1, 2].map(|corner| {
        let position = hit.positions[corner];
        let to_eye = (camera.position - position).normalize_or_zero();
        let point = SurfacePoint { position, normal: normals[corner] * side, to_eye, least_alpha: 0.0, ..*point };
        Corner { point, weight: hit.weights[corner] }
    }))
}

/// The barycentric weights of the point where a line meets a triangle's plane.
fn weights(origin: Vec3, direction: Vec3, corners: [Vec3; 3]) -> Option<Vec3> {
    let [a, b, c] = corners.map(|corner| (corner - origin).as_dvec3());
    let volumes = glam::DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|side| side.dot(direction.as_dvec3())));
    Some((volumes / volumes.element_sum()).as_vec3()).filter(|weights| weights.is_finite())
}
