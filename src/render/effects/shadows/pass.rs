//! The shadow pass: draws the depth that each casting light sees into a layer of one array image.
//! A layer is drawn again only when its view has changed or something in it has moved.

use ash::vk::{self, AttachmentLoadOp as LoadOp};
use bytemuck::{Pod, Zeroable};

use super::{
    layers::{Layers, SAMPLED},
    views::ShadowMap,
};
use crate::{
    Result,
    gpu::{Commands, DepthBias, Device, GraphicsDesc, Pipeline, access},
    render::rays::scene::RayScene,
    render::{
        core::{Batch, CullView, NamedSurface, Plan, RenderScene, find},
        frame::{Passes, targets},
        resources::{
            Alpha, Binder, DRAW_LAYOUT, DrawState, Filtering, MaterialConstants, PipelineKey, mesh,
            shader_types::{PUSH_BYTES, Rows},
        },
        speed::culling::{Culling, Round},
    },
    shading,
};

/// The normal offset keeps a surface from shadowing itself. In a concave corner the filter also reaches the neighbouring
/// surface, so a slope-scaled bias of this size is needed too.
const FILTER_REACH_HALF_TEXELS: u8 = 3;

/// `shaders/effects/shadows/caster.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Caster {
    model: Rows,
    view_projection: [f32; 16],
    opacity: f32,
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(Caster: model view_projection opacity);

const _: () = assert!(size_of::<Caster>() <= PUSH_BYTES);

/// A map that this frame must draw.
pub struct StaleMap {
    pub layer: usize,
    pub map: ShadowMap,
    pub cull_view: CullView,
    /// The ground's batch, if the ground cannot cast a shadow in this map.
    pub needless_batch: Option<usize>,
}

/// `stale_maps` are the frame's earlier views, in the same order.
pub fn add_passes(layers: Option<&Layers>, stale_maps: &[StaleMap], plan: &Plan, passes: &mut Passes) -> Result<()> {
    let ask_for = |surface: &NamedSurface| {
        passes.pipeline(surface.name, pipeline_key(plan.desc.device, surface.constants.material))
    };
    let pipelines = Vec::from_iter(plan.desc.surfaces.iter().map(ask_for));
    let (Some(layers), Some(frame)) = (layers, plan.frame) else { return Ok(()) };
    let culling = find::<Culling>(plan.features);
    let pass = ShadowPass {
        layers,
        world: frame.world,
        pipelines,
        culling,
        ray_scene: find(plan.features),
        has_indirect_light: plan.desc.settings().indirect_light,
    };
    for round in culling.rounds().iter().filter(|round| round.has_earlier_views()) {
        culling.add_pass(passes, round)?;
        passes.add("shadows", |commands| pass.record(commands, &stale_maps[round.earlier_views()], round))?;
    }
    Ok(())
}

struct ShadowPass<'a> {
    layers: &'a Layers,
    world: &'a RenderScene,
    /// One for each surface.
    pipelines: Vec<Pipeline>,
    culling: &'a Culling,
    ray_scene: &'a RayScene,
    /// Light then passes through solid glass, as it does for rays.
    has_indirect_light: bool,
}

impl ShadowPass<'_> {
    /// `round` has just culled for these maps.
    fn record(&self, commands: &Commands, maps: &[StaleMap], round: &Round) {
        let image = &self.layers.image;
        let layers = maps.iter().map(|stale| image.whole().layer(stale.layer as u32));
        let load = if round.has_first_instances { LoadOp::CLEAR } else { LoadOp::LOAD };

        // The last frame must finish reading these layers before they are drawn again.
        commands.image_barriers(layers.clone().map(|layer| layer.for_load_op(load)), access::DEPTH_ATTACHMENT);
        for (place, stale) in maps.iter().enumerate() {
            let label = format_args!("shadow map {}, of casting light {}", stale.layer, stale.map.caster);
            commands.label(label, || self.draw_map(commands, stale, place, load));
        }
        // The depths must be written before any shader compares against them.
        commands.image_barriers(layers, SAMPLED);
    }

    /// `place` is the map's place among the views that were just culled.
    fn draw_map(&self, commands: &Commands, stale: &StaleMap, place: usize, load: LoadOp) {
        let layers = self.layers;
        let depth =
            targets::depth_attachment(*layers.views[stale.layer]).load_op(load).store_op(vk::AttachmentStoreOp::STORE);
        commands.render(layers.image.desc.extent, vk::RenderingInfo::default().depth_attachment(&depth), || {
            let mut binder = Binder::new(commands);
            let visible = self.culling.draws_of(place);
            for (index, batch) in self.world.batches.iter().enumerate() {
                if self.lets_light_through(batch)
                    || stale.needless_batch == Some(index)
                    || !stale.cull_view.may_see(batch)
                {
                    continue;
                }
                commands.label(&batch.label, || {
                    binder.bind(self.state(stale, batch, visible.instances));
                    visible.draw(commands, batch);
                });
            }
        });
    }

    /// A shadow map cannot tint the light, so glass casts either a whole shadow or none.
    fn lets_light_through(&self, batch: &Batch) -> bool {
        let material = &self.world.material(batch).material;
        let thickness = material.thickness * self.world.groups[batch.groups.start].scale;
        let passing = shading::mean_of(material.color * (-thickness * material.absorption()).exp());
        let passes_solid_glass = self.has_indirect_light && passing >= 0.5;
        let passes_glass = material.is_clear_glass() && (thickness == 0.0 || passes_solid_glass);
        passes_glass || !material.casts_shadows || self.ray_scene.auto_lighting.camera_only.holds(batch)
    }

    fn state(&self, stale: &StaleMap, batch: &Batch, instances: vk::Buffer) -> DrawState<Caster> {
        let material = self.world.material(batch);
        let unused = vk::DescriptorSet::null();
        DrawState {
            pipeline: self.pipelines[batch.surface],
            sets: [unused, material.set(Filtering::Trilinear), unused, unused],
            constants: Caster {
                model: self.world.model(batch),
                view_projection: stale.map.view_projection.to_cols_array(),
                opacity: material.material.opacity,
            },
            // Both sides cast shadows, so a plane casts one whichever way it faces.
            cull_mode: vk::CullModeFlags::NONE,
            front_face: vk::FrontFace::COUNTER_CLOCKWISE,
            vertex_buffers: batch.mesh.vertex_buffers(instances),
            index_buffer: batch.mesh.indices.raw(),
        }
    }
}

fn pipeline_key(device: &Device, material: MaterialConstants) -> PipelineKey {
    let bias = DepthBias::HalfPixels(FILTER_REACH_HALF_TEXELS);
    let state = GraphicsDesc::depth_only(mesh::CASTER_STREAMS, targets::depth_format(device), bias);
    // Only alpha matters to a shadow, so all opaque materials share one pipeline.
    if material.alpha == Alpha::Opaque {
        return PipelineKey::depth_only("effects/shadows/caster.vert", state);
    }
    let mut key =
        PipelineKey::graphics(DRAW_LAYOUT, "effects/shadows/caster.vert", "effects/shadows/caster.frag", state);
    key.constants.surface.material.maps = material.maps;
    key
}
