//! The depth pyramid: each level holds the farthest depth of 4 × 4 texels of the one below.

use std::rc::Rc;

use ash::vk;

use crate::{
    Result,
    gpu::{Buffer, Commands, Device, access},
    render::{
        frame::targets::TargetDesc,
        resources::{
            pipelines::{PipelineKey, Pipelines},
            shader_types::{PYRAMID_LEVELS, PYRAMID_WORKGROUP_SIDE, PyramidLevel, Reduce},
        },
    },
};

pub const FROM_DEPTH: &str = "speed/occlusion_culling/depth.comp";
pub const FROM_DEPTH_SAMPLES: &str = "speed/occlusion_culling/depth_multisampled.comp";
pub const FROM_LEVEL_BELOW: &str = "speed/occlusion_culling/reduce.comp";

/// Each level is this many times narrower than the one below.
const REDUCTION: u32 = 4;

pub struct Pyramid {
    /// Describes the depth buffer that the pyramid is made from.
    pub source: TargetDesc,
    pub levels: [PyramidLevel; PYRAMID_LEVELS],
    pub buffer: Buffer,
}

impl Pyramid {
    pub fn new(device: &Rc<Device>, source: TargetDesc) -> Result<Self> {
        let mut levels = [PyramidLevel::default(); PYRAMID_LEVELS];
        let vk::Extent2D { mut width, mut height } = source.extent;
        let mut texels = 0;
        for level in &mut levels {
            width = width.div_ceil(REDUCTION);
            height = height.div_ceil(REDUCTION);
            *level = PyramidLevel { width, height, first_texel: texels, padding: 0 };
            texels += width * height;
        }
        let size = u64::from(texels) * size_of::<f32>() as u64;
        let buffer = Buffer::on_device(device, "depth pyramid", size, vk::BufferUsageFlags::STORAGE_BUFFER)?;
        Ok(Self { source, levels, buffer })
    }

    /// The occlusion set is bound, and the lit pass has left its depth ready to sample.
    pub fn record(&self, commands: &Commands, pipelines: &Pipelines) {
        // The last frame's occlusion tests must finish before the levels are overwritten.
        commands.buffer_barrier(&self.buffer, access::COMPUTE_UPDATE, access::COMPUTE_WRITE);
        for level in 0..PYRAMID_LEVELS {
            commands.label(format_args!("level {level}"), || self.record_level(commands, pipelines, level));
            // This level must be written before the next level or the occlusion tests read it.
            commands.buffer_barrier(&self.buffer, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        }
    }

    fn record_level(&self, commands: &Commands, pipelines: &Pipelines, level: usize) {
        let (device, cmd) = (commands.device, commands.raw);
        let samples = self.source.samples.as_raw();
        let shader = match level {
            0 if samples == 1 => FROM_DEPTH,
            0 => FROM_DEPTH_SAMPLES,
            _ => FROM_LEVEL_BELOW,
        };
        let pipeline = pipelines.get(&PipelineKey::for_culling(shader));
        let constants = Reduce { level: level as u32, samples };
        let bytes = bytemuck::bytes_of(&constants);
        let columns = self.levels[level].width.div_ceil(PYRAMID_WORKGROUP_SIDE);
        let rows = self.levels[level].height.div_ceil(PYRAMID_WORKGROUP_SIDE);
        // SAFETY: the set and the constants match the layout, and no picture needs too many workgroups.
        unsafe {
            device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::COMPUTE, pipeline.raw);
            device.cmd_push_constants(cmd, pipeline.layout, vk::ShaderStageFlags::COMPUTE, 0, bytes);
            device.cmd_dispatch(cmd, columns, rows, 1);
        }
    }
}
