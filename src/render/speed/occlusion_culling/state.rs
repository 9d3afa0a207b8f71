//! What occlusion culling keeps from frame to frame.

use std::{mem, rc::Rc};

use ash::vk::{self, BufferUsageFlags as Usage};
use glam::Mat4;

use super::{
    pass::{LatePhase, OcclusionPass},
    pyramid::Pyramid,
    schedule::{self, Schedule},
    shells::{self, SHELL_COUNT},
};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Device, FRAMES_IN_FLIGHT, Owned, Resource, access},
    render::{
        core::world::RenderScene,
        frame::{
            Counters,
            targets::{TargetDesc, Targets},
        },
        resources::{
            bindings::occlusion_set,
            pipelines::{Layouts, Pipelines},
            shader_types,
            upload::Uploads,
        },
        speed::culling::{Culling, Estimate, Round},
    },
    scene::camera_view::CameraView,
};

/// The state of occlusion culling for one scene.
#[derive(Default)]
pub struct Occlusion {
    schedule: Schedule,
    /// They are made for the first frame that needs them.
    resources: Option<Resources>,
    /// Whether any frame of the scene has been submitted.
    has_drawn: bool,
}

pub struct FrameInputs<'a> {
    pub slot: usize,
    pub view_projection: Mat4,
    /// The camera's place among the frame's views.
    pub camera_view: usize,
    pub late_phases: usize,
    pub camera: &'a CameraView,
    pub world: &'a RenderScene,
}

struct Resources {
    /// A mask for each run, with a bit for each instance that was hidden in the last frame.
    hidden: Rc<Buffer>,
    run_count: usize,
    pyramid: Pyramid,
    sampler: Owned<vk::Sampler>,
    sets: DescriptorSets,
    slots: Vec<Slot>,
}

struct Slot {
    uniforms: Buffer,
    hidden_read_back: Buffer,
    camera_view: usize,
    /// How far each of the frame's late phases reaches.
    distances: Vec<f32>,
    /// Whether a frame with occlusion culling has yet to be counted.
    is_under_way: bool,
}

impl Occlusion {
    /// How many times the next frame should run the occlusion pass. `estimate` is called only in a scene's first frame.
    pub fn late_phases_due(&self, target: &TargetDesc, estimate: impl FnOnce() -> Estimate) -> usize {
        if !self.has_drawn && schedule::is_worth_shells(estimate().triangles, target.sample_count()) {
            return SHELL_COUNT;
        }
        usize::from(self.schedule.is_due())
    }

    /// Fills the slot's descriptor set. Returns the old pyramid if the targets have changed.
    pub fn prepare(
        &mut self,
        frame: FrameInputs,
        targets: &Targets,
        culling: &Culling,
        layouts: &Layouts,
        uploads: &mut Uploads,
    ) -> Result<Option<Pyramid>> {
        let is_in_shells = frame.late_phases > 1;
        let opaque_runs = culling.tables.runs_before(frame.world.opaque_batches().len());
        let runs_hidden_at_first = if is_in_shells { opaque_runs.len() } else { 0 };
        let resources = match &mut self.resources {
            Some(resources) => resources,
            empty => empty.insert(Resources::new(targets, culling, runs_hidden_at_first, layouts, uploads)?),
        };
        let mut old_pyramid = None;
        if resources.pyramid.source != targets.desc {
            let pyramid = Pyramid::new(&layouts.device, targets.desc)?;
            old_pyramid = Some(mem::replace(&mut resources.pyramid, pyramid));
        }

        let is_float = targets.depth.desc.format == vk::Format::D32_SFLOAT;
        let uniforms = shader_types::Occlusion {
            view_projection: frame.view_projection,
            levels: resources.pyramid.levels,
            picture_size: [targets.desc.extent.width, targets.desc.extent.height],
            camera_view: frame.camera_view as u32,
            depth_step: if is_float { 0.0 } else { 1.0 / f32::from(u16::MAX) },
        };
        let slot = &mut resources.slots[frame.slot];
        slot.uniforms.write(0, &[uniforms]);
        slot.camera_view = frame.camera_view;
        slot.distances = if is_in_shells {
            shells::shell_distances(frame.camera, frame.world.tight_bounds())
        } else {
            vec![f32::MAX]
        };
        let descriptors = [
            (occlusion_set::UNIFORMS, Resource::Buffer(&slot.uniforms)),
            (occlusion_set::PYRAMID, Resource::Buffer(&resources.pyramid.buffer)),
            (occlusion_set::HIDDEN, Resource::Buffer(&resources.hidden)),
            (occlusion_set::DEPTH, Resource::Texture(*targets.depth.view, *resources.sampler)),
        ];
        resources.sets.write(frame.slot, &descriptors);
        Ok(old_pyramid)
    }

    /// The pass of a frame that has been prepared.
    pub fn pass<'a>(
        &'a self,
        slot: usize,
        pipelines: &'a Pipelines,
        world: &RenderScene,
        culling: &Culling,
    ) -> Option<OcclusionPass<'a>> {
        let resources = self.resources.as_ref()?;
        let opaque_runs = culling.tables.runs_before(world.opaque_batches().len());
        let Slot { camera_view, distances, .. } = &resources.slots[slot];
        let mut late_phases = Vec::new();
        for (number, &max_distance) in (1..).zip(distances) {
            let round = Round::camera_again(*camera_view, opaque_runs.clone(), number, number == distances.len());
            late_phases.push(LatePhase { round, max_distance });
        }
        Some(OcclusionPass {
            pipelines,
            set: resources.sets.get(slot),
            pyramid: &resources.pyramid,
            hidden: &resources.hidden,
            hidden_read_back: &resources.slots[slot].hidden_read_back,
            late_phases,
        })
    }

    pub fn note_submitted(&mut self, slot: usize) {
        if let Some(resources) = &mut self.resources {
            resources.slots[slot].is_under_way = true;
        }
        if !mem::replace(&mut self.has_drawn, true) {
            self.schedule.note_drawn_in_shells();
        }
    }

    /// Notes that a frame which could have used occlusion culling was drawn without it.
    pub fn note_passed_over(&mut self) {
        self.has_drawn = true;
        self.schedule.note_passed_over();
    }

    /// Counts what the slot's frame found hidden. That frame has finished.
    pub fn finish_report(&mut self, slot: usize, counters: &mut Counters) {
        match &mut self.resources {
            Some(resources) if resources.slots[slot].is_under_way => {
                resources.slots[slot].is_under_way = false;
                let masks = resources.slots[slot].hidden_read_back.read::<u32>(resources.run_count);
                counters.instances_occluded = masks.iter().map(|mask| u64::from(mask.count_ones())).sum();
                self.schedule.learn_from_culled_frame(counters, resources.pyramid.source.sample_count());
            }
            _ => self.schedule.learn_from_plain_frame(counters),
        }
    }
}

impl Resources {
    fn new(
        targets: &Targets,
        culling: &Culling,
        runs_hidden_at_first: usize,
        layouts: &Layouts,
        uploads: &mut Uploads,
    ) -> Result<Self> {
        let device = &layouts.device;
        let run_count = culling.tables.runs.len();
        let mut masks = vec![0_u32; run_count];
        masks[..runs_hidden_at_first].fill(u32::MAX);
        let usage = Usage::STORAGE_BUFFER | Usage::TRANSFER_SRC;
        let hidden = uploads.buffer("hidden instances", &masks, usage, access::COMPUTE_UPDATE)?;
        // SAFETY: the default sampler filters nothing, which every format allows.
        let sampler = unsafe { device.create_sampler(&vk::SamplerCreateInfo::default(), None) };
        Ok(Self {
            sampler: Owned::new(device, "depth sampler", sampler)?,
            slots: (0..FRAMES_IN_FLIGHT).map(|slot| Slot::new(device, slot, hidden.size)).collect::<Result<_>>()?,
            hidden,
            run_count,
            pyramid: Pyramid::new(device, targets.desc)?,
            sets: DescriptorSets::new(layouts.of_set(occlusion_set::SET), "occlusion set", FRAMES_IN_FLIGHT)?,
        })
    }
}

impl Slot {
    fn new(device: &Rc<Device>, slot: usize, hidden_size: u64) -> Result<Self> {
        let uniforms_name = format!("occlusion uniforms {slot}");
        let uniforms_size = size_of::<shader_types::Occlusion>() as u64;
        Ok(Self {
            uniforms: Buffer::for_writing(device, &uniforms_name, uniforms_size, Usage::UNIFORM_BUFFER)?,
            hidden_read_back: Buffer::for_reading(device, &format!("hidden instances read back {slot}"), hidden_size)?,
            camera_view: 0,
            distances: Vec::new(),
            is_under_way: false,
        })
    }
}
