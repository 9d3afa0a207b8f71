//! The shadow maps from frame to frame: which lights have one, and which maps are out of date.

use std::{collections::HashMap, mem};

use ash::vk;

use super::{
    layers::{self, Layers},
    views::{self, FrustumFit, ShadowView},
};
use crate::{
    Result, Scene,
    gpu::{Binding, Owned, Resource},
    limits,
    render::{
        core::{lights::ShadowCaster, world::RenderScene},
        frame::Shot,
        resources::{bindings::frame_set, shader_types::ShadowMap, upload::Uploads},
        speed::culling::CullView,
    },
    scene::{
        LightKind,
        bounds::{Aabb, Frustum},
        camera_view::CameraView,
        world_light::WorldLight,
    },
};

/// A caster's level of detail may have an error of this many texels.
const LOD_ERROR_TEXELS: f32 = 1.0;

pub struct ShadowMaps {
    comparing_sampler: Owned<vk::Sampler>,
    /// This sampler reads a depth. The other sampler compares a value with the depth.
    depth_sampler: Owned<vk::Sampler>,
    pub(super) layers: Layers,
    views: Vec<ShadowView>,
    casters: Vec<ShadowCaster>,
    cascade_count: u32,
    scene_radius: f32,
    drawn_with: Detail,
    has_warned: bool,
}

/// The switches that change what a map holds.
#[derive(Clone, Copy, Default, PartialEq)]
struct Detail {
    lod: bool,
    chunks: bool,
}

/// A map that this frame must draw.
pub struct StaleMap {
    pub layer: usize,
    pub map: ShadowMap,
    pub cull_view: CullView,
    /// The ground's batch, if the ground cannot cast a shadow in this map.
    pub needless_batch: Option<usize>,
}

impl ShadowMaps {
    pub fn new(uploads: &mut Uploads) -> Result<Self> {
        let device = uploads.device.clone();
        let (_, features) = device.physical.depth_format(vk::FormatFeatureFlags::SAMPLED_IMAGE);
        let can_blend = features.contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR);
        let filter = if can_blend { vk::Filter::LINEAR } else { vk::Filter::NEAREST };
        let plain = vk::SamplerCreateInfo::default()
            .address_mode_u(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .address_mode_v(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .address_mode_w(vk::SamplerAddressMode::CLAMP_TO_EDGE)
            .max_lod(vk::LOD_CLAMP_NONE);
        let comparing = plain
            .mag_filter(filter)
            .min_filter(filter)
            .compare_enable(true)
            .compare_op(vk::CompareOp::GREATER_OR_EQUAL);
        // SAFETY: each info is complete, and filters only if the format allows it.
        let sampler = |name, info| Owned::new(&device, name, unsafe { device.create_sampler(info, None) });
        Ok(Self {
            comparing_sampler: sampler("shadow sampler", &comparing)?,
            depth_sampler: sampler("blocker sampler", &plain)?,
            layers: Layers::new(uploads, 0)?,
            views: Vec::new(),
            casters: Vec::new(),
            cascade_count: 0,
            scene_radius: 0.0,
            drawn_with: Detail::default(),
            has_warned: false,
        })
    }

    /// Call this when the objects or the shaders have been replaced.
    pub fn invalidate(&mut self) {
        self.layers.contents.fill(None);
        self.scene_radius = 0.0;
    }

    /// Call this when something has moved within these boxes.
    pub fn invalidate_within(&mut self, moved: &[Aabb]) {
        for content in &mut self.layers.contents {
            let Some(view) = content else { continue };
            let frustum = Frustum::new(view.map.view_projection);
            if moved.iter().any(|&bounds| frustum.touches_box(bounds)) {
                *content = None;
            }
        }
    }

    /// Chooses the casting lights and their views. Returns the old layers if their number had to change.
    pub fn aim(
        &mut self,
        scene: &Scene,
        lights: &[WorldLight],
        camera: &CameraView,
        world: &RenderScene,
        uploads: &mut Uploads,
    ) -> Result<Option<Layers>> {
        let asking = if world.batches.is_empty() { Vec::new() } else { views::asking_for_shadows(scene, lights) };
        self.warn_if_too_many(asking.len());
        let casting = views::choose_casters(lights, asking, camera);

        // The radius rises in steps of a quarter of an octave, and never shrinks. So moving objects do not change the
        // size of the texels.
        let quarter_octaves = (4.0 * world.bounds.sphere().radius.log2()).ceil();
        self.scene_radius = self.scene_radius.max((quarter_octaves / 4.0).exp2());
        let fit = FrustumFit::new(camera, world.bounds, self.scene_radius, world.smallest_radius);
        let map_count: u32 = casting.iter().map(|&index| fit.map_count(&lights[index])).sum();
        let mut old_layers = None;
        if !self.layers.suit(map_count) {
            let layers = Layers::new(uploads, map_count)?;
            old_layers = Some(mem::replace(&mut self.layers, layers));
        }

        self.cascade_count = fit.cascades;
        self.casters.clear();
        self.views.clear();
        for (caster, light) in casting.into_iter().enumerate() {
            self.casters.push(ShadowCaster { light, first_map: self.views.len() as u32 });
            for map in 0..fit.map_count(&lights[light]) {
                self.views.push(fit.view(&lights[light], caster as u32, map, layers::side(map_count)));
            }
        }
        Ok(old_layers)
    }

    fn warn_if_too_many(&mut self, asking: usize) {
        let limit = limits::SHADOW_LIGHTS;
        if asking > limit && !self.has_warned {
            log::warn!(
                "{asking} lights ask for shadows and the limit is {limit}; the least important shine without one"
            );
            self.has_warned = true;
        }
    }

    /// The maps whose layers no longer match their views.
    pub fn stale_maps(&mut self, shot: &Shot, lights: &[WorldLight], world: &RenderScene) -> Vec<StaleMap> {
        let detail = Detail { lod: shot.lod, chunks: shot.chunks };
        if self.drawn_with != detail {
            self.drawn_with = detail;
            self.layers.contents.fill(None);
        }
        let mut stale = Vec::new();
        let mut needless_batches = HashMap::new();
        for (layer, view) in self.views.iter().enumerate() {
            if self.layers.contents[layer] != Some(*view) {
                let light = self.casters[view.map.caster as usize].light;
                let needless_batch =
                    *needless_batches.entry(light).or_insert_with(|| needless_ground(&lights[light], world));
                stale.push(StaleMap { layer, map: view.map, cull_view: cull_view(view, shot), needless_batch });
            }
        }
        stale
    }

    /// Call this when the frame's shadow pass has been submitted.
    pub fn note_drawn(&mut self) {
        for (content, view) in self.layers.contents.iter_mut().zip(&self.views) {
            *content = Some(*view);
        }
    }

    pub fn casters(&self) -> &[ShadowCaster] {
        &self.casters
    }

    pub fn cascade_count(&self) -> u32 {
        self.cascade_count
    }

    pub fn maps(&self) -> impl Iterator<Item = ShadowMap> {
        self.views.iter().map(|view| view.map)
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 3] {
        [
            (frame_set::SHADOW_DEPTHS, Resource::Image(*self.layers.image.view)),
            (frame_set::COMPARING_SAMPLER, Resource::Sampler(*self.comparing_sampler)),
            (frame_set::DEPTH_SAMPLER, Resource::Sampler(*self.depth_sampler)),
        ]
    }
}

fn needless_ground(light: &WorldLight, world: &RenderScene) -> Option<usize> {
    let ground = world.ground?;
    let is_directional = light.kind == LightKind::Directional;
    let to_light = if is_directional { -light.direction } else { light.position - ground.any_point() };
    ground.is_behind_everything(to_light, &world.batches, &world.groups).then_some(ground.batch)
}

fn cull_view(view: &ShadowView, shot: &Shot) -> CullView {
    let error = if shot.lod { LOD_ERROR_TEXELS * view.map.texel_size } else { 0.0 };
    // All texels of a directional light's map cover the same width. The texels of other lights grow with distance.
    let is_directional = view.position.is_none();
    CullView {
        frustum: if shot.cull { Frustum::new(view.map.view_projection) } else { Frustum::EVERYTHING },
        position: view.position.unwrap_or_default(),
        error_slope: if is_directional { 0.0 } else { error },
        error_floor: if is_directional { error } else { 0.0 },
        uses_chunks: shot.chunks,
    }
}
