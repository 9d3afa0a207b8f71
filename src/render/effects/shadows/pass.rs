//! The shadow pass: draws the depth that each casting light sees into a layer of one array image.
//! A layer is drawn again only when its view has changed or something in it has moved.

use ash::vk::{self, AttachmentLoadOp as LoadOp};

use super::{
    layers::SAMPLED,
    maps::{ShadowMaps, StaleMap},
};
use crate::{
    gpu::{Commands, DepthBias, Device, GraphicsDesc, access},
    render::{
        core::world::{Batch, RenderScene},
        frame::targets,
        resources::{
            bindings::Layout,
            draw_state::{Binder, DrawState},
            mesh,
            pipelines::{PipelineKey, Pipelines},
            shader_types::Caster,
            specialization::{Alpha, MaterialConstants},
            texture::Filtering,
        },
        speed::culling::{Culling, Round},
    },
};

/// The normal offset keeps a surface from shadowing itself. In a concave corner the filter also reaches the neighbouring
/// surface, so a slope-scaled bias of this size is needed too.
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

        // The last frame must finish reading these layers before they are drawn again.
        commands.image_barriers(layers.clone(), last_use, access::DEPTH_ATTACHMENT);
        for (place, stale) in maps.iter().enumerate() {
            let label = format_args!("shadow map {}, of casting light {}", stale.layer, stale.map.caster);
            commands.label(label, || self.draw_map(commands, stale, place, load));
        }
        // The depths must be written before the lit pass compares against them.
        commands.image_barriers(layers, access::DEPTH_ATTACHMENT, SAMPLED);
    }

    /// `place` is the map's place among the views that were just culled.
    fn draw_map(&self, commands: &Commands, stale: &StaleMap, place: usize, load: LoadOp) {
        let layers = &self.maps.layers;
        let depth =
            targets::depth_attachment(*layers.views[stale.layer]).load_op(load).store_op(vk::AttachmentStoreOp::STORE);
        commands.render(layers.image.desc.extent, vk::RenderingInfo::default().depth_attachment(&depth), || {
            let mut binder = Binder::new(commands, self.pipelines);
            for (index, batch) in self.world.batches.iter().enumerate() {
                let lets_light_through = self.world.material(batch).material.is_thin_glass();
                if lets_light_through || stale.needless_batch == Some(index) || !stale.cull_view.may_see(batch) {
                    continue;
                }
                commands.label(&batch.label, || {
                    binder.bind(self.state(commands.device, stale, batch));
                    self.culling.draw(commands, place, batch);
                });
            }
        });
    }

    fn state(&self, device: &Device, stale: &StaleMap, batch: &Batch) -> DrawState<Caster> {
        let material = self.world.material(batch);
        DrawState {
            pipeline: pipeline_key(device, material.constants),
            frame_set: None,
            material_set: material.set(Filtering::Trilinear),
            constants: Caster {
                model: self.world.model(batch),
                view_projection: stale.map.view_projection.to_cols_array(),
                opacity: material.material.opacity,
            },
            // Both sides cast shadows, so a plane casts one whichever way it faces.
            cull_mode: vk::CullModeFlags::NONE,
            front_face: vk::FrontFace::COUNTER_CLOCKWISE,
            vertex_buffers: batch.mesh.vertex_buffers(self.culling.instances()),
            index_buffer: batch.mesh.indices.raw(),
        }
    }
}

pub fn pipeline_key(device: &Device, material: MaterialConstants) -> PipelineKey {
    let bias = DepthBias::HalfPixels(FILTER_REACH_HALF_TEXELS);
    let state = GraphicsDesc::depth_only(mesh::CASTER_STREAMS, targets::depth_format(device), bias);
    // Only alpha matters to a shadow, so all opaque materials share one pipeline.
    if material.alpha == Alpha::Opaque {
        return PipelineKey::depth_only("effects/shadows/caster.vert", state);
    }
    let mut key =
        PipelineKey::graphics(Layout::Draw, "effects/shadows/caster.vert", "effects/shadows/caster.frag", state);
    key.constants.surface.material.maps = material.maps;
    key
}
