//! The depth pyramid: each level holds the farthest depth of 4 × 4 texels of the one below.

use std::rc::Rc;

use ash::vk;

use super::shader_types::{LAYOUT, PYRAMID_LEVELS, PYRAMID_WORKGROUP_SIDE, PyramidLevel, Reduce, occlusion_set};
use crate::{
    Result,
    gpu::{Buffer, Commands, Device, Image, Pipeline, access},
    render::{frame::TargetDesc, resources::PipelineKey},
};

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

    /// The keys for the first level, which is made from depth, and for the other levels.
    pub fn pipeline_keys(source: &TargetDesc) -> [PipelineKey; 2] {
        let from_depth = match source.samples {
            vk::SampleCountFlags::TYPE_1 => "speed/occlusion_culling/depth.comp",
            _ => "speed/occlusion_culling/depth_multisampled.comp",
        };
        [from_depth, "speed/occlusion_culling/reduce.comp"].map(|shader| PipelineKey::compute(LAYOUT, shader))
    }

    pub fn record(&self, commands: &Commands, depth: &Image, set: vk::DescriptorSet, pipelines: [Pipeline; 2]) {
        commands.bind_set(vk::PipelineBindPoint::COMPUTE, pipelines[0].layout, occlusion_set::SET.number, set);
        // Depth must be completely written before the first level is made from it.
        commands.image_barrier(depth.whole(), access::COMPUTE_SAMPLE);
        // The last frame's occlusion tests must finish before the levels are overwritten.
        commands.buffer_barrier(&self.buffer, access::COMPUTE_UPDATE, access::COMPUTE_WRITE);
        for level in 0..PYRAMID_LEVELS {
            commands
                .label(format_args!("level {level}"), || self.record_level(commands, pipelines[level.min(1)], level));
            // This level must be written before the next level or the occlusion tests read it.
            commands.buffer_barrier(&self.buffer, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        }
    }

    fn record_level(&self, commands: &Commands, pipeline: Pipeline, level: usize) {
        let (device, cmd) = (commands.device, commands.raw);
        let samples = self.source.samples.as_raw();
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
