//! The images that depend on the picture's size. One set serves all frames in flight, as the targets do.

use super::{
    ambient_occlusion::AmbientOcclusion,
    final_gather::FinalGather,
    g_buffer::{GBuffer, GBufferDesc, RayImages},
    irradiance_probes::Gathered,
};
use crate::{
    Result,
    render::{core::Frame, resources::Techniques},
};

pub struct ScreenImages {
    pub techniques: Techniques,
    pub g_buffer: GBuffer,
    pub ambient_occlusion: Option<AmbientOcclusion>,
    pub gathered: Option<Gathered>,
    pub reflections: Option<RayImages>,
    pub soft_shadows: Option<RayImages>,
    /// It is made only when a view has stood still for long enough to need it.
    pub final_gather: Option<FinalGather>,
}

impl ScreenImages {
    pub fn new(techniques: Techniques, desc: GBufferDesc, frame: &Frame) -> Result<Self> {
        let (device, layouts) = (frame.device(), frame.layouts);
        Ok(Self {
            techniques,
            g_buffer: GBuffer::new(device, desc)?,
            ambient_occlusion: techniques
                .ambient_occlusion
                .then(|| AmbientOcclusion::new(desc, layouts))
                .transpose()?,
            gathered: techniques.probes.then(|| Gathered::new(desc, frame)).transpose()?,
            reflections: techniques.reflections.then(|| RayImages::new("reflections", desc, layouts)).transpose()?,
            soft_shadows: techniques.soft_shadows.then(|| RayImages::new("soft shadows", desc, layouts)).transpose()?,
            final_gather: None,
        })
    }
}
