//! Transparent instances. Each must be drawn after all that lies behind it, so the CPU culls and sorts them.

use std::ops::Range;

use ash::vk::{self, CullModeFlags};
use glam::{Affine3A, Vec3};

use super::draws::draw_state;
use crate::{
    Result,
    gpu::{Commands, Pipeline},
    render::{
        core::{
            cull_view::CullView,
            feature::{Feature, Features},
            frame::Frame,
            world::RenderScene,
        },
        frame::Counters,
        resources::{
            Binder, BufferRing, DrawState, backdrop_set,
            shader_types::{self, DrawCommand, Instance},
        },
    },
    scene::bounds::{Aabb, Sphere},
};

#[derive(Default)]
pub struct Transparent {
    pub far_to_near: Vec<SortedInstance>,
    /// There is one group, unless a feature has split the instances, to put its own passes between them.
    groups: Vec<Group>,
    instances: BufferRing,
}

pub struct SortedInstance {
    /// The instance's depth along the camera's axis.
    depth: f32,
    batch: usize,
    lod: usize,
    instance: Instance,
    pub bounds: Aabb,
    pub is_glass: bool,
}

struct Group {
    draws: Vec<TransparentDraw>,
    /// It takes the place of [`Frame::no_backdrop`].
    backdrop: Option<vk::DescriptorSet>,
}

struct TransparentDraw {
    batch: usize,
    command: DrawCommand,
    /// The draw is recorded once with each of these modes. So a double-sided instance's far side is drawn before its
    /// near side.
    cull_modes: &'static [CullModeFlags],
}

impl Feature for Transparent {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        self.far_to_near = visible_instances(frame.world, &frame.cull_view, frame.desc.camera.forward());
        self.far_to_near.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        self.split(frame.world, &[]);
        let instances = Vec::from_iter(self.far_to_near.iter().map(|sorted| sorted.instance));
        self.instances
            .at(frame.device(), frame.slot, "transparent instances", vk::BufferUsageFlags::VERTEX_BUFFER)?
            .fill(&instances)
    }

    fn note_submitted(&mut self, frame: &mut Frame) {
        self.add_to(&mut frame.counters, frame.world);
    }
}

impl Transparent {
    /// Begins a new group at each of these places in `far_to_near`. Each has a backdrop of its own.
    pub fn split(&mut self, world: &RenderScene, later_groups: &[(usize, vk::DescriptorSet)]) {
        self.groups.clear();
        let (mut start, mut backdrop) = (0, None);
        for &(next_start, next_backdrop) in later_groups {
            self.groups.push(Group { draws: self.draws_of(start..next_start, world), backdrop });
            (start, backdrop) = (next_start, Some(next_backdrop));
        }
        self.groups.push(Group { draws: self.draws_of(start..self.far_to_near.len(), world), backdrop });
    }

    fn draws_of(&self, places: Range<usize>, world: &RenderScene) -> Vec<TransparentDraw> {
        let mut draws = Vec::<TransparentDraw>::new();
        let mut last_mesh = None;
        for place in places {
            let SortedInstance { batch, lod, .. } = self.far_to_near[place];
            let is_double_sided = world.material(&world.batches[batch]).constants.double_sided;
            // One draw keeps its instances in order, so neighbours in the list can share a draw. That is not possible
            // if each of them needs two draws.
            let shares_draw = last_mesh.replace((batch, lod)) == Some((batch, lod)) && !is_double_sided;
            if let Some(last) = draws.last_mut().filter(|_| shares_draw) {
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
                ..DrawCommand::default()
            };
            let cull_modes: &[_] =
                if is_double_sided { &[CullModeFlags::FRONT, CullModeFlags::BACK] } else { &[CullModeFlags::BACK] };
            draws.push(TransparentDraw { batch, command, cull_modes });
        }
        draws
    }

    /// Counts all that a frame draws of these instances.
    pub fn add_to(&self, counters: &mut Counters, world: &RenderScene) {
        for draw in self.groups.iter().flat_map(|group| &group.draws) {
            let has_opaque_parts = world.material(&world.batches[draw.batch]).constants.may_have_opaque_parts;
            let passes = if has_opaque_parts { 2 } else { 1 };
            for _ in 0..passes * draw.cull_modes.len() {
                counters.count_draw(&draw.command);
            }
        }
    }

    /// Instances are sorted, but their triangles are not. So the opaque parts of transparent objects must write their
    /// depth before anything is blended.
    pub(super) fn draw_opaque_parts(&self, commands: &Commands, frame: &Frame, pipelines: &[Option<Pipeline>]) {
        for group in self.groups.iter().rev() {
            self.draw(commands, frame, "opaque parts", group.draws.iter().rev(), None, pipelines);
        }
    }

    pub(super) fn draw_group(&self, commands: &Commands, frame: &Frame, group: usize, pipelines: &[Option<Pipeline>]) {
        let Group { draws, backdrop } = &self.groups[group];
        self.draw(commands, frame, "transparent", draws.iter(), *backdrop, pipelines);
    }

    fn draw<'a>(
        &self,
        commands: &Commands,
        frame: &Frame,
        label: &str,
        draws: impl Iterator<Item = &'a TransparentDraw>,
        backdrop: Option<vk::DescriptorSet>,
        pipelines: &[Option<Pipeline>],
    ) {
        let (device, cmd) = (commands.device, commands.raw);
        let Some(instances) = self.instances.get(frame.slot) else { return };
        let mut binder = Binder::new(commands);
        for draw in draws {
            let batch = &frame.world.batches[draw.batch];
            let Some(pipeline) = pipelines[batch.surface] else { continue };
            let DrawCommand { index_count, instance_count, first_index, vertex_offset, first_instance, .. } =
                draw.command;
            commands.label(format_args!("{}, {label}", batch.label), || {
                for &cull_mode in draw.cull_modes {
                    let mut state = DrawState { cull_mode, ..draw_state(frame, batch, pipeline, instances.raw()) };
                    state.sets[backdrop_set::SET.number as usize] = backdrop.unwrap_or(frame.no_backdrop);
                    binder.bind(state);
                    // SAFETY: the batch's state is bound, and the indices and the instances lie within their buffers.
                    unsafe {
                        device.cmd_draw_indexed(
                            cmd,
                            index_count,
                            instance_count,
                            first_index,
                            vertex_offset,
                            first_instance,
                        );
                    }
                }
            });
        }
    }
}

/// Culls and chooses levels of detail on the CPU, as `shaders/speed/culling/run.glsl` does for opaque instances.
fn visible_instances(world: &RenderScene, view: &CullView, forward: Vec3) -> Vec<SortedInstance> {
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
                visible.push(SortedInstance { depth, batch: group.batch, lod, instance, bounds, is_glass });
            }
        }
    }
    visible
}
