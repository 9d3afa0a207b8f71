//! The graphics pipeline: the shaders and all the settings, compiled together.

use std::{io::Cursor, mem::offset_of};

use ash::vk::{self, DescriptorType, Format, ShaderStageFlags as Stages};
use glam::Mat4;

use crate::Result;
use crate::device::Gpu;
use crate::image::DEPTH_FORMAT;
use crate::scene::Draw;
use crate::upload::Vertex;

// build.rs has compiled these from GLSL.
const VERTEX_SHADER: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/teapot.vert.spv"));
const FRAGMENT_SHADER: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/teapot.frag.spv"));

/// What is at each binding of the descriptor set.
pub const DESCRIPTOR_TYPES: &[DescriptorType] = &[
    DescriptorType::UNIFORM_BUFFER,         // the camera
    DescriptorType::COMBINED_IMAGE_SAMPLER, // the texture
    DescriptorType::STORAGE_BUFFER,         // the lights
];

pub const BOTH_STAGES: Stages = Stages::from_raw(Stages::VERTEX.as_raw() | Stages::FRAGMENT.as_raw());

pub struct Pipeline {
    pub set_layout: vk::DescriptorSetLayout,
    pub layout: vk::PipelineLayout,
    pub handle: vk::Pipeline,
}

impl Pipeline {
    pub fn new(gpu: &Gpu, color_format: Format) -> Result<Self> {
        let mut bindings = Vec::new();
        for (number, &descriptor_type) in (0..).zip(DESCRIPTOR_TYPES) {
            let binding = vk::DescriptorSetLayoutBinding::default().binding(number).descriptor_type(descriptor_type);
            bindings.push(binding.descriptor_count(1).stage_flags(BOTH_STAGES));
        }
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        // SAFETY: the bindings have different numbers.
        let set_layout = unsafe { gpu.device.create_descriptor_set_layout(&info, None) }?;

        let set_layouts = [set_layout];
        let ranges = [vk::PushConstantRange::default().stage_flags(BOTH_STAGES).size(size_of::<Draw>() as u32)];
        let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts).push_constant_ranges(&ranges);
        // SAFETY: the layout is within the limits of every device.
        let layout = unsafe { gpu.device.create_pipeline_layout(&info, None) }?;

        let stages = [stage(gpu, Stages::VERTEX, VERTEX_SHADER)?, stage(gpu, Stages::FRAGMENT, FRAGMENT_SHADER)?];
        let handle = create_pipeline(gpu, layout, &stages, &[color_format])?;
        Ok(Self { set_layout, layout, handle })
    }

    /// # Safety
    /// The device must be idle, and `self` must not be used again.
    pub unsafe fn destroy(&self, gpu: &Gpu) {
        // SAFETY: the caller has promised it.
        unsafe {
            gpu.device.destroy_pipeline(self.handle, None);
            gpu.device.destroy_pipeline_layout(self.layout, None);
            gpu.device.destroy_descriptor_set_layout(self.set_layout, None);
        }
    }
}

fn stage(gpu: &Gpu, stage: Stages, spirv: &[u8]) -> Result<vk::PipelineShaderStageCreateInfo<'static>> {
    let words = ash::util::read_spv(&mut Cursor::new(spirv))?;
    // SAFETY: shaderc writes valid SPIR-V.
    let module = unsafe { gpu.device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&words), None) }?;
    Ok(vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main"))
}

/// Also destroys the shader modules of `stages`.
fn create_pipeline(
    gpu: &Gpu,
    layout: vk::PipelineLayout,
    stages: &[vk::PipelineShaderStageCreateInfo],
    color_formats: &[Format],
) -> Result<vk::Pipeline> {
    let vertex_bindings = [
        vertex_binding(0, size_of::<Vertex>(), vk::VertexInputRate::VERTEX),
        vertex_binding(1, size_of::<Mat4>(), vk::VertexInputRate::INSTANCE),
    ];
    let attributes = [
        attribute(0, 0, Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        attribute(1, 0, Format::R32G32B32_SFLOAT, offset_of!(Vertex, normal)),
        // A matrix takes a location for each column.
        attribute(2, 1, Format::R32G32B32A32_SFLOAT, 0),
        attribute(3, 1, Format::R32G32B32A32_SFLOAT, 16),
        attribute(4, 1, Format::R32G32B32A32_SFLOAT, 32),
        attribute(5, 1, Format::R32G32B32A32_SFLOAT, 48),
        attribute(6, 0, Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
    ];
    let vertex_input = vk::PipelineVertexInputStateCreateInfo::default()
        .vertex_binding_descriptions(&vertex_bindings)
        .vertex_attribute_descriptions(&attributes);
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default()
        .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
    let rasterization = vk::PipelineRasterizationStateCreateInfo::default()
        .polygon_mode(vk::PolygonMode::FILL)
        .cull_mode(vk::CullModeFlags::BACK)
        .front_face(vk::FrontFace::COUNTER_CLOCKWISE)
        .line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let replace = vk::PipelineColorBlendAttachmentState::default().color_write_mask(vk::ColorComponentFlags::RGBA);
    let for_each_attachment = vec![replace; color_formats.len()];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&for_each_attachment);
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(true)
        .depth_write_enable(true)
        .depth_compare_op(vk::CompareOp::LESS);
    let mut rendering = vk::PipelineRenderingCreateInfo::default()
        .color_attachment_formats(color_formats)
        .depth_attachment_format(DEPTH_FORMAT);

    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(stages)
        .vertex_input_state(&vertex_input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .dynamic_state(&dynamic)
        .rasterization_state(&rasterization)
        .multisample_state(&samples)
        .color_blend_state(&blend)
        .depth_stencil_state(&depth)
        .layout(layout)
        .push_next(&mut rendering);
    // SAFETY: everything that the info points to outlives the call.
    let pipelines = unsafe { gpu.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) };
    for stage in stages {
        // SAFETY: a pipeline does not need its modules once it is made.
        unsafe { gpu.device.destroy_shader_module(stage.module, None) };
    }
    Ok(pipelines.map_err(|(_, error)| error)?[0])
}

fn vertex_binding(binding: u32, stride: usize, input_rate: vk::VertexInputRate) -> vk::VertexInputBindingDescription {
    vk::VertexInputBindingDescription { binding, stride: stride as u32, input_rate }
}

fn attribute(location: u32, binding: u32, format: Format, offset: usize) -> vk::VertexInputAttributeDescription {
    vk::VertexInputAttributeDescription { location, binding, format, offset: offset as u32 }
}
