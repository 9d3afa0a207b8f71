//! All that a ray can hit: the instances of the scene's objects, its rectangular lights, and its lights' markers.

use std::rc::Rc;

use glam::{Affine3A, Mat3, Vec3};

use super::{
    geometry::{Geometry, MeshKey, TracedMesh},
    materials::flags_of,
    shader_types::{NOTHING, SurfaceFlags, TracedInstance},
};
use crate::{
    Scene,
    render::{core::RenderScene, rays::auto_lighting::CameraOnly, resources::shader_types::rows},
    scene::{LightKind, marker::Marker, world_light::WorldLight},
};

/// A mesh that a scale of 0 has flattened keeps this share of its size, so that its matrix has an inverse.
const LEAST_THICKNESS: f32 = 1e-5;

/// What an instance belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// With its place among the world's instance groups.
    Group(usize),
    /// This and `Marker` hold the light's place among all the lights.
    RectLight(usize),
    Marker(usize),
}

/// Instances that differ only in where they stand.
pub struct Placement {
    pub source: Source,
    pub mesh: MeshKey,
    pub flags: SurfaceFlags,
    pub material: usize,
    /// From the mesh to the world, for the first instance.
    pub matrix: Affine3A,
    /// The first instance's place among all the instances.
    pub first_instance: u32,
    pub count: u32,
}

impl Placement {
    /// From the mesh to the world, for each instance.
    pub fn matrices<'a>(&'a self, world: &'a RenderScene) -> impl Iterator<Item = Affine3A> + 'a {
        (0..self.count).map(|instance| match self.source {
            Source::Group(group) => Affine3A::from_translation(world.groups[group].offset(instance)) * self.matrix,
            Source::RectLight(_) | Source::Marker(_) => self.matrix,
        })
    }
}

/// In the order of their instances.
pub fn placements(
    scene: &Scene,
    world: &RenderScene,
    lights: &[WorldLight],
    camera_only: &CameraOnly,
) -> Vec<Placement> {
    let mut all = Vec::new();
    let mut first_instance = 0;
    let mut add = |source, mesh, flags, material, matrix, count| {
        if let Some(matrix) = invertible(matrix) {
            all.push(Placement { source, mesh, flags, material, matrix, first_instance, count });
            first_instance += count;
        }
    };

    for batch in world.batches.iter().filter(|batch| !batch.mesh.is_chunk()) {
        let mesh = MeshKey::OfObject(Rc::as_ptr(&batch.mesh));
        let mut flags = flags_of(&world.material(batch).material, world.constants(batch));
        flags.set(SurfaceFlags::IS_CAMERA_ONLY, camera_only.holds(batch));
        for index in batch.groups.clone() {
            let group = &world.groups[index];
            add(Source::Group(index), mesh, flags, batch.material, group.matrix, group.instances());
        }
    }
    for (index, light) in lights.iter().enumerate() {
        if light.kind == LightKind::Rect {
            // Its back is seen too, and is black.
            let flags = SurfaceFlags::IS_RECT_LIGHT | SurfaceFlags::IS_DOUBLE_SIDED;
            add(Source::RectLight(index), MeshKey::Rectangle, flags, 0, rectangle_matrix(light), 1);
        }
        if let Some((shape, marker)) = Marker::of(scene, light) {
            let flags = SurfaceFlags::IS_MARKER | SurfaceFlags::IS_CAMERA_ONLY;
            add(Source::Marker(index), MeshKey::Marker(shape), flags, 0, marker.matrix(), 1);
        }
    }
    all
}

/// An instance that glows does not know its leaf yet. That is filled in once the light BVH is built.
pub fn traced_instances(placements: &[Placement], world: &RenderScene, geometry: &Geometry) -> Vec<TracedInstance> {
    let mut instances = Vec::with_capacity(instance_count(placements) as usize);
    for placement in placements {
        let TracedMesh { triangles, root, structure, .. } = &geometry.meshes[&placement.mesh];
        instances.extend(placement.matrices(world).map(|matrix| TracedInstance {
            world_to_mesh: rows(matrix.as_daffine3().inverse().as_affine3a()),
            mesh: if structure.is_some() { triangles.start } else { *root },
            material: placement.material as u32,
            flags: placement.flags.bits(),
            light: if let Source::Marker(light) = placement.source { light as u32 } else { NOTHING },
        }));
    }
    instances
}

pub fn instance_count(placements: &[Placement]) -> u32 {
    placements.last().map_or(0, |last| last.first_instance + last.count)
}

/// The matrix that gives the light's rectangle from the plane mesh, which faces +Y and spans -1 to 1.
fn rectangle_matrix(light: &WorldLight) -> Affine3A {
    let [half_width, half_height] = light.half_sides();
    let size = light.size.max_element();
    // The rectangle is moved a little forward, so that a ray hits a light that lies flat on a ceiling before it hits
    // the ceiling. Far from the origin, that takes a few of the smallest steps that its coordinates can make.
    let rounding = 3.0 * f32::EPSILON * light.position.abs().dot(light.direction.abs());
    let center = light.position + (1e-5 * size + rounding) * light.direction;
    Affine3A::from_mat3_translation(Mat3::from_cols(half_width, size * light.direction, -half_height), center)
}

/// `None` if the matrix leaves nothing that could be seen.
fn invertible(mut matrix: Affine3A) -> Option<Affine3A> {
    for axis in 0..3 {
        let [own, next, last] = [0, 1, 2].map(|step| Vec3::from(matrix.matrix3.col((axis + step) % 3)));
        let thickness = LEAST_THICKNESS * next.length().min(last.length());
        if own.length() < thickness {
            *matrix.matrix3.col_mut(axis) = (next.cross(last).normalize_or_zero() * thickness).into();
        }
    }
    matrix.as_daffine3().inverse().as_affine3a().is_finite().then_some(matrix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flattened_mesh_is_kept_and_one_that_is_a_line_is_not() {
        let flattened = invertible(Affine3A::from_scale(Vec3::new(10.0, 0.0, 10.0))).unwrap();
        assert!(flattened.transform_point3(Vec3::ONE).abs_diff_eq(Vec3::new(10.0, 0.0, 10.0), 1e-3));
        assert!(flattened.matrix3.determinant() > 0.0);
        assert!(invertible(Affine3A::from_scale(Vec3::X)).is_none());
    }
}
