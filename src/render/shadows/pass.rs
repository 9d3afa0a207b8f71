//! The shadow pass: draws the depth that each casting light sees into a layer of one array image.
//! A layer is drawn again only when its view has changed or something in it has moved.

use ash::vk::{self, AttachmentLoadOp as LoadOp, PipelineBindPoint};

use super::{
    layers::SAMPLED,
    maps::{ShadowMaps, StaleMap},
};
use crate::{
    gpu::{Blend, Commands, DepthTest, Device, GraphicsDesc, access},
    render::{
        bindings::{GRAPHICS_STAGES, Layout, material_set},
        culling::{Culling, Round},
        resources::{
            mesh,
            pipelines::{PipelineKey, Pipelines},
            targets,
            texture::Filtering,
        },
        shader_types::Caster,
        specialization::{Alpha, MaterialConstants},
        world::{Batch, RenderScene},
    },
};

/// The normal offset clears a surface of itself. A slope-scaled bias clears it of its neighbour in a concave corner.
const FILTER_REACH_HALF_TEXELS: u8 = 3;

pub struct ShadowPass<'a> {
    pub maps: &'a ShadowMaps,
    /// They are the frame's first cull views, in this order.
    pub stale_maps: &'a [StaleMap],
    pub pipelines: &'a Pipelines,
    pub world: &'a RenderScene,
    pub culling: &'a Culling,
}

impl ShadowPass<'_> {
    /// Draws the maps among the views of `round`, which has just been culled.
    pub fn record(&self, commands: &Commands, round: &Round) {
        let maps = &self.stale_maps[round.shadow_views()];
        let image = &self.maps.layers.image;
        let layers = maps.iter().map(|stale| image.whole().layer(stale.layer as u32));
        let last_use = if round.has_first_instances { SAMPLED.discarded() } else { SAMPLED };
        let load = if round.has_first_instances { LoadOp::CLEAR } else { LoadOp::LOAD };

        // The last frame's reads of these layers, before they are drawn again.
        commands.image_barriers(layers.clone(), last_use, access::DEPTH_ATTACHMENT);
        for (place, stale) in maps.iter().enumerate() {
            let label = format!("shadow map {}, of casting light {}", stale.layer, stale.map.caster);
            commands.label(&label, || self.draw_map(commands, stale, place, load));
        }
        // The depth writes, before the lit pass compares against them.
        commands.image_barriers(layers, access::DEPTH_ATTACHMENT, SAMPLED);
    }

    /// `place` is the map's place among the views that were just culled.
    fn draw_map(&self, commands: &Commands, stale: &StaleMap, place: usize, load: LoadOp) {
        let layers = &self.maps.layers;
        let depth =
            targets::depth_attachment(*layers.views[stale.layer]).load_op(load).store_op(vk::AttachmentStoreOp::STORE);
        commands.render(layers.image.desc.extent, vk::RenderingInfo::default().depth_attachment(&depth), || {
            for batch in &self.world.batches {
                if stale.cull_view.may_see(batch) {
                    commands.label(&batch.label, || self.draw_batch(commands, stale, place, batch));
                }
            }
        });
    }

    fn draw_batch(&self, commands: &Commands, stale: &StaleMap, place: usize, batch: &Batch) {
        let (device, cmd) = (commands.device, commands.raw);
        let mesh = &batch.mesh;
        let material = self.world.material(batch);
        let pipeline = self.pipelines.get(&pipeline_key(device, material.constants));
        let constants = Caster {
            model: self.world.model(batch),
            view_projection: stale.map.view_projection.to_cols_array(),
            opacity: material.material.opacity,
        };
        let streams = [mesh.positions.raw(), mesh.attributes.raw(), self.culling.instances().raw()];

        let set = material.set(Filtering::Trilinear);
        commands.bind_set(PipelineBindPoint::GRAPHICS, pipeline.layout, material_set::SET.number, set);
        // SAFETY: the pipeline was made for depth alone, and the constants match its layout. The buffers outlive the frame.
        unsafe {
            device.cmd_bind_pipeline(cmd, PipelineBindPoint::GRAPHICS, pipeline.raw);
            device.cmd_push_constants(cmd, pipeline.layout, GRAPHICS_STAGES, 0, bytemuck::bytes_of(&constants));
            // Both sides cast, so that a plane does whichever way it faces.
            device.cmd_set_cull_mode(cmd, vk::CullModeFlags::NONE);
            device.cmd_set_front_face(cmd, vk::FrontFace::COUNTER_CLOCKWISE);
            device.cmd_bind_vertex_buffers(cmd, 0, &streams, &[0; 3]);
            device.cmd_bind_index_buffer(cmd, mesh.indices.raw(), 0, vk::IndexType::UINT32);
        }
        self.culling.draw(commands, place, batch);
    }
}

pub fn pipeline_key(device: &Device, material: MaterialConstants) -> PipelineKey {
    let state = GraphicsDesc {
        streams: mesh::CASTER_STREAMS,
        polygon_mode: vk::PolygonMode::FILL,
        blend: Blend::Replace,
        color_format: vk::Format::UNDEFINED,
        color_attachments: 0,
        depth_test: DepthTest::NearerAndWrite,
        depth_format: targets::depth_format(device),
        slope_bias: FILTER_REACH_HALF_TEXELS,
        samples: vk::SampleCountFlags::TYPE_1,
    };
    let mut key = PipelineKey::graphics(Layout::Draw, "shadows/caster.vert", "shadows/caster.frag", state);
    // Only alpha matters to a shadow, so all opaque materials share one pipeline.
    if material.alpha != Alpha::Opaque {
        key.constants.surface.material.alpha = material.alpha;
        key.constants.surface.material.maps = material.maps;
    }
    key
}
