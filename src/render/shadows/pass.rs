//! The shadow pass: draws the depth that each casting light sees into a layer of one array image.
//! A layer is drawn again only when its view has changed or something in it has moved.

use std::ops::Range;

use ash::vk::{self, AttachmentLoadOp as LoadOp};

use super::{
    maps::{SAMPLED, ShadowMaps},
    views::ShadowView,
};
use crate::{
    Result,
    gpu::{Blend, Commands, GraphicsDesc, access},
    render::{
        Shot,
        bindings::{GRAPHICS_STAGES, material_set},
        culling::{CullView, Culling},
        resources::{compiled::PipelineKey, materials::Alpha, mesh, pipelines::Pipelines, targets, texture::Filtering},
        shader_types::{Caster, ShadowMap},
        specialization::{MaterialConstants, Specialization},
        world::RenderScene,
    },
    scene::bounds::Frustum,
};

/// A caster's level of detail may stray by this many texels.
const LOD_ERROR_TEXELS: f32 = 1.0;
/// The normal offset clears a surface of itself. A slope-scaled bias clears it of its neighbour in a concave corner.
const FILTER_REACH_HALF_TEXELS: u8 = 3;

/// The layers to draw in one frame. They are that frame's first cull views, in this order.
pub struct ShadowPass {
    layers: Vec<(usize, ShadowMap, CullView)>,
    layout: vk::PipelineLayout,
    /// One for each batch.
    pipelines: Vec<vk::Pipeline>,
}

impl ShadowPass {
    pub fn new(maps: &mut ShadowMaps, world: &RenderScene, pipelines: &mut Pipelines, shot: &Shot) -> Result<Self> {
        let stale = maps.stale_layers([shot.lod, shot.chunks]);
        let layers: Vec<_> = stale.map(|(layer, view)| (layer, view.map, cull_view(view, shot))).collect();
        let batches = if layers.is_empty() { &[] } else { world.batches.as_slice() };
        let keys: Vec<_> =
            batches.iter().map(|batch| pipeline_key(pipelines, world.material(batch).constants)).collect();
        Ok(Self { layers, layout: *pipelines.draw_layout, pipelines: pipelines.graphics(&keys)? })
    }

    pub fn views(&self) -> impl ExactSizeIterator<Item = CullView> {
        self.layers.iter().map(|layer| layer.2)
    }

    /// Draws the maps among the views of `round`, which has just been culled. Without `clears` it adds to them.
    pub fn record(
        &self,
        commands: &Commands,
        maps: &ShadowMaps,
        world: &RenderScene,
        culling: &Culling,
        round: Range<usize>,
        clears: bool,
    ) {
        let (image, layers) = (&maps.layers.image, &self.layers[round.start..round.end.min(self.layers.len())]);
        let parts = layers.iter().map(|(layer, ..)| image.whole().layer(*layer as u32));
        let (last_use, load) = if clears { (SAMPLED.discarded(), LoadOp::CLEAR) } else { (SAMPLED, LoadOp::LOAD) };
        // The last frame's reads of these layers, before they are drawn again.
        commands.image_barriers(parts.clone(), last_use, access::DEPTH_ATTACHMENT);
        for (part, (layer, map, view)) in layers.iter().enumerate() {
            let depth = targets::depth_attachment(*maps.layers.views[*layer])
                .load_op(load)
                .store_op(vk::AttachmentStoreOp::STORE);
            commands.label(&format!("shadow map {layer}, of casting light {}", map.caster), || {
                commands.render(image.desc.extent, vk::RenderingInfo::default().depth_attachment(&depth), || {
                    for (index, batch) in world.batches.iter().enumerate().filter(|(_, batch)| view.may_see(batch)) {
                        commands.label(&batch.label, || self.draw(commands, world, culling, index, part, map));
                    }
                });
            });
        }
        // The depth writes, before the lit pass compares against them.
        commands.image_barriers(parts, access::DEPTH_ATTACHMENT, SAMPLED);
    }

    fn draw(
        &self,
        commands: &Commands,
        world: &RenderScene,
        culling: &Culling,
        index: usize,
        part: usize,
        map: &ShadowMap,
    ) {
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
        let streams = [mesh.positions.raw(), mesh.attributes.raw(), culling.outputs.instances.raw()];
        // SAFETY: the buffers outlive the frame.
        unsafe {
            device.cmd_bind_vertex_buffers(cmd, 0, &streams, &[0; 3]);
            device.cmd_bind_index_buffer(cmd, mesh.indices.raw(), 0, vk::IndexType::UINT32);
        }
        culling.draw(commands, part, batch);
    }
}

fn cull_view(view: &ShadowView, shot: &Shot) -> CullView {
    let error = if shot.lod { LOD_ERROR_TEXELS * view.map.texel_size } else { 0.0 };
    let (error_slope, error_floor) = if view.position.is_some() { (error, 0.0) } else { (0.0, error) };
    let frustum = if shot.cull { Frustum::new(view.map.view_projection) } else { Frustum::EVERYTHING };
    CullView {
        frustum,
        position: view.position.unwrap_or_default(),
        error_slope,
        error_floor,
        uses_chunks: shot.chunks,
    }
}

pub fn pipeline_key(pipelines: &Pipelines, material: MaterialConstants) -> PipelineKey {
    // Only alpha matters to a shadow.
    let maps = if material.alpha_mode == Alpha::Opaque as u32 { 0 } else { material.maps };
    let material = MaterialConstants { maps, alpha_mode: material.alpha_mode, ..MaterialConstants::default() };
    let desc = GraphicsDesc {
        layout: *pipelines.draw_layout,
        streams: mesh::CASTER_STREAMS,
        polygon_mode: vk::PolygonMode::FILL,
        blend: Blend::Opaque,
        color_format: vk::Format::UNDEFINED,
        color_attachments: 0,
        depth_format: targets::depth_format(&pipelines.device),
        slope_bias: FILTER_REACH_HALF_TEXELS,
        samples: vk::SampleCountFlags::TYPE_1,
    };
    PipelineKey {
        shaders: ["shadows/caster.vert", "shadows/caster.frag"],
        constants: Specialization { material, ..Specialization::default() },
        desc,
    }
}
