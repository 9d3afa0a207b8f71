//! Software drivers read storage buffers several times more slowly than texel buffers. So they are given
//! other views of the lights and their lists, which `shaders/speed/fast_lights/software_drivers.glsl` reads.

use crate::{
    Result,
    gpu::{Binding, Buffer, Device, Resource},
    render::resources::{frame_set, shader_types::Light},
};

const WORDS_PER_LIGHT_TEXEL: u64 = 4;
pub const TEXELS_PER_LIGHT: usize = size_of::<Light>() / size_of::<[u32; WORDS_PER_LIGHT_TEXEL as usize]>();
const LAVAPIPE_LOOP_LIMIT: u32 = 65_535;

/// The descriptors of those views. A GPU has none.
pub fn other_views(lights: &Buffer, clusters: &Buffer, cuts: &Buffer) -> Result<Vec<(Binding, Resource<'static>)>> {
    if !lights.device().physical.takes_software_paths {
        return Ok(Vec::new());
    }
    Ok(vec![
        (frame_set::LIGHT_TEXELS, Resource::Texels(lights.texel_view(WORDS_PER_LIGHT_TEXEL)?)),
        (frame_set::CLUSTER_TEXELS, Resource::Texels(clusters.texel_view(1)?)),
        (frame_set::CUT_TEXELS, Resource::Texels(cuts.texel_view(1)?)),
    ])
}

/// What a software driver cannot do with very many lights.
#[derive(Default)]
pub struct DriverLimits {
    /// 0 on a GPU, which has no texel views.
    max_texels: usize,
    /// True if the driver ends long loops early, and the user has not been warned of that yet.
    must_warn_of_long_loops: bool,
}

impl DriverLimits {
    pub fn new(device: &Device) -> Self {
        let max_texels =
            if device.physical.takes_software_paths { device.limits().max_texel_buffer_elements } else { 0 };
        Self { max_texels: max_texels as usize, must_warn_of_long_loops: device.physical.is_lavapipe() }
    }

    pub fn fits_texel_views(&self, lights: usize, cluster_words: usize, cut_words: usize) -> bool {
        let most_texels = (lights * TEXELS_PER_LIGHT).max(cluster_words).max(cut_words);
        self.max_texels > 0 && most_texels <= self.max_texels
    }

    /// Whether a loop over this number of lights would need the warning.
    pub fn would_warn_of(&self, lights: u32) -> bool {
        self.must_warn_of_long_loops && lights > LAVAPIPE_LOOP_LIMIT
    }

    pub fn warn_of_long_loops(&mut self) {
        log::warn!("lavapipe ends a shader's loop after {LAVAPIPE_LOOP_LIMIT} turns, so some pixels will lack lights");
        self.must_warn_of_long_loops = false;
    }
}
