//! Transparent instances, and glass. Each must be drawn after all that lies behind it, so the CPU culls and sorts
//! them instead of the cull pass.

use ash::vk::CullModeFlags;
use glam::{Affine3A, Vec3};

use crate::{
    Result,
    gpu::Buffer,
    render::{
        core::world::RenderScene,
        effects::glass::{self, ScreenArea},
        frame::Counters,
        resources::shader_types::{self, DrawCommand, Instance},
        speed::culling::CullView,
    },
    scene::{
        bounds::{Aabb, Sphere},
        camera_view::CameraView,
    },
};

pub struct TransparentDraws {
    pub back_to_front: Vec<TransparentDraw>,
}

pub struct TransparentDraw {
    pub batch: usize,
    lod: usize,
    may_have_opaque_parts: bool,
    pub command: DrawCommand,
    /// The last backdrop that is copied before this draw. It is `None` for the draws that come before all glass.
    pub backdrop: Option<usize>,
    /// The draw is recorded once with each of these modes. So a double-sided instance's far side is drawn before its
    /// near side.
    pub cull_modes: &'static [CullModeFlags],
}

struct Visible {
    /// The instance's depth along the camera's axis.
    depth: f32,
    batch: usize,
    lod: usize,
    instance: Instance,
    bounds: Aabb,
    is_glass: bool,
}

impl TransparentDraws {
    /// Fills `buffer` with the visible instances, farthest first.
    pub fn sorted(
        world: &RenderScene,
        view: &CullView,
        camera: &CameraView,
        most_backdrops: usize,
        buffer: &mut Buffer,
    ) -> Result<Self> {
        let mut visible = visible_instances(world, view, camera.forward());
        visible.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        buffer.fill(&Vec::from_iter(visible.iter().map(|visible| visible.instance)))?;

        let mut backdrops = Vec::new();
        if world.has_glass() {
            let view_projection = camera.view_projection();
            let areas = visible.iter().map(|one| (ScreenArea::around(one.bounds, view_projection), one.is_glass));
            backdrops = glass::backdrop_numbers(areas, most_backdrops);
        }

        let mut draws = Vec::<TransparentDraw>::new();
        for (place, &Visible { batch, lod, .. }) in visible.iter().enumerate() {
            let material = world.material(&world.batches[batch]).constants;
            let is_double_sided = material.double_sided;
            let backdrop = backdrops.get(place).copied().flatten();
            // One draw keeps its instances in order, so neighbours in the list can share a draw. That is not possible
            // if each of them needs two draws.
            if let Some(last) = draws.last_mut()
                && last.batch == batch
                && last.lod == lod
                && last.backdrop == backdrop
                && !is_double_sided
            {
                last.command.instance_count += 1;
                continue;
            }
            let level = world.batches[batch].mesh.draws[lod];
            let command = DrawCommand {
                index_count: level.index_count,
                instance_count: 1,
                first_index: level.first_index,
                vertex_offset: level.vertex_offset,
                first_instance: place as u32,
                draw_count: 1,
                is_chunk: 0,
            };
            let cull_modes: &[_] =
                if is_double_sided { &[CullModeFlags::FRONT, CullModeFlags::BACK] } else { &[CullModeFlags::BACK] };
            draws.push(TransparentDraw {
                batch,
                lod,
                may_have_opaque_parts: material.may_have_opaque_parts,
                command,
                backdrop,
                cull_modes,
            });
        }
        Ok(Self { back_to_front: draws })
    }

    pub fn backdrop_count(&self) -> usize {
        self.back_to_front.last().and_then(|nearest| nearest.backdrop).map_or(0, |number| number + 1)
    }

    pub fn add_to(&self, counters: &mut Counters) {
        for draw in &self.back_to_front {
            for _ in 0..draw.repeats() {
                counters.count_draw(&draw.command);
            }
        }
    }
}

impl TransparentDraw {
    /// How many times a frame draws it.
    fn repeats(&self) -> u64 {
        let passes = if self.may_have_opaque_parts { 2 } else { 1 };
        passes * self.cull_modes.len() as u64
    }

    pub fn triangles(&self) -> u64 {
        self.repeats() * u64::from(self.command.instance_count) * u64::from(self.command.index_count / 3)
    }
}

/// Culls and chooses levels of detail on the CPU, as `shaders/speed/culling/run.glsl` does for opaque instances.
fn visible_instances(world: &RenderScene, view: &CullView, forward: Vec3) -> Vec<Visible> {
    let mut visible = Vec::new();
    for batch in world.transparent_batches() {
        let is_glass = world.material(batch).constants.glass;
        for group_index in batch.groups.clone() {
            let group = &world.groups[group_index];
            let first_transform = group.instance_transform(batch.matrix_goes_to());
            for index in 0..group.instances() {
                let offset = group.offset(index);
                let sphere = Sphere { center: group.sphere.center + offset, ..group.sphere };
                if !view.frustum.touches(sphere) {
                    continue;
                }
                let lod = view.select_lod(&batch.mesh, group, sphere.center);
                let instance = Instance {
                    transform: shader_types::rows(Affine3A::from_translation(offset) * first_transform),
                    instance_id: [group_index as u32, index, lod as u32, 0],
                };
                let mut depth = forward.dot(sphere.center);
                if is_glass {
                    // It is sorted by the depth of its near side, so that it is drawn after anything that is inside it.
                    depth -= forward.abs().dot(group.half_size);
                }
                let bounds = Aabb { min: sphere.center - group.half_size, max: sphere.center + group.half_size };
                visible.push(Visible { depth, batch: group.batch, lod, instance, bounds, is_glass });
            }
        }
    }
    visible
}
