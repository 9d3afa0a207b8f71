//! Shader modules, pipeline layouts and pipelines.

use std::rc::Rc;

use ash::{prelude::VkResult, vk};

use super::{Device, Owned, SetLayout};
use crate::{Error, Result};

/// One input of a vertex shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VertexAttribute {
    pub location: u32,
    pub format: vk::Format,
    /// In bytes, from the start of its vertex or instance.
    pub offset: usize,
}

impl VertexAttribute {
    pub const fn new(location: u32, format: vk::Format, offset: usize) -> Self {
        Self { location, format, offset }
    }
}

/// One bound buffer of vertex or instance attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VertexStream {
    pub stride: usize,
    pub rate: vk::VertexInputRate,
    pub attributes: &'static [VertexAttribute],
}

impl VertexStream {
    pub const fn of<T>(rate: vk::VertexInputRate, attributes: &'static [VertexAttribute]) -> Self {
        Self { stride: size_of::<T>(), rate, attributes }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blend {
    /// Replaces the colour.
    Replace,
    /// Lays a premultiplied colour over what is there.
    Over,
    /// Blends the colour as `Over` does. The fragment's alpha reduces the target's alpha, but is not added to it.
    OverWithoutAlpha,
}

/// Which fragments are drawn, by their depth against the depth buffer's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DepthTest {
    Off,
    /// The nearer fragments are drawn, and they write their own depth.
    NearerAndWrite,
    /// The nearer fragments are drawn, but the depth buffer stays as it is.
    Nearer,
    /// Only the fragments at exactly the same depth are drawn.
    Equal,
}

/// How far each triangle is pushed away before its depth is tested and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DepthBias {
    None,
    /// The triangle is pushed away by as much as its depth changes over this many half pixels.
    HalfPixels(u8),
    /// The triangle is pushed away by this many of the smallest steps that a floating-point depth can take.
    Steps(u8),
}

/// A pipeline, and the layout with which its descriptor sets and push constants are bound.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Pipeline {
    pub raw: vk::Pipeline,
    pub layout: vk::PipelineLayout,
    /// How many descriptor sets the layout has.
    pub set_count: usize,
}

/// The value for one `constant_id` in a shader.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SpecializationConstant {
    pub id: u32,
    pub value: u32,
}

/// The fixed-function state of a graphics pipeline. The viewport, the scissor, the cull mode and the
/// front face are left to be set while recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GraphicsDesc {
    pub streams: &'static [VertexStream],
    pub polygon_mode: vk::PolygonMode,
    pub blend: Blend,
    pub color_format: vk::Format,
    pub color_attachments: usize,
    pub depth_test: DepthTest,
    /// `UNDEFINED` where there is no depth attachment.
    pub depth_format: vk::Format,
    pub depth_bias: DepthBias,
    pub samples: vk::SampleCountFlags,
}

impl GraphicsDesc {
    /// The state for one triangle that fills a single colour attachment.
    pub fn full_screen(color_format: vk::Format) -> Self {
        Self {
            streams: &[],
            polygon_mode: vk::PolygonMode::FILL,
            blend: Blend::Replace,
            color_format,
            color_attachments: 1,
            depth_test: DepthTest::Off,
            depth_format: vk::Format::UNDEFINED,
            depth_bias: DepthBias::None,
            samples: vk::SampleCountFlags::TYPE_1,
        }
    }

    /// The state for triangles that are drawn into a depth attachment and nothing else.
    pub fn depth_only(streams: &'static [VertexStream], depth_format: vk::Format, depth_bias: DepthBias) -> Self {
        Self {
            streams,
            color_attachments: 0,
            depth_test: DepthTest::NearerAndWrite,
            depth_format,
            depth_bias,
            ..Self::full_screen(vk::Format::UNDEFINED)
        }
    }
}

/// The bytes are copied, because embedded ones need not be aligned to words.
pub fn spirv_words(name: &str, spirv: &[u8]) -> Result<Vec<u32>> {
    ash::util::read_spv(&mut std::io::Cursor::new(spirv))
        .map_err(|error| Error::new(format_args!("{name} is not SPIR-V: {error}")))
}

pub fn shader_module(device: &Rc<Device>, name: &str, words: &[u32]) -> Result<Owned<vk::ShaderModule>> {
    // SAFETY: the words came from shaderc, which writes valid SPIR-V.
    let module = unsafe { device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(words), None) };
    Owned::new(device, name, module)
}

/// A layout of `sets`, which are numbered from 0. Its push constants, of `push_size` bytes, are seen by `push_stages`.
pub fn pipeline_layout(
    device: &Rc<Device>,
    name: &str,
    sets: &[&SetLayout],
    push_stages: vk::ShaderStageFlags,
    push_size: usize,
) -> Result<Owned<vk::PipelineLayout>> {
    let sets: Vec<_> = sets.iter().map(|set| *set.raw).collect();
    let push = [vk::PushConstantRange { stage_flags: push_stages, offset: 0, size: push_size as u32 }];
    let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&sets).push_constant_ranges(&push);
    // SAFETY: the set layouts are alive, and callers stay within the 128 bytes that every device offers.
    Owned::new(device, name, unsafe { device.create_pipeline_layout(&info, None) })
}

/// What it takes to make a pipeline, in a form that another thread may hold. It must not outlive the device or the cache.
#[derive(Clone)]
pub struct Compiler {
    device: ash::Device,
    cache: vk::PipelineCache,
    flags: vk::PipelineCreateFlags,
    can_clamp_depth: bool,
}

impl Compiler {
    pub fn new(device: &Device, cache: vk::PipelineCache) -> Self {
        let mut flags = vk::PipelineCreateFlags::empty();
        if device.physical.wants_statistics {
            flags = vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR;
        }
        Self {
            device: ash::Device::clone(device),
            cache,
            flags,
            can_clamp_depth: device.physical.features.depth_clamp == vk::TRUE,
        }
    }

    pub fn compute(
        &self,
        layout: vk::PipelineLayout,
        shader: vk::ShaderModule,
        constants: &[SpecializationConstant],
    ) -> VkResult<vk::Pipeline> {
        let (entries, values) = laid_out(constants);
        let constants = vk::SpecializationInfo::default().map_entries(&entries).data(&values);
        let info = vk::ComputePipelineCreateInfo::default()
            .flags(self.flags)
            .layout(layout)
            .stage(stage(vk::ShaderStageFlags::COMPUTE, shader).specialization_info(&constants));
        // SAFETY: the module and the layout are alive and match.
        let created = unsafe { self.device.create_compute_pipelines(self.cache, &[info], None) };
        created.map(|pipelines| pipelines[0]).map_err(|(_, code)| code)
    }

    /// Both shaders are given the `constants`.
    pub fn graphics(
        &self,
        layout: vk::PipelineLayout,
        vertex: vk::ShaderModule,
        fragment: Option<vk::ShaderModule>,
        constants: &[SpecializationConstant],
        desc: &GraphicsDesc,
    ) -> VkResult<vk::Pipeline> {
        let (entries, values) = laid_out(constants);
        let constants = vk::SpecializationInfo::default().map_entries(&entries).data(&values);
        let mut stages = vec![stage(vk::ShaderStageFlags::VERTEX, vertex).specialization_info(&constants)];
        if let Some(fragment) = fragment {
            stages.push(stage(vk::ShaderStageFlags::FRAGMENT, fragment).specialization_info(&constants));
        }

        let (bindings, attributes) = vertex_input(desc.streams);
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(&bindings)
            .vertex_attribute_descriptions(&attributes);
        let assembly =
            vk::PipelineInputAssemblyStateCreateInfo::default().topology(vk::PrimitiveTopology::TRIANGLE_LIST);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let plain = vk::PipelineRasterizationStateCreateInfo::default().polygon_mode(desc.polygon_mode).line_width(1.0);
        let rasterization = match desc.depth_bias {
            // This bias can push depth out of 0..1, where it is undefined unless it is clamped.
            DepthBias::HalfPixels(count) if self.can_clamp_depth => {
                plain.depth_clamp_enable(true).depth_bias_enable(true).depth_bias_slope_factor(-0.5 * f32::from(count))
            }
            DepthBias::Steps(count) => plain.depth_bias_enable(true).depth_bias_constant_factor(-f32::from(count)),
            DepthBias::None | DepthBias::HalfPixels(_) => plain,
        };
        let multisample = vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(desc.samples);
        // Depth is reversed, so 1 is nearest. Floats are most precise near 0, and distant surfaces need that precision.
        let compare = if desc.depth_test == DepthTest::Equal { vk::CompareOp::EQUAL } else { vk::CompareOp::GREATER };
        let depth = vk::PipelineDepthStencilStateCreateInfo::default()
            .depth_test_enable(desc.depth_test != DepthTest::Off)
            .depth_write_enable(desc.depth_test == DepthTest::NearerAndWrite)
            .depth_compare_op(compare);
        let blends = vec![blend_state(desc.blend); desc.color_attachments];
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&[
            vk::DynamicState::VIEWPORT,
            vk::DynamicState::SCISSOR,
            vk::DynamicState::CULL_MODE,
            vk::DynamicState::FRONT_FACE,
        ]);
        let color_formats = vec![desc.color_format; desc.color_attachments];
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(&color_formats)
            .depth_attachment_format(desc.depth_format);

        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&rasterization)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(layout)
            .flags(self.flags)
            .push_next(&mut rendering);
        // SAFETY: the modules and the layout are alive, and all that the info points to outlives the call.
        let created = unsafe { self.device.create_graphics_pipelines(self.cache, &[info], None) };
        created.map(|pipelines| pipelines[0]).map_err(|(_, code)| code)
    }
}

/// Vulkan takes the constants' bytes in one block, and a list of where each lies in it.
fn laid_out(constants: &[SpecializationConstant]) -> (Vec<vk::SpecializationMapEntry>, Vec<u8>) {
    let mut entries = Vec::new();
    let mut values = Vec::new();
    for constant in constants {
        let offset = values.len() as u32;
        entries.push(vk::SpecializationMapEntry { constant_id: constant.id, offset, size: size_of::<u32>() });
        values.extend(constant.value.to_ne_bytes());
    }
    (entries, values)
}

fn stage(stage: vk::ShaderStageFlags, module: vk::ShaderModule) -> vk::PipelineShaderStageCreateInfo<'static> {
    vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main")
}

fn vertex_input(
    streams: &[VertexStream],
) -> (Vec<vk::VertexInputBindingDescription>, Vec<vk::VertexInputAttributeDescription>) {
    let (mut bindings, mut attributes) = (Vec::new(), Vec::new());
    for (binding, stream) in (0..).zip(streams) {
        bindings.push(vk::VertexInputBindingDescription {
            binding,
            stride: stream.stride as u32,
            input_rate: stream.rate,
        });
        for &VertexAttribute { location, format, offset } in stream.attributes {
            attributes.push(vk::VertexInputAttributeDescription { location, binding, format, offset: offset as u32 });
        }
    }
    (bindings, attributes)
}

fn blend_state(blend: Blend) -> vk::PipelineColorBlendAttachmentState {
    vk::PipelineColorBlendAttachmentState::default()
        .color_write_mask(vk::ColorComponentFlags::RGBA)
        .blend_enable(blend != Blend::Replace)
        .src_color_blend_factor(vk::BlendFactor::ONE)
        .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
        .src_alpha_blend_factor(if blend == Blend::OverWithoutAlpha {
            vk::BlendFactor::ZERO
        } else {
            vk::BlendFactor::ONE
        })
        .dst_alpha_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
}
