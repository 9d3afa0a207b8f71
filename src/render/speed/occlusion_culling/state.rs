//! The buffers that occlusion culling keeps from frame to frame.

use std::{mem, rc::Rc};

use ash::vk::{self, BufferUsageFlags as Usage};

use super::{
    pyramid::Pyramid,
    shader_types::{Occlusion, occlusion_set},
};
use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, FRAMES_IN_FLIGHT, Owned, Resource, access},
    render::{core::Frame, resources::BufferRing},
};

pub struct Resources {
    /// A mask for each run, with a bit for each instance that was hidden in the last frame.
    pub hidden: Rc<Buffer>,
    run_count: usize,
    pub pyramid: Pyramid,
    sampler: Owned<vk::Sampler>,
    pub sets: DescriptorSets,
    uniforms: BufferRing,
    /// A copy of `hidden` for each frame in flight.
    pub read_backs: Vec<Buffer>,
}

impl Resources {
    pub fn new(frame: &mut Frame, run_count: usize, runs_hidden_at_first: usize) -> Result<Self> {
        let device = frame.device();
        let mut masks = vec![0_u32; run_count];
        masks[..runs_hidden_at_first].fill(u32::MAX);
        let usage = Usage::STORAGE_BUFFER | Usage::TRANSFER_SRC;
        let hidden = frame.uploads.buffer("hidden instances", &masks, usage, access::COMPUTE_UPDATE)?;
        let read_back = |slot| Buffer::for_reading(device, &format!("hidden instances read back {slot}"), hidden.size);
        // SAFETY: the default sampler filters nothing, which every format allows.
        let sampler = unsafe { device.create_sampler(&vk::SamplerCreateInfo::default(), None) };
        Ok(Self {
            sampler: Owned::new(device, "depth sampler", sampler)?,
            read_backs: (0..FRAMES_IN_FLIGHT).map(read_back).collect::<Result<_>>()?,
            hidden,
            run_count,
            pyramid: Pyramid::new(device, frame.desc.target)?,
            sets: frame.layouts.allocate(occlusion_set::SET, "occlusion culling set", FRAMES_IN_FLIGHT)?,
            uniforms: BufferRing::default(),
        })
    }

    /// Fills the frame's descriptor set.
    pub fn write(&mut self, frame: &mut Frame) -> Result<()> {
        let target = frame.desc.target;
        if self.pyramid.source != target {
            let pyramid = Pyramid::new(frame.device(), target)?;
            frame.retire(mem::replace(&mut self.pyramid, pyramid));
        }
        let depth = &frame.targets.depth;
        let uniforms = Occlusion {
            view_projection: frame.desc.view_projection(),
            levels: self.pyramid.levels,
            picture_size: [target.extent.width, target.extent.height],
            camera_view: frame.earlier_views.len() as u32,
            depth_step: if depth.desc.format == vk::Format::D32_SFLOAT { 0.0 } else { 1.0 / f32::from(u16::MAX) },
        };
        let buffer =
            self.uniforms.at(frame.device(), frame.slot, "occlusion culling uniforms", Usage::UNIFORM_BUFFER)?;
        buffer.fill(&[uniforms])?;
        let descriptors = [
            (occlusion_set::UNIFORMS, Resource::Buffer(buffer)),
            (occlusion_set::PYRAMID, Resource::Buffer(&self.pyramid.buffer)),
            (occlusion_set::HIDDEN, Resource::Buffer(&self.hidden)),
            (occlusion_set::DEPTH, Resource::Texture(*depth.view, *self.sampler)),
        ];
        self.sets.write(frame.slot, &descriptors);
        Ok(())
    }

    /// How many instances the slot's frame found hidden. That frame has finished.
    pub fn count_hidden(&self, slot: usize) -> u64 {
        self.read_backs[slot].read::<u32>(self.run_count).iter().map(|mask| u64::from(mask.count_ones())).sum()
    }
}
