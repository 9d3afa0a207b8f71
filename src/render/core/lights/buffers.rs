//! The storage buffers of the lights and of their lists.

use std::rc::Rc;

use ash::vk::BufferUsageFlags as Usage;

use super::list::Lights;
use crate::{
    Result,
    gpu::{Binding, Buffer, Device, Resource},
    render::{
        resources::bindings::frame_set,
        speed::fast_lights::{
            FIRST_LIGHTS_SIZE,
            software_drivers::{self, OtherViews},
        },
    },
};

pub struct LightBuffers {
    /// This field is declared first, so that the views are destroyed before their buffers. Only software drivers have
    /// these views.
    other_views: Option<OtherViews>,
    lights: Buffer,
    rect_lights: Buffer,
    clusters: Buffer,
    cuts: Buffer,
    /// The version of the lights that the buffers hold.
    version: u64,
}

impl LightBuffers {
    pub fn new(device: &Rc<Device>, slot: usize) -> Result<Self> {
        let usage = Usage::STORAGE_BUFFER | Usage::UNIFORM_BUFFER | software_drivers::extra_usage(device);
        let buffer = |name| Buffer::for_writing(device, &format!("{name} {slot}"), FIRST_LIGHTS_SIZE, usage);
        Ok(Self {
            other_views: None,
            lights: buffer("lights")?,
            rect_lights: buffer("rectangular lights")?,
            clusters: buffer("light clusters")?,
            cuts: buffer("light cuts")?,
            version: 0,
        })
    }

    /// No unfinished frame may be using the buffers.
    pub fn fill(&mut self, lights: &Lights) -> Result<()> {
        if self.version == lights.version() {
            return Ok(());
        }
        // A buffer that must grow is replaced, so its views are made again.
        self.other_views = None;
        self.lights.fill(&lights.packed)?;
        self.rect_lights.fill(&lights.packed_rects)?;
        self.clusters.fill(&lights.clusters.words)?;
        self.cuts.fill(&lights.cuts.words)?;
        self.other_views = OtherViews::new(&self.lights, &self.clusters, &self.cuts)?;
        self.version = lights.version();
        Ok(())
    }

    pub fn descriptors(&self) -> Vec<(Binding, Resource<'_>)> {
        let mut descriptors = vec![
            (frame_set::LIGHTS, Resource::Buffer(&self.lights)),
            (
                frame_set::FIRST_LIGHTS,
                Resource::BufferPart { buffer: &self.lights, offset: 0, size: FIRST_LIGHTS_SIZE },
            ),
            (frame_set::RECT_LIGHTS, Resource::Buffer(&self.rect_lights)),
            (frame_set::CLUSTERS, Resource::Buffer(&self.clusters)),
            (frame_set::CUTS, Resource::Buffer(&self.cuts)),
        ];
        if let Some(views) = &self.other_views {
            descriptors.extend(views.descriptors());
        }
        descriptors
    }
}
