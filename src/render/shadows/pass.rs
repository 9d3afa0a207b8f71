//! The shadow pass: draws the depth that each casting light sees into a layer of one array image.
//! A layer is drawn again only when its view has changed or something in it has moved.

use ash::vk;

use super::{maps::ShadowMaps, views::ShadowView};
use crate::{
    Result,
    gpu::{Access, Blend, Commands, GraphicsDesc, access},
    render::{
        Shot,
        bindings::{GRAPHICS_STAGES, material_set},
        culling::{CullView, Culling},
        resources::{
            materials::Alpha,
            mesh,
            pipelines::{PipelineKey, Pipelines},
            targets,
            texture::Filtering,
        },
        shader_types::{Caster, DrawCommand, ShadowMap},
        specialization::{MaterialConstants, Specialization},
        world::{Batch, RenderScene},
    },
    scene::bounds::Frustum,
};

/// Per-vertex shading reads the maps in the vertex stage.
const SAMPLED: Access = access::FRAGMENT_SAMPLE.and(access::VERTEX_SAMPLE);
/// A caster's level of detail may stray by this many texels.
const LOD_ERROR_TEXELS: f32 = 1.0;
/// The normal offset clears a surface of itself. A slope-scaled bias clears it of its neighbour in a concave corner.
const FILTER_REACH_HALF_TEXELS: u8 = 3;

/// The layers to draw in one frame.
pub struct ShadowPass {
    layers: Vec<(usize, ShadowMap, CullView)>,
    layout: vk::PipelineLayout,
    /// One for each batch.
    pipelines: Vec<vk::Pipeline>,
    is_first_use: bool,
}

impl ShadowPass {
    pub fn new(maps: &mut ShadowMaps, world: &RenderScene, pipelines: &mut Pipelines, shot: &Shot) -> Result<Self> {
        let stale = maps.stale_layers(shot.lod);
        let layers: Vec<_> = stale.map(|(layer, view)| (layer, view.map, cull_view(view, shot))).collect();
        let (format, layout) = (maps.layers.image.desc.format, *pipelines.draw_layout);
        let batches = if layers.is_empty() { &[] } else { world.batches.as_slice() };
        let pipelines = batches.iter().map(|batch| pipeline(world, batch, format, pipelines)).collect::<Result<_>>()?;
        Ok(Self { layers, layout, pipelines, is_first_use: !maps.layers.is_laid_out })
    }

    pub fn is_empty(&self) -> bool {
        self.layers.is_empty() && !self.is_first_use
    }

    pub fn map_count(&self) -> usize {
        self.layers.len()
    }

    pub fn record(
        &self,
        commands: &Commands,
        maps: &ShadowMaps,
        world: &RenderScene,
        culling: &Culling,
        pipelines: &Pipelines,
    ) {
        let image = &maps.layers.image;
        if self.is_first_use {
            // Nothing comes before: even layers that are never drawn must be in the layout that the descriptor names.
            commands.image_barrier(image.whole(), access::NOTHING, SAMPLED);
        }
        for (layer, map, view) in &self.layers {
            let part = image.whole().layer(*layer as u32);
            commands.label(&format!("shadow map {layer}, of casting light {}", map.caster), || {
                culling.record(commands, pipelines, view);
                // The last frame's reads of this layer, before it is cleared.
                commands.image_barrier(part, SAMPLED.discarded(), access::DEPTH_ATTACHMENT);
                let depth =
                    targets::depth_attachment(*maps.layers.views[*layer]).store_op(vk::AttachmentStoreOp::STORE);
                commands.render(image.desc.extent, vk::RenderingInfo::default().depth_attachment(&depth), || {
                    for (index, batch) in world.batches.iter().enumerate() {
                        commands.label(&batch.label, || self.draw(commands, world, culling, index, map));
                    }
                });
                // The depth writes, before the lit pass compares against them.
                commands.image_barrier(part, access::DEPTH_ATTACHMENT, SAMPLED);
            });
        }
    }

    fn draw(&self, commands: &Commands, world: &RenderScene, culling: &Culling, index: usize, map: &ShadowMap) {
        let (device, cmd, graphics) = (commands.device, commands.raw, vk::PipelineBindPoint::GRAPHICS);
        let batch = &world.batches[index];
        let (mesh, material) = (&batch.mesh, world.material(batch));
        let constants = Caster {
            model: world.model(batch),
            view_projection: map.view_projection.to_cols_array(),
            opacity: material.material.opacity,
        };
        let set = material.set(Filtering::Trilinear);
        // SAFETY: the pipeline was made for depth alone and for this layout, which the set and the constants match.
        unsafe {
            device.cmd_bind_pipeline(cmd, graphics, self.pipelines[index]);
            device.cmd_bind_descriptor_sets(cmd, graphics, self.layout, material_set::NUMBER, &[set], &[]);
            device.cmd_push_constants(cmd, self.layout, GRAPHICS_STAGES, 0, bytemuck::bytes_of(&constants));
            // Both sides cast, so that a plane does whichever way it faces.
            device.cmd_set_cull_mode(cmd, vk::CullModeFlags::NONE);
            device.cmd_set_front_face(cmd, vk::FrontFace::COUNTER_CLOCKWISE);
        }
        let streams = [mesh.positions.raw(), mesh.attributes.raw(), culling.instances.raw()];
        let (offset, count) = (batch.first_draw as u64 * u64::from(DrawCommand::STRIDE), mesh.draws.len() as u32);
        // SAFETY: the buffers outlive the frame, and the batch's draws lie within theirs.
        unsafe {
            device.cmd_bind_vertex_buffers(cmd, 0, &streams, &[0; 3]);
            device.cmd_bind_index_buffer(cmd, mesh.indices.raw(), 0, vk::IndexType::UINT32);
            device.cmd_draw_indexed_indirect(cmd, culling.draws.raw(), offset, count, DrawCommand::STRIDE);
        }
    }
}

fn cull_view(view: &ShadowView, shot: &Shot) -> CullView {
    let error = if shot.lod { LOD_ERROR_TEXELS * view.map.texel_size } else { 0.0 };
    let (error_slope, error_floor) = if view.position.is_some() { (error, 0.0) } else { (0.0, error) };
    let frustum = if shot.cull { Frustum::new(view.map.view_projection) } else { Frustum::EVERYTHING };
    CullView { frustum, position: view.position.unwrap_or_default(), error_slope, error_floor }
}

fn pipeline(
    world: &RenderScene,
    batch: &Batch,
    depth_format: vk::Format,
    pipelines: &mut Pipelines,
) -> Result<vk::Pipeline> {
    let material = world.material(batch);
    let material = if material.alpha == Alpha::Opaque { MaterialConstants::default() } else { material.constants };
    let desc = GraphicsDesc {
        layout: *pipelines.draw_layout,
        streams: mesh::CASTER_STREAMS,
        polygon_mode: vk::PolygonMode::FILL,
        blend: Blend::Opaque,
        color_format: vk::Format::UNDEFINED,
        color_attachments: 0,
        depth_format,
        slope_bias: FILTER_REACH_HALF_TEXELS,
        samples: vk::SampleCountFlags::TYPE_1,
    };
    pipelines.graphics(PipelineKey {
        shaders: ["shadows/caster.vert", "shadows/caster.frag"],
        constants: Specialization { material, ..Specialization::default() },
        desc,
    })
}
