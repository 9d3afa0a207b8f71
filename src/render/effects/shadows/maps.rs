//! The shadow maps from frame to frame: which lights have one, and which maps are out of date.

use std::collections::HashMap;

use super::{
    ground::Ground,
    layers::{self, Layers},
    pass::{self, StaleMap},
    traced,
    views::{self, FrustumFit, MAX_SHADOW_MAPS, ShadowMap, ShadowView},
};
use crate::{
    Result, limits,
    render::{
        core::find,
        rays::{auto_lighting::CameraOnly, scene::RayScene},
    },
    render::{
        core::{CullView, Feature, Features, Frame, FrameDesc, Lights, NewWorld, Plan, RenderScene, ShadowCaster},
        frame::{Experiment, Passes, Shot},
        resources::{BufferRing, frame_set},
    },
    scene::{LightKind, bounds::Frustum, world_light::WorldLight},
};

/// A caster's level of detail may have an error of this many texels.
const LOD_ERROR_TEXELS: f32 = 1.0;

#[derive(Default)]
pub struct Shadows {
    /// They are made for the first frame.
    layers: Option<Layers>,
    matrices: BufferRing,
    has_casters: bool,
    views: Vec<ShadowView>,
    stale_maps: Vec<StaleMap>,
    /// These three are measured again when `scene_radius` is 0.
    scene_radius: f32,
    smallest_radius: f32,
    ground: Option<Ground>,
    drawn_with: Detail,
    has_warned: bool,
    /// The places in [`Lights::all`] of the lights whose shadows are traced, in the order of their channels.
    pub traced_lights: Vec<usize>,
}

/// The switches that change what a map holds.
#[derive(Default, PartialEq)]
struct Detail {
    lod: bool,
    chunks: bool,
    indirect_light: bool,
    fog: bool,
    camera_only: CameraOnly,
}

impl Feature for Shadows {
    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        let map_count = self.aim(frame);
        let layers = match &mut self.layers {
            Some(layers) if layers.suit(map_count) => layers,
            unsuited => {
                let new = Layers::new(frame.uploads, map_count)?;
                frame.retire(unsuited.take());
                unsuited.insert(new)
            }
        };
        let detail = Detail {
            lod: frame.desc.shot.lod,
            chunks: frame.desc.shot.chunks,
            indirect_light: frame.desc.settings().indirect_light,
            fog: frame.desc.scene.visible_fog().is_some(),
            camera_only: find::<RayScene>(earlier).auto_lighting.camera_only.clone(),
        };
        if self.drawn_with != detail {
            self.drawn_with = detail;
            layers.contents.fill(None);
        }
        layers.invalidate_within(&frame.world.moved_bounds);
        frame.write_set(&layers.descriptors());

        self.stale_maps = stale_maps(&self.views, layers, self.ground, frame);
        frame.earlier_views = self.stale_maps.iter().map(|map| map.cull_view).collect();
        frame.counters.shadow_maps = self.views.len() as u64;
        frame.counters.shadow_maps_redrawn = self.stale_maps.len() as u64;

        let bounds = frame.world.tight_bounds();
        let above_ground = self.ground.and_then(|ground| ground.bounds_of_others(frame.world)).unwrap_or(bounds);
        (frame.uniforms.scene_min, frame.uniforms.scene_max) = (bounds.min, bounds.max);
        (frame.uniforms.above_ground_min, frame.uniforms.above_ground_max) = (above_ground.min, above_ground.max);
        frame.uniforms.lod_error = frame.cull_view.error_slope;
        let mut matrices = Vec::from_iter(self.views.iter().map(|view| view.map));
        let traces_shadows = frame.desc.constants.indirect.soft_shadows;
        self.traced_lights = if traces_shadows { traced::choose(frame.lights) } else { Vec::new() };
        for map in &mut matrices {
            let light = frame.lights.casters[map.caster as usize].light;
            let channel = self.traced_lights.iter().position(|&traced| traced == light);
            map.traced_channel = channel.map_or(-1, |channel| channel as i32);
        }
        // The shaders' array always has its full length.
        matrices.resize(MAX_SHADOW_MAPS, ShadowMap::default());
        frame.bind_buffer(frame_set::SHADOW_MAPS, "shadow matrices", &mut self.matrices, &matrices)?;
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        if !self.has_casters {
            return Ok(());
        }
        pass::add_passes(self.layers.as_ref(), &self.stale_maps, plan, passes)
    }

    fn note_submitted(&mut self, _: &mut Frame) {
        let Some(layers) = &mut self.layers else { return };
        for (content, view) in layers.contents.iter_mut().zip(&self.views) {
            *content = Some(*view);
        }
    }

    fn set_world(&mut self, _: &mut NewWorld) -> Result<()> {
        self.invalidate();
        Ok(())
    }

    fn invalidate(&mut self) {
        if let Some(layers) = &mut self.layers {
            layers.contents.fill(None);
        }
        self.scene_radius = 0.0;
    }

    fn assume(&mut self, desc: &mut FrameDesc, lights: &mut Lights) {
        let casting = self.choose_casters(desc, &lights.all);
        lights.casters = casting.into_iter().map(|light| ShadowCaster { light, first_map: 0 }).collect();
    }
}

impl Shadows {
    /// Returns their places in `lights`.
    fn choose_casters(&mut self, desc: &FrameDesc, lights: &[WorldLight]) -> Vec<usize> {
        let has_shadows = desc.shot.shows_shadows(desc.view) && !desc.surfaces.is_empty();
        let asking = if has_shadows { views::asking_for_shadows(desc.scene, lights) } else { Vec::new() };
        let (count, limit) = (asking.len(), limits::SHADOW_LIGHTS);
        if count > limit && !self.has_warned {
            log::warn!(
                "{count} lights ask for shadows and the limit is {limit}; the least important shine without one"
            );
            self.has_warned = true;
        }
        self.has_casters = count > 0;
        views::choose_casters(lights, asking, &desc.camera)
    }

    /// Chooses the casting lights and their views. Returns the number of maps.
    fn aim(&mut self, Frame { desc, world, lights, uniforms, .. }: &mut Frame) -> u32 {
        let casting = self.choose_casters(desc, &lights.all);
        if self.scene_radius == 0.0 {
            self.ground = Ground::find(world);
            // A clip hides a mesh by a scale of 0.
            let shown = world.groups.iter().filter(|group| group.scale > 0.0);
            self.smallest_radius = shown.map(|group| group.sphere.radius).fold(f32::INFINITY, f32::min);
        }
        // The radius rises in steps of a quarter of an octave, and never shrinks. So moving objects do not change the
        // size of the texels.
        let quarter_octaves = (4.0 * world.bounds.union(world.framing).sphere().radius.log2()).ceil();
        self.scene_radius = self.scene_radius.max((quarter_octaves / 4.0).exp2());
        let fit = FrustumFit::new(&desc.camera, world.bounds, self.scene_radius, self.smallest_radius);
        let map_count: u32 = casting.iter().map(|&index| fit.map_count(&lights.all[index])).sum();
        uniforms.cascade_count = fit.cascades;

        lights.casters.clear();
        self.views.clear();
        for (caster, light) in casting.into_iter().enumerate() {
            lights.casters.push(ShadowCaster { light, first_map: self.views.len() as u32 });
            for map in 0..fit.map_count(&lights.all[light]) {
                self.views.push(fit.view(&lights.all[light], caster as u32, map, layers::side(map_count)));
            }
        }
        map_count
    }
}

/// The maps whose layers no longer match their views.
fn stale_maps(views: &[ShadowView], layers: &Layers, ground: Option<Ground>, frame: &Frame) -> Vec<StaleMap> {
    let Frame { desc, world, lights, .. } = frame;
    // The ground shadows nothing but the fog below it.
    let ground = ground.filter(|_| desc.scene.visible_fog().is_none());
    let mut stale = Vec::new();
    let mut needless_batches = HashMap::new();
    for (layer, view) in views.iter().enumerate() {
        if layers.contents[layer] != Some(*view) && desc.shot.experiment != Some(Experiment::NoShadowMaps) {
            let light = lights.casters[view.map.caster as usize].light;
            let needless_batch =
                *needless_batches.entry(light).or_insert_with(|| needless_ground(ground?, &lights.all[light], world));
            stale.push(StaleMap { layer, map: view.map, cull_view: cull_view(view, desc.shot), needless_batch });
        }
    }
    stale
}

fn needless_ground(ground: Ground, light: &WorldLight, world: &RenderScene) -> Option<usize> {
    let is_directional = light.kind == LightKind::Directional;
    let to_light = if is_directional { -light.direction } else { light.position - ground.any_point() };
    ground.is_behind_everything(to_light, world).then_some(ground.batch)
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
