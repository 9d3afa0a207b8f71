//! All that a ray can hit: the instances of the scene's objects, its rectangular lights, and its lights' markers.

use std::{collections::HashSet, mem, rc::Rc};

use glam::{Affine3A, Mat3, UVec3, Vec3};

use crate::{
    render::{
        core::RenderScene,
        rays::scene::{
            geometry::{Geometry, MeshKey},
            inputs::SceneInputs,
            materials::flags_of,
            shader_types::SurfaceFlags,
        },
    },
    scene::{LightKind, bounds::Aabb, marker::Marker, world_light::WorldLight},
};

/// A mesh that a scale of 0 has flattened keeps this share of its size, so that its matrix has an inverse.
const LEAST_THICKNESS: f32 = 1e-5;
/// The grid of a single instance.
const SINGLE: (UVec3, Mat3) = (UVec3::ONE, Mat3::ZERO);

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
#[derive(Clone, Copy, PartialEq)]
pub struct Placement {
    pub source: Source,
    pub mesh: MeshKey,
    pub flags: SurfaceFlags,
    pub material: usize,
    /// From the mesh to the world, for the first instance.
    pub matrix: Affine3A,
    /// For a mesh that a clip bends, the box that holds it now.
    deformed_bounds: Option<Aabb>,
    /// The counts and the steps of a group's grid. They are kept to notice when they change.
    grid: (UVec3, Mat3),
    /// The first instance's place among all the instances.
    pub first_instance: u32,
    /// It is 0 if the matrix leaves nothing that could be seen.
    pub count: u32,
}

impl Placement {
    /// It has no instances until it is placed.
    fn new(source: Source, mesh: MeshKey, flags: SurfaceFlags, material: usize) -> Self {
        Self {
            source,
            mesh,
            flags,
            material,
            matrix: Affine3A::IDENTITY,
            deformed_bounds: None,
            grid: SINGLE,
            first_instance: 0,
            count: 0,
        }
    }

    fn placed(self, matrix: Affine3A, grid: (UVec3, Mat3)) -> Self {
        match invertible(matrix) {
            Some(matrix) => Self { matrix, grid, count: grid.0.element_product(), ..self },
            None => Self { count: 0, ..self },
        }
    }

    fn posed(self, world: &RenderScene) -> Self {
        let Source::Group(group) = self.source else { return self };
        let group = &world.groups[group];
        let deformed_bounds = world.batches[group.batch].mesh_pose.as_ref().map(|pose| pose.bounds);
        Self { deformed_bounds, ..self }.placed(group.matrix, (group.count, group.steps))
    }

    /// In the mesh's space.
    pub fn mesh_bounds(&self, geometry: &Geometry) -> Aabb {
        self.deformed_bounds.unwrap_or_else(|| geometry.meshes[&self.mesh].bounds)
    }

    /// Each instance's place among all the instances, and its matrix from the mesh to the world.
    pub fn instances<'a>(&'a self, world: &'a RenderScene) -> impl Iterator<Item = (usize, Affine3A)> + 'a {
        let matrices = (0..self.count).map(|instance| match self.source {
            Source::Group(group) => Affine3A::from_translation(world.groups[group].offset(instance)) * self.matrix,
            Source::RectLight(_) | Source::Marker(_) => self.matrix,
        });
        (self.first_instance as usize..).zip(matrices)
    }
}

pub struct Placements {
    /// In the order of their instances. The objects come first, and then the lights.
    pub list: Vec<Placement>,
    objects: Objects,
}

/// What is known of the objects' placements, so that a frame need not look at those that stand still.
struct Objects {
    count: usize,
    moving: Vec<usize>,
    glowing: Vec<usize>,
    flags: HashSet<SurfaceFlags>,
}

impl Placements {
    pub fn new(inputs: &SceneInputs) -> Self {
        let (mut list, objects) = of_objects(inputs);
        list.extend(of_lights(inputs));
        let mut first_instance = 0;
        for placement in &mut list {
            placement.first_instance = first_instance;
            first_instance += placement.count;
        }
        Self { list, objects }
    }

    /// Returns the places of those that have changed, in order. If instances have come or gone, it returns `None`, and
    /// the placements must be made again.
    pub fn update(&mut self, inputs: &SceneInputs, has_new_objects: bool) -> Option<Vec<usize>> {
        let mut candidates = Vec::new();
        if has_new_objects {
            let list;
            (list, self.objects) = of_objects(inputs);
            candidates.extend(list.into_iter().enumerate());
        } else {
            candidates.extend(self.objects.moving.iter().map(|&place| (place, self.list[place].posed(inputs.world))));
        }
        let lights = of_lights(inputs);
        if self.objects.count + lights.len() != self.list.len() {
            return None;
        }
        candidates.extend((self.objects.count..).zip(lights));

        let mut changed = Vec::new();
        for (place, candidate) in candidates {
            let old = &mut self.list[place];
            let new = Placement { first_instance: old.first_instance, ..candidate };
            if new.count != old.count {
                return None;
            }
            if mem::replace(old, new) != new {
                changed.push(place);
            }
        }
        Some(changed)
    }

    /// The places of those that give light, in order.
    pub fn glowing(&self) -> impl Iterator<Item = usize> {
        let of_lights = (self.objects.count..self.list.len()).filter(|&place| self.list[place].flags.glows());
        self.objects.glowing.iter().copied().chain(of_lights)
    }

    /// Each kind of surface, at least once.
    pub fn flags(&self) -> impl Iterator<Item = SurfaceFlags> {
        let of_lights = self.list[self.objects.count..].iter().map(|placement| placement.flags);
        self.objects.flags.iter().copied().chain(of_lights)
    }

    pub fn instance_count(&self) -> u32 {
        self.list.last().map_or(0, |last| last.first_instance + last.count)
    }

    pub fn source_of(&self, instance: u32) -> Source {
        self.list[self.list.partition_point(|placement| placement.first_instance <= instance) - 1].source
    }
}

fn of_objects(SceneInputs { world, camera_only, .. }: &SceneInputs) -> (Vec<Placement>, Objects) {
    let (mut list, mut moving, mut glowing, mut all_flags) = (Vec::new(), Vec::new(), Vec::new(), HashSet::new());
    for batch in world.batches.iter().filter(|batch| !batch.mesh.is_chunk()) {
        let mesh = MeshKey::OfObject(Rc::as_ptr(&batch.mesh));
        let mut flags = flags_of(&world.material(batch).material, world.constants(batch));
        flags.set(SurfaceFlags::IS_CAMERA_ONLY, camera_only.holds(batch));
        all_flags.insert(flags);
        for group in batch.groups.clone() {
            if batch.moving_groups.contains(&group) {
                moving.push(list.len());
            }
            if flags.glows() {
                glowing.push(list.len());
            }
            list.push(Placement::new(Source::Group(group), mesh, flags, batch.material).posed(world));
        }
    }
    let objects = Objects { count: list.len(), moving, glowing, flags: all_flags };
    (list, objects)
}

fn of_lights(SceneInputs { scene, lights, .. }: &SceneInputs) -> Vec<Placement> {
    let mut list = Vec::new();
    for (index, light) in lights.iter().enumerate() {
        if light.kind == LightKind::Rect {
            // Its back is seen too, and is black.
            let flags = SurfaceFlags::IS_RECT_LIGHT | SurfaceFlags::IS_DOUBLE_SIDED;
            let rectangle = Placement::new(Source::RectLight(index), MeshKey::Rectangle, flags, 0);
            list.push(rectangle.placed(rectangle_matrix(light), SINGLE));
        }
        if let Some((shape, marker)) = Marker::of(scene, light) {
            let flags = SurfaceFlags::IS_MARKER | SurfaceFlags::IS_CAMERA_ONLY;
            list.push(
                Placement::new(Source::Marker(index), MeshKey::Marker(shape), flags, 0).placed(marker.matrix(), SINGLE),
            );
        }
    }
    list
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
