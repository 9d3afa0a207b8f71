//! What occlusion culling keeps from frame to frame.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as Usage};
use glam::Mat4;

use super::{pyramid::Pyramid, schedule::Schedule};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Device, FRAMES_IN_FLIGHT, Owned, Resource},
    render::{
        Counters,
        bindings::occlusion_set,
        culling::Culling,
        resources::{pipelines::Pipelines, targets::Targets},
        shader_types::{self, DrawCommand},
        world::RenderScene,
    },
};

/// With fewer instances than this, a scene keeps the plain frame and its transient depth buffer.
const FEWEST_INSTANCES: u32 = 16;

pub fn is_possible(device: &Device, culling: &Culling, samples: vk::SampleCountFlags) -> bool {
    // lavapipe takes a pixel's centroid from the samples that passed the depth test, so what is hidden shows in its colour.
    let would_show = samples != vk::SampleCountFlags::TYPE_1 && device.physical.is_lavapipe();
    let can_sample = device.limits().sampled_image_depth_sample_counts.contains(samples);
    culling.tables.instance_count >= FEWEST_INSTANCES && can_sample && !would_show
}

/// For one scene.
#[derive(Default)]
pub struct Occlusion {
    pub schedule: Schedule,
    pub(super) buffers: Option<Buffers>,
    pub(super) pyramid: Option<Pyramid>,
}

pub(super) struct Buffers {
    pub hidden: Buffer,
    pub is_new: bool,
    pub slots: Vec<Slot>,
    pub sets: DescriptorSets,
    sampler: Owned<vk::Sampler>,
    run_count: usize,
    draw_count: usize,
}

pub(super) struct Slot {
    uniforms: Buffer,
    pub hidden_read_back: Buffer,
    pub draws_read_back: Buffer,
    /// The depth samples of a frame that is under way in two phases.
    pub pending: Option<u64>,
}

impl Occlusion {
    /// Fills the slot's descriptor set. Returns the old pyramid if the picture's size has changed.
    pub fn prepare(
        &mut self,
        (world, culling, pipelines): (&RenderScene, &Culling, &Pipelines),
        targets: &Targets,
        slot: usize,
        (view_projection, camera_view): (Mat4, usize),
    ) -> Result<Option<Pyramid>> {
        let buffers = self.buffers.take().map_or_else(|| Buffers::new(world, culling, pipelines), Ok)?;
        let (buffers, extent) = (self.buffers.insert(buffers), targets.desc.extent);
        let old = match &self.pyramid {
            Some(pyramid) if pyramid.extent == extent => None,
            _ => self.pyramid.replace(Pyramid::new(&pipelines.device, extent)?),
        };
        let pyramid = self.pyramid.as_ref().expect("it was just made");
        let is_float = targets.depth.desc.format == vk::Format::D32_SFLOAT;
        let uniforms = shader_types::Occlusion {
            view_projection,
            levels: pyramid.levels,
            picture_size: [extent.width, extent.height],
            camera_view: camera_view as u32,
            depth_step: if is_float { 0.0 } else { 1.0 / f32::from(u16::MAX) },
        };
        buffers.slots[slot].uniforms.write(0, &[uniforms]);
        let resources = [
            (occlusion_set::UNIFORMS, Resource::Buffer(&buffers.slots[slot].uniforms)),
            (occlusion_set::PYRAMID, Resource::Buffer(&pyramid.buffer)),
            (occlusion_set::HIDDEN, Resource::Buffer(&buffers.hidden)),
            (occlusion_set::DEPTH, Resource::Texture(*targets.depth.view, *buffers.sampler)),
        ];
        buffers.sets.write(slot, &resources);
        Ok(old)
    }

    /// Adds the late phase to the counters of the slot's frame, which has finished.
    pub fn finish_report(&mut self, slot: usize, counters: &mut Counters) {
        let pending = self.buffers.as_mut().and_then(|buffers| Some((buffers.slots[slot].pending.take()?, buffers)));
        let Some((depth_samples, buffers)) = pending else { return self.schedule.note_skipped(counters) };
        let Slot { hidden_read_back, draws_read_back, .. } = &buffers.slots[slot];
        draws_read_back.read::<DrawCommand>(buffers.draw_count).iter().for_each(|draw| counters.count_draw(draw));
        let masks = hidden_read_back.read::<u32>(buffers.run_count);
        counters.instances_occluded = masks.iter().map(|mask| u64::from(mask.count_ones())).sum();
        self.schedule.note_taken(counters, depth_samples);
    }
}

impl Buffers {
    fn new(world: &RenderScene, culling: &Culling, pipelines: &Pipelines) -> Result<Self> {
        let (device, run_count): (&Rc<Device>, _) = (&pipelines.device, culling.tables.runs.len());
        let (hidden_size, draws_size) = (4 * run_count as u64, (world.draw_count() * size_of::<DrawCommand>()) as u64);
        let uniforms_size = size_of::<shader_types::Occlusion>() as u64;
        let slot = |slot| {
            Ok(Slot {
                uniforms: Buffer::for_writing(
                    device,
                    &format!("occlusion uniforms {slot}"),
                    uniforms_size,
                    Usage::UNIFORM_BUFFER,
                )?,
                hidden_read_back: Buffer::for_reading(
                    device,
                    &format!("hidden instances read back {slot}"),
                    hidden_size,
                )?,
                draws_read_back: Buffer::for_reading(device, &format!("late draws read back {slot}"), draws_size)?,
                pending: None,
            })
        };
        let usage = Usage::STORAGE_BUFFER | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        // SAFETY: the default sampler filters nothing, which every format allows.
        let sampler = unsafe { device.create_sampler(&vk::SamplerCreateInfo::default(), None) };
        Ok(Self {
            sampler: Owned::new(device, "depth sampler", sampler)?,
            hidden: Buffer::on_device(device, "hidden instances", hidden_size, usage)?,
            is_new: true,
            slots: (0..FRAMES_IN_FLIGHT).map(slot).collect::<Result<_>>()?,
            sets: DescriptorSets::new(&pipelines.occlusion_set, "occlusion set", FRAMES_IN_FLIGHT)?,
            run_count,
            draw_count: world.opaque_draw_count(),
        })
    }
}
