//! The shadow maps from frame to frame: which lights have one, and which maps are out of date.

use std::rc::Rc;

use ash::vk;

use super::{
    layers::{Layers, side},
    views::{self, FrustumFit, ShadowView},
};
use crate::{
    Result, Scene,
    gpu::{Access, Binding, Commands, Device, Owned, Resource, access},
    limits,
    render::{bindings::frame_set, shader_types, world::RenderScene},
    scene::camera_view::CameraView,
    shading::WorldLight,
};

/// Per-vertex shading reads the maps in the vertex stage.
pub const SAMPLED: Access = access::FRAGMENT_SAMPLE.and(access::VERTEX_SAMPLE);

pub struct ShadowMaps {
    sampler: Owned<vk::Sampler>,
    /// It reads a depth, where the other compares with it.
    plain_sampler: Owned<vk::Sampler>,
    format: vk::Format,
    pub(super) layers: Layers,
    views: Vec<ShadowView>,
    /// Each casting light's place among the world lights, and its first map.
    pub casters: Vec<(usize, u32)>,
    pub cascades: u32,
    scene_radius: f32,
    /// Whether the maps were drawn with levels of detail, and with chunks.
    used_lods: [bool; 2],
    has_warned: bool,
}

impl ShadowMaps {
    pub fn new(device: &Rc<Device>) -> Result<Self> {
        let (format, features) = device.physical.depth_format(vk::FormatFeatureFlags::SAMPLED_IMAGE);
        let can_blend = features.contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR);
        let filter = if can_blend { vk::Filter::LINEAR } else { vk::Filter::NEAREST };
        let plain = vk::SamplerCreateInfo::default()
            .address_mode_u(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .address_mode_v(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .address_mode_w(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .max_lod(vk::LOD_CLAMP_NONE);
        let info = plain
            .mag_filter(filter)
            .min_filter(filter)
            .compare_enable(true)
            .compare_op(vk::CompareOp::GREATER_OR_EQUAL);
        Ok(Self {
            // SAFETY: the info is complete, and filters only if the format allows it.
            sampler: Owned::new(device, "shadow sampler", unsafe { device.create_sampler(&info, None) })?,
            // SAFETY: the info is complete, and does not filter.
            plain_sampler: Owned::new(device, "blocker sampler", unsafe { device.create_sampler(&plain, None) })?,
            format,
            layers: Layers::new(device, format, 0)?,
            views: Vec::new(),
            casters: Vec::new(),
            cascades: 0,
            scene_radius: 0.0,
            used_lods: [false; 2],
            has_warned: false,
        })
    }

    /// For when the objects or the shaders have been replaced.
    pub fn invalidate(&mut self) {
        self.layers.contents.fill(None);
        self.scene_radius = 0.0;
    }

    /// Chooses the casting lights and their views. Returns the old layers if their number had to change.
    pub fn aim(
        &mut self,
        scene: &Scene,
        lights: &[WorldLight],
        camera: &CameraView,
        world: &mut RenderScene,
    ) -> Result<Option<Layers>> {
        self.layers.invalidate_moved(world);
        let asking = if world.batches.is_empty() { Vec::new() } else { views::asking_for_shadows(scene, lights) };
        if asking.len() > limits::SHADOW_LIGHTS && !std::mem::replace(&mut self.has_warned, true) {
            let (asking, limit) = (asking.len(), limits::SHADOW_LIGHTS);
            log::warn!(
                "{asking} lights ask for shadows and the limit is {limit}; the least important shine without one"
            );
        }
        let casting = views::choose_casters(lights, asking, camera);

        // In quarter octaves, and never shrinking, so that moving objects do not resize the texels.
        self.scene_radius = self.scene_radius.max(((4.0 * world.bounds.sphere().radius.log2()).ceil() / 4.0).exp2());
        let fit = FrustumFit::new(camera, world.bounds, self.scene_radius, world.smallest_radius);
        let needed: u32 = casting.iter().map(|&index| fit.map_count(&lights[index])).sum();
        let mut old_layers = None;
        if !self.layers.suit(needed) {
            let layers = Layers::new(self.sampler.device(), self.format, needed)?;
            old_layers = Some(std::mem::replace(&mut self.layers, layers));
        }

        self.cascades = fit.cascades;
        self.casters.clear();
        self.views.clear();
        for (caster, index) in (0..).zip(casting) {
            self.casters.push((index, self.views.len() as u32));
            let light = &lights[index];
            self.views.extend((0..fit.map_count(light)).map(|map| fit.view(light, caster, map, side(needed))));
        }
        Ok(old_layers)
    }

    /// The layers whose contents no longer match their views.
    pub(super) fn stale_layers(&mut self, uses_lods: [bool; 2]) -> impl Iterator<Item = (usize, &ShadowView)> {
        if std::mem::replace(&mut self.used_lods, uses_lods) != uses_lods {
            self.layers.contents.fill(None);
        }
        self.views.iter().enumerate().filter(|&(layer, view)| self.layers.contents[layer] != Some(*view))
    }

    /// Even layers that are never drawn must be in the layout that the descriptor names.
    pub fn lay_out_if_new(&self, commands: &Commands) {
        if !self.layers.is_laid_out {
            commands.image_barrier(self.layers.image.whole(), access::NOTHING, SAMPLED);
        }
    }

    /// The shadow pass of this frame has been submitted.
    pub fn note_drawn(&mut self) {
        self.layers.is_laid_out = true;
        for (content, view) in self.layers.contents.iter_mut().zip(&self.views) {
            *content = Some(*view);
        }
    }

    pub fn maps(&self) -> impl Iterator<Item = shader_types::ShadowMap> {
        self.views.iter().map(|view| view.map)
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 2] {
        [(frame_set::SHADOW_DEPTHS, &self.sampler), (frame_set::BLOCKER_DEPTHS, &self.plain_sampler)]
            .map(|(binding, sampler)| (binding, Resource::Texture(*self.layers.image.view, **sampler)))
    }
}
