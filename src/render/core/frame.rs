//! One frame, while the features prepare it and state their passes.

use std::{any::Any, rc::Rc};

use ash::vk;
use bytemuck::Pod;

use super::{cull_view::CullView, frame_desc::FrameDesc, lights::Lights, world::RenderScene};
use crate::{
    Result,
    gpu::{Binding, DescriptorSets, Device, Resource, Submissions},
    render::{
        frame::{Counters, Stopwatch, targets::Targets},
        resources::{
            asset_cache::AssetCache, buffer_ring::BufferRing, fixed_images::FixedImages, pipelines::Layouts,
            shader_types, texture::Filtering, upload::Uploads,
        },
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
    pub camera_view: CullView,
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
    pub submissions: Submissions,
    pub counters: Counters,
    pub stopwatch: Stopwatch,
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

    /// Fills this frame's copy of `buffer`, and points a binding of the frame's set at it.
    pub fn bind_buffer<T: Pod>(&self, binding: Binding, buffer: &mut BufferRing, items: &[T]) -> Result<()> {
        self.write_set(&[(binding, Resource::Buffer(buffer.fill(self.device(), self.slot, items)?))]);
        Ok(())
    }

    /// Keeps `object` until this frame and all earlier frames have finished.
    pub fn retire(&mut self, object: impl Any) {
        self.retired.push(Box::new(object));
    }
}
