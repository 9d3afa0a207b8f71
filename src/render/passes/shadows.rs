//! The shadow pass: draws the depth that each casting light sees into a layer of one array image.
//! A layer is drawn again only when its view has changed or something in it has moved.

use std::rc::Rc;

use ash::vk;

use super::cull::{Culling, Viewer};
use crate::{
    Result, Scene,
    gpu::{Access, Blend, Commands, Device, GraphicsDesc, Owned, Resource, access},
    limits,
    render::{
        Shot, layout,
        materials::Alpha,
        mesh,
        pipelines::{DRAWING, PipelineKey, Pipelines},
        shadow_layers::{Layers, side},
        shadow_views::{self, Setting, ShadowView},
        stage::{Batch, Stage},
        targets,
        texture::Filtering,
        variant::{MaterialVariant, Variant},
    },
    scene::{bounds::Frustum, eye::Eye, shine::Shining},
};

/// Per-vertex shading reads the maps in the vertex stage.
const SAMPLED: Access = access::FRAGMENT_SAMPLE.and(access::VERTEX_SAMPLE);
/// A caster's level of detail may stray by this many texels.
const LOD_ERROR_TEXELS: f32 = 1.0;

pub struct Shadows {
    sampler: Owned<vk::Sampler>,
    format: vk::Format,
    layers: Layers,
    views: Vec<ShadowView>,
    /// Each casting light's place among the shining lights, and its first map.
    pub casters: Vec<(usize, u32)>,
    pub cascades: u32,
    scene_radius: f32,
    was_simplified: bool,
    has_warned: bool,
}

/// The layers to draw in one frame.
pub struct ShadowJobs {
    layers: Vec<(usize, Viewer)>,
    /// One for each batch.
    pipelines: Vec<vk::Pipeline>,
    lays_out: bool,
}

impl ShadowJobs {
    pub fn is_empty(&self) -> bool {
        self.layers.is_empty() && !self.lays_out
    }

    pub fn maps(&self) -> usize {
        self.layers.len()
    }
}

impl Shadows {
    pub fn new(device: &Rc<Device>) -> Result<Self> {
        let (format, features) = device.adapter.depth_format(vk::FormatFeatureFlags::SAMPLED_IMAGE);
        let can_blend = features.contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR);
        let filter = if can_blend { vk::Filter::LINEAR } else { vk::Filter::NEAREST };
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(filter)
            .min_filter(filter)
            .address_mode_u(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .address_mode_v(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .address_mode_w(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .max_lod(vk::LOD_CLAMP_NONE)
            .compare_enable(true)
            .compare_op(vk::CompareOp::GREATER_OR_EQUAL);
        Ok(Self {
            // SAFETY: the info is complete, and filters only if the format allows it.
            sampler: Owned::new(device, "shadow sampler", unsafe { device.create_sampler(&info, None) })?,
            format,
            layers: Layers::new(device, format, 0)?,
            views: Vec::new(),
            casters: Vec::new(),
            cascades: 0,
            scene_radius: 0.0,
            was_simplified: false,
            has_warned: false,
        })
    }

    /// For when the objects or the shaders have been replaced.
    pub fn forget_contents(&mut self) {
        self.layers.contents.fill(None);
        self.scene_radius = 0.0;
    }

    /// Chooses the casting lights and their views. Returns the old layers if their number had to change.
    pub fn aim(&mut self, scene: &Scene, lights: &[Shining], eye: &Eye, stage: &mut Stage) -> Result<Option<Layers>> {
        self.layers.forget_disturbed(stage);
        let any_asks = !stage.batches.is_empty() && scene.lights.iter().any(|light| light.shadows);
        let asks = |&index: &usize| scene.lights[lights[index].source as usize].shadows;
        let asking: Vec<_> = if any_asks { (0..lights.len()).filter(asks).collect() } else { Vec::new() };
        if asking.len() > limits::SHADOW_LIGHTS && !std::mem::replace(&mut self.has_warned, true) {
            let (asking, limit) = (asking.len(), limits::SHADOW_LIGHTS);
            log::warn!(
                "{asking} lights ask for shadows and the limit is {limit}; the least important shine without one"
            );
        }
        let casting = shadow_views::choose_casters(lights, asking, eye);

        // In quarter octaves, and never shrinking, so that moving objects do not resize the texels.
        self.scene_radius = self.scene_radius.max(((4.0 * stage.bounds.sphere().radius.log2()).ceil() / 4.0).exp2());
        let setting = Setting::new(eye, stage.bounds, self.scene_radius, stage.smallest_radius);
        let needed: u32 = casting.iter().map(|&index| setting.map_count(&lights[index])).sum();
        let mut old_layers = None;
        if !self.layers.suit(needed) {
            let layers = Layers::new(self.sampler.device(), self.format, needed)?;
            old_layers = Some(std::mem::replace(&mut self.layers, layers));
        }

        self.cascades = setting.cascades;
        self.casters.clear();
        self.views.clear();
        for (caster, index) in (0..).zip(casting) {
            self.casters.push((index, self.views.len() as u32));
            let light = &lights[index];
            self.views.extend((0..setting.map_count(light)).map(|map| setting.view(light, caster, map, side(needed))));
        }
        Ok(old_layers)
    }

    pub fn jobs(&mut self, stage: &Stage, pipelines: &mut Pipelines, shot: &Shot) -> Result<ShadowJobs> {
        if std::mem::replace(&mut self.was_simplified, shot.lod) != shot.lod {
            self.layers.contents.fill(None);
        }
        let stale = self.views.iter().enumerate().filter(|&(layer, view)| self.layers.contents[layer] != Some(*view));
        let layers: Vec<_> = stale.map(|(layer, view)| (layer, viewer(view, shot))).collect();
        let batches = if layers.is_empty() { &[] } else { stage.batches.as_slice() };
        let pipelines = batches.iter().map(|batch| self.pipeline(stage, batch, pipelines)).collect::<Result<_>>()?;
        Ok(ShadowJobs { layers, pipelines, lays_out: !self.layers.is_laid_out })
    }

    fn pipeline(&self, stage: &Stage, batch: &Batch, pipelines: &mut Pipelines) -> Result<vk::Pipeline> {
        let prepared = stage.material(batch);
        let material = if prepared.alpha == Alpha::Opaque { MaterialVariant::default() } else { prepared.variant };
        let desc = GraphicsDesc {
            layout: *pipelines.draw_layout,
            streams: mesh::CASTER_STREAMS,
            polygon_mode: vk::PolygonMode::FILL,
            blend: Blend::Opaque,
            color_format: vk::Format::UNDEFINED,
            color_attachments: 0,
            depth_format: self.format,
            samples: vk::SampleCountFlags::TYPE_1,
        };
        pipelines.graphics(PipelineKey {
            shaders: ["caster.vert", "caster.frag"],
            variant: Variant { material, ..Variant::default() },
            desc,
        })
    }

    pub fn record(
        &self,
        commands: &Commands,
        jobs: &ShadowJobs,
        stage: &Stage,
        culling: &Culling,
        pipelines: &Pipelines,
    ) {
        let image = &self.layers.image;
        if jobs.lays_out {
            // Nothing comes before: even layers that are never drawn must be in the layout that the descriptor names.
            commands.image_barrier(image.whole(), access::NOTHING, SAMPLED);
        }
        for (layer, viewer) in &jobs.layers {
            let (part, map) = (image.whole().layer(*layer as u32), &self.views[*layer].map);
            commands.label(&format!("shadow map {layer}, of casting light {}", map.caster), || {
                culling.record(commands, pipelines, viewer);
                // The last frame's reads of this layer, before it is cleared.
                commands.image_barrier(part, SAMPLED.discarded(), access::DEPTH_ATTACHMENT);
                let depth =
                    targets::depth_attachment(*self.layers.views[*layer]).store_op(vk::AttachmentStoreOp::STORE);
                commands.render(image.desc.extent, vk::RenderingInfo::default().depth_attachment(&depth), || {
                    for (batch, &pipeline) in stage.batches.iter().zip(&jobs.pipelines) {
                        commands.label(&batch.label, || {
                            bind(commands, *pipelines.draw_layout, pipeline, stage, batch, map);
                            culling.draw(commands, batch);
                        });
                    }
                });
                // The depth writes, before the lit pass compares against them.
                commands.image_barrier(part, access::DEPTH_ATTACHMENT, SAMPLED);
            });
        }
    }

    /// The jobs of this frame have been submitted.
    pub fn note_drawn(&mut self) {
        self.layers.is_laid_out = true;
        for (content, view) in self.layers.contents.iter_mut().zip(&self.views) {
            *content = Some(*view);
        }
    }

    pub fn maps(&self) -> impl Iterator<Item = layout::ShadowMap> {
        self.views.iter().map(|view| view.map)
    }

    pub fn resource(&self) -> Resource<'_> {
        Resource::Texture(*self.layers.image.view, *self.sampler)
    }
}

fn viewer(view: &ShadowView, shot: &Shot) -> Viewer {
    let error = if shot.lod { LOD_ERROR_TEXELS * view.map.texel_size } else { 0.0 };
    let (error_slope, error_floor) = if view.position.is_some() { (error, 0.0) } else { (0.0, error) };
    let frustum = if shot.cull { Frustum::new(view.map.view_projection) } else { Frustum::EVERYTHING };
    Viewer { frustum, position: view.position.unwrap_or_default(), error_slope, error_floor }
}

fn bind(
    commands: &Commands,
    layout: vk::PipelineLayout,
    pipeline: vk::Pipeline,
    stage: &Stage,
    batch: &Batch,
    map: &layout::ShadowMap,
) {
    let (device, graphics, prepared) = (commands.device, vk::PipelineBindPoint::GRAPHICS, stage.material(batch));
    let constants = layout::Caster {
        model: stage.model(batch),
        view_projection: map.view_projection.to_cols_array(),
        opacity: prepared.material.opacity,
        alpha_cutoff: prepared.material.alpha_cutoff,
        padding: [0; 2],
    };
    // SAFETY: the pipeline was made for depth alone and for this layout, which the set and the constants match.
    unsafe {
        device.cmd_bind_pipeline(commands.raw, graphics, pipeline);
        device.cmd_bind_descriptor_sets(commands.raw, graphics, layout, 1, &[prepared.set(Filtering::Trilinear)], &[]);
        device.cmd_push_constants(commands.raw, layout, DRAWING, 0, bytemuck::bytes_of(&constants));
        // Both sides cast, so that a plane does whichever way it faces.
        device.cmd_set_cull_mode(commands.raw, vk::CullModeFlags::NONE);
        device.cmd_set_front_face(commands.raw, vk::FrontFace::COUNTER_CLOCKWISE);
    }
}
