//! One frame, while the features prepare it and state their passes.

use std::{any::Any, rc::Rc};

use ash::vk;
use bytemuck::Pod;

use super::{cull_view::CullView, frame_desc::FrameDesc, lights::Lights, world::RenderScene};
use crate::{
    Result,
    gpu::{Binding, Buffer, DescriptorSets, Device, Resource, Submissions},
    render::{
        frame::{Counters, Stopwatch, Targets},
        resources::{AssetCache, BufferRing, Filtering, FixedImages, Layouts, Uploads, shader_types},
    },
};

pub struct Frame<'a> {
    pub desc: FrameDesc<'a>,
    /// Which of the frames in flight this is. The last frame in this slot has finished.
    pub slot: usize,
    pub targets: Rc<Targets>,
    /// The world and the lights stand where they are at the shot's time.
    pub world: &'a RenderScene,
    pub lights: &'a mut Lights,
    /// It rises whenever the scene or the shaders are replaced.
    pub scene_version: u64,
    pub assets: &'a AssetCache,
    pub filtering: Filtering,
    /// What the camera can see.
    pub cull_view: CullView,
    /// The views that are drawn before the camera's, such as those of shadow maps.
    pub earlier_views: Vec<CullView>,

    /// There is a set for each slot. Each feature writes its own bindings, and its own fields of the uniforms.
    pub frame_sets: &'a DescriptorSets,
    pub uniforms: shader_types::Frame,
    /// The last set of a layered material, for the draws that show nothing through it.
    pub no_backdrop: vk::DescriptorSet,

    pub layouts: &'a Layouts,
    pub fixed_images: &'a FixedImages,
    pub uploads: &'a mut Uploads,
    pub retired: &'a mut Vec<Box<dyn Any>>,
    /// The work of the passes that draw no meshes, in units of one light at one pixel.
    pub other_work: u64,
    pub submissions: Submissions,
    pub counters: Counters,
    pub stopwatch: &'a mut Stopwatch,
}

impl<'a> Frame<'a> {
    pub fn device(&self) -> &'a Rc<Device> {
        &self.layouts.device
    }

    /// The frame's descriptor set, which is set 0 of the lit pass.
    pub fn set(&self) -> vk::DescriptorSet {
        self.frame_sets.get(self.slot)
    }

    pub fn write_set(&self, descriptors: &[(Binding, Resource)]) {
        self.frame_sets.write(self.slot, descriptors);
    }

    /// Fills this frame's copy of `ring`, and points a binding of the frame's set at it.
    pub fn bind_buffer<'b, T: Pod>(
        &self,
        binding: Binding,
        name: &str,
        ring: &'b mut BufferRing,
        items: &[T],
    ) -> Result<&'b Buffer> {
        let mut usage = vk::BufferUsageFlags::UNIFORM_BUFFER;
        if binding.kind == vk::DescriptorType::STORAGE_BUFFER {
            usage |= vk::BufferUsageFlags::STORAGE_BUFFER | self.device().physical.texel_view_usage();
        }
        let buffer = ring.at(self.device(), self.slot, name, usage)?;
        buffer.fill(items)?;
        self.write_set(&[(binding, Resource::Buffer(buffer))]);
        Ok(buffer)
    }

    /// Keeps `object` until this frame and all earlier frames have finished.
    pub fn retire(&mut self, object: impl Any) {
        self.retired.push(Box::new(object));
    }
}
