//! The images that depend on the picture's size. One set serves all frames in flight, as the targets do.

use super::{
    ambient_occlusion::AmbientOcclusion,
    g_buffer::{GBuffer, GBufferDesc},
    irradiance_probes::Gathered,
    reflections::Reflections,
};
use crate::{
    Result,
    render::resources::{Layouts, Techniques},
};

pub struct ScreenImages {
    pub techniques: Techniques,
    pub g_buffer: GBuffer,
    pub ambient_occlusion: Option<AmbientOcclusion>,
    pub gathered: Option<Gathered>,
    pub reflections: Option<Reflections>,
}

impl ScreenImages {
    pub fn new(techniques: Techniques, desc: GBufferDesc, layouts: &Layouts) -> Result<Self> {
        let device = &layouts.device;
        Ok(Self {
            techniques,
            g_buffer: GBuffer::new(device, desc)?,
            ambient_occlusion: techniques.ambient_occlusion.then(|| AmbientOcclusion::new(device, desc)).transpose()?,
            gathered: techniques.probes.then(|| Gathered::new(device, desc)).transpose()?,
            reflections: techniques.reflections.then(|| Reflections::new(desc, layouts)).transpose()?,
        })
    }
}
