//! Estimates the work of a frame, of a pixel and of an instance.

use glam::Vec3;

use super::limit::{WORK_PER_LOOKUP, WORK_PER_RECT_LIGHT, WORK_PER_SOFT_SHADOW, WORK_PER_TRIANGLE};
use crate::{
    render::{
        core::{Batch, CullView, Features, Frame, FrameDesc, InstanceGroup, Lights, RenderScene, Transparent, find},
        frame::Counters,
        speed::{
            culling::{Culling, Tables},
            fast_lights::FastLights,
        },
    },
    scene::bounds::{Frustum, Sphere},
};

/// What a frame is about to draw.
pub struct Workload<'a> {
    /// The shadow maps that it draws, and the camera.
    pub view_count: usize,
    pub cull_view: &'a CullView,
    /// The whole picture's frustum. A vertex outside it has no cluster, and gets every light.
    pub frustum: Frustum,
    pub desc: &'a FrameDesc<'a>,
    pub world: &'a RenderScene,
    pub tables: &'a Tables,
    lights: &'a Lights,
    lists: &'a FastLights,
    rect_light_count: u32,
    transparent: &'a Transparent,
}

/// The work of lighting one point.
#[derive(Clone, Copy)]
pub struct PointWork {
    pub on_screen: u64,
    pub off_screen: u64,
}

impl<'a> Workload<'a> {
    /// The lights, the transparent instances and the cull pass must have been prepared.
    pub fn new(frame: &'a Frame, features: &'a Features) -> Self {
        Self {
            view_count: frame.earlier_views.len() + 1,
            cull_view: &frame.cull_view,
            frustum: Frustum::new(frame.desc.camera.view_projection()),
            desc: &frame.desc,
            world: frame.world,
            tables: find::<Culling>(features).tables(),
            lights: frame.lights,
            lists: find(features),
            rect_light_count: frame.uniforms.rect_light_count,
            transparent: find(features),
        }
    }

    /// All the frame's work. If a rough upper bound is under `limit`, that bound is returned, since a closer estimate
    /// takes time.
    pub fn total(&self, limit: u64) -> u64 {
        let every_light = self.lights.packed.len() as u64 + self.area_light_work();
        let pixels = self.desc.target.pixel_count() as u64;
        let triangles = if self.uses_lods() { self.world.coarsest_triangles } else { self.world.triangles };
        let triangle_work = self.view_count as u64 * triangles * WORK_PER_TRIANGLE;
        let lights_vertices = self.world.batches.iter().any(|batch| self.is_lit_per_vertex(batch));
        // A double-sided material lights each vertex twice.
        let lit_vertices = if lights_vertices { 2 * self.world.triangles } else { 0 };
        let bound = triangle_work.saturating_add((pixels + lit_vertices).saturating_mul(every_light));
        if bound <= limit {
            return bound;
        }

        let point = self.point_work();
        let mut work = triangle_work + pixels * self.pixel_work(point);
        for batch in &self.world.batches {
            work += self.batch_light_work(batch, point);
        }
        work
    }

    /// About the most work that shading one pixel takes, with its maps and its environment.
    pub fn shading_work(&self) -> u64 {
        let maps = self.world.opaque_batches().iter().map(|batch| self.world.material(batch).constants.maps.count());
        let environment_maps = if self.desc.constants.frame.environment { 3 } else { 0 };
        let lookups = maps.max().unwrap_or(0) + environment_maps + self.lights.casters.len() as u32;
        self.point_work().on_screen + WORK_PER_LOOKUP * u64::from(lookups)
    }

    pub(super) fn point_work(&self) -> PointWork {
        let with_shadows = |lights: u32| u64::from(lights) + self.area_light_work();
        PointWork {
            on_screen: with_shadows(self.lists.most_on_screen()),
            off_screen: with_shadows(self.lists.off_screen()),
        }
    }

    /// The work of the soft shadows and of the rectangular lights.
    fn area_light_work(&self) -> u64 {
        let soft_shadows =
            self.lights.casters.iter().filter(|caster| self.lights.all[caster.light].radius > 0.0).count();
        WORK_PER_SOFT_SHADOW * soft_shadows as u64 + WORK_PER_RECT_LIGHT * u64::from(self.rect_light_count)
    }

    pub(super) fn pixel_work(&self, point: PointWork) -> u64 {
        let lights_no_pixel = self.world.batches.iter().all(|batch| self.is_lit_per_vertex(batch));
        if lights_no_pixel { 1 } else { point.on_screen.max(1) }
    }

    pub(super) fn is_lit_per_vertex(&self, batch: &Batch) -> bool {
        self.desc.is_lit_per_vertex(self.world.constants(batch))
    }

    fn uses_lods(&self) -> bool {
        self.cull_view.error_slope > 0.0
    }

    /// Only the coarsest level of detail is counted. The finer levels add only about one triangle for each pixel
    /// of the picture.
    pub(super) fn triangles(&self, batch: &Batch) -> u64 {
        if self.uses_lods() { batch.mesh.coarsest_triangles() } else { batch.mesh.finest_triangles() }
    }

    /// The work of lighting the vertices of the instance at `center`. A mesh has up to about one vertex for each
    /// triangle.
    pub(super) fn vertex_light_work(&self, group: &InstanceGroup, center: Vec3, point: PointWork) -> u64 {
        let sphere = Sphere { center, ..group.sphere };
        if !self.cull_view.frustum.touches(sphere) {
            return 0;
        }
        let batch = &self.world.batches[group.batch];
        let lod = self.cull_view.select_lod(&batch.mesh, group, center);
        if !self.cull_view.draws(batch, group, lod) {
            return 0;
        }
        let vertex_work = if self.frustum.holds(sphere) { point.on_screen } else { point.off_screen };
        u64::from(batch.mesh.draws[lod].index_count / 3) * self.sides(batch) * vertex_work
    }

    fn sides(&self, batch: &Batch) -> u64 {
        if self.world.material(batch).constants.double_sided { 2 } else { 1 }
    }

    pub(super) fn transparent_triangles(&self) -> u64 {
        let mut counters = Counters::default();
        self.transparent.add_to(&mut counters, self.world);
        counters.triangles
    }

    /// The transparent instances are sorted, so they cannot be shared out among rounds.
    pub(super) fn transparent_work(&self, point: PointWork) -> u64 {
        let mut work = self.transparent_triangles() * WORK_PER_TRIANGLE;
        for batch in self.world.transparent_batches() {
            work += self.batch_light_work(batch, point);
        }
        work
    }

    /// The work of lighting a batch's vertices. It is 0 for a batch that is lit per fragment.
    fn batch_light_work(&self, batch: &Batch, point: PointWork) -> u64 {
        if !self.is_lit_per_vertex(batch) {
            return 0;
        }
        let mut work = 0;
        for group in &self.world.groups[batch.groups.clone()] {
            for instance in 0..group.instances() {
                work += self.vertex_light_work(group, group.sphere.center + group.offset(instance), point);
            }
        }
        work
    }
}
