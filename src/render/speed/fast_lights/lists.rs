//! Chooses the lights to pack, and lists them for each cluster and each cut.

use std::mem;

use glam::Mat4;

use super::{
    buffers::ListBuffers,
    options::{Assignment, LightOptions},
    software_drivers::DriverLimits,
    unrolled,
};
use crate::{
    Result, Scene,
    gpu::Device,
    render::{
        core::{Feature, Features, Frame, FrameDesc, LightBuffer, Lights, RenderScene, ShadowCaster, find_mut},
        resources::{LightConstants, shader_types::LightFlags},
        speed::{
            clusters::{Clusters, LightSphere},
            light_tree::{self, ChosenCuts, Cuts, GlossyBounds, MAX_EXACT_LIGHTS, Tree},
        },
    },
    scene::{
        LightKind,
        bounds::{Frustum, Sphere},
        camera_view::CameraView,
        world_light::WorldLight,
    },
};

#[derive(Default)]
pub struct FastLights {
    /// The lights that have no range and go to every point, as places in [`Lights::all`]. The light buffer holds
    /// these, then the lights with a range, and then the tree's nodes.
    global: Vec<u32>,
    /// The other lights that have no range.
    in_tree: Vec<u32>,
    /// The lights with a range that touch the frustum.
    visible: Vec<LightSphere>,
    clusters: Clusters,
    pub tree: Tree,
    chosen_cuts: ChosenCuts,
    pub cuts: Cuts,
    /// The flags of all the lights with a range together, except the shadow flag.
    flags_with_range: LightFlags,
    flags_in_tree: LightFlags,

    last_light_inputs: Option<LightInputs>,
    last_view_inputs: Option<ViewInputs>,
    buffers: ListBuffers,
    driver_limits: DriverLimits,
}

/// All that decides which lights are global, and what the light tree holds.
#[derive(PartialEq)]
struct LightInputs {
    pose_version: u64,
    casters: Vec<ShadowCaster>,
    uses_tree: bool,
}

/// The other inputs that decide the lists of lights.
#[derive(PartialEq)]
struct ViewInputs {
    view_projection: Mat4,
    assignment: Assignment,
    /// Only the light tree needs the surfaces.
    surfaces: Option<Vec<GlossyBounds>>,
}

impl Feature for FastLights {
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        desc.light_frustum = LightOptions::new(desc.shot, desc.settings()).frustum(&desc.camera);
        Ok(())
    }

    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        let light_buffer = find_mut::<LightBuffer>(earlier);
        let (camera, options) = (frame.desc.camera, LightOptions::new(frame.desc.shot, frame.desc.settings()));
        if frame.desc.shot.plain_loop {
            self.list_nothing(frame.lights, &camera);
        } else {
            self.assign(frame.lights, &camera, options, frame.desc.scene, frame.world);
            self.set_constants(&mut frame.desc.constants.lights, frame.lights);
            light_buffer.fill(frame)?;
        }
        frame.stopwatch.lap("assign lights");

        let grid = self.clusters.grid;
        frame.uniforms.cluster_view_projection = camera.view_projection();
        frame.uniforms.global_lights = self.global_count();
        frame.uniforms.cluster_count = grid.count;
        frame.uniforms.slice_scale = grid.slice_scale;
        frame.uniforms.slice_bias = grid.slice_bias;
        frame.counters.lights_in_view += (self.global.len() + self.visible.len() + self.in_tree.len()) as u64;
        frame.counters.lights_in_tree = self.in_tree.len() as u64;
        let lights = light_buffer.get(frame.slot).expect("it has just been filled");
        self.buffers.fill(frame, lights, &self.clusters, &self.cuts)
    }

    fn assume(&mut self, desc: &mut FrameDesc, lights: &mut Lights) {
        if !desc.shot.plain_loop {
            self.sort_out(lights, LightOptions::new(desc.shot, desc.settings()).uses_tree);
            self.set_constants(&mut desc.constants.lights, lights);
        }
    }
}

impl FastLights {
    pub fn new(device: &Device) -> Self {
        Self { driver_limits: DriverLimits::new(device), ..Self::default() }
    }

    /// For `--plain-loop`, where every light has been packed. The pixel probe still reads the lists.
    fn list_nothing(&mut self, lights: &Lights, camera: &CameraView) {
        self.sort_out(lights, false);
        let in_view = with_range(lights, camera).filter_map(|(_, sphere)| sphere);
        self.visible = in_view.map(|sphere| LightSphere { light: 0, sphere }).collect();
        self.clusters.assign_all(self.global_count()..lights.packed.len() as u32);
        self.cuts = Cuts::default();
        self.last_light_inputs = None;
    }

    /// Packs the lights and lists them for each cluster, unless nothing that matters has changed.
    fn assign(
        &mut self,
        lights: &mut Lights,
        camera: &CameraView,
        options: LightOptions,
        scene: &Scene,
        world: &RenderScene,
    ) {
        let casters = lights.casters.clone();
        let light_inputs = LightInputs { pose_version: lights.all.version, casters, uses_tree: options.uses_tree };
        let lights_changed = self.last_light_inputs.as_ref() != Some(&light_inputs);
        let mut tree_changed = false;
        if lights_changed {
            self.sort_out(lights, options.uses_tree);
            tree_changed = self.tree.update(&lights.all, &self.in_tree);
        }

        let view_inputs = ViewInputs {
            view_projection: camera.view_projection(),
            assignment: options.assignment,
            surfaces: (!self.in_tree.is_empty()).then(|| GlossyBounds::of(scene, world)),
        };
        let view_changed = self.last_view_inputs.as_ref() != Some(&view_inputs);
        if lights_changed || view_changed {
            self.pack_and_cluster(lights, camera, options.assignment);
            self.cuts = Cuts::default();
            if let Some(surfaces) = &view_inputs.surfaces {
                if tree_changed || view_changed {
                    self.chosen_cuts = ChosenCuts::new(&self.tree, camera, surfaces);
                }
                self.cuts = Cuts::new(&self.tree, &self.chosen_cuts, &mut lights.packed);
            }
            lights.version += 1;
        }
        self.last_light_inputs = Some(light_inputs);
        self.last_view_inputs = Some(view_inputs);
    }

    /// Divides the lights that have no range between `global` and `in_tree`. Those that cast shadows stay global.
    fn sort_out(&mut self, lights: &Lights, may_use_tree: bool) {
        let groupable = lights.all.sources().filter(|(light, _)| light_tree::can_be_grouped(light));
        let groupable_count: usize = groupable.map(|(_, places)| places.len()).sum();
        let uses_tree = may_use_tree && groupable_count > MAX_EXACT_LIGHTS;
        self.global.clear();
        self.in_tree.clear();
        self.flags_with_range = LightFlags::empty();
        self.flags_in_tree = LightFlags::empty();
        for (light, places) in lights.all.sources().filter(|(light, _)| light.kind != LightKind::Rect) {
            if light.range.is_some() {
                self.flags_with_range |= unrolled::assumed_flags(light, false);
                continue;
            }
            let joins_tree = uses_tree && light_tree::can_be_grouped(light);
            if joins_tree {
                self.flags_in_tree |= unrolled::assumed_flags(light, false);
            }
            for place in places {
                if joins_tree && lights.first_shadow_map(place).is_none() {
                    self.in_tree.push(place as u32);
                } else {
                    self.global.push(place as u32);
                }
            }
        }
    }

    /// Packs the global lights and those with a range that the shaders may need, and lists the latter for each cluster.
    fn pack_and_cluster(&mut self, lights: &mut Lights, camera: &CameraView, assignment: Assignment) {
        let mut packed = mem::take(&mut lights.packed);
        packed.clear();
        packed.extend(self.global.iter().map(|&place| lights.pack(place as usize)));
        self.visible.clear();
        for (place, sphere_in_view) in with_range(lights, camera) {
            self.visible.extend(sphere_in_view.map(|sphere| LightSphere { light: packed.len() as u32, sphere }));
            if sphere_in_view.is_some() || assignment != Assignment::Clustered {
                packed.push(lights.pack(place));
            }
        }
        lights.packed = packed;

        let with_range = self.global_count()..lights.packed.len() as u32;
        match assignment {
            Assignment::Unclustered => self.clusters.assign_all(with_range),
            Assignment::Clustered => self.clusters.assign(camera, &self.visible, 0..0),
            Assignment::ClusteredVertices => self.clusters.assign(camera, &self.visible, with_range),
        }
    }

    /// What the pipelines may assume about the lights. Lights that are out of view count too, so that turning the
    /// camera never needs a new pipeline.
    fn set_constants(&self, constants: &mut LightConstants, lights: &Lights) {
        let (cluster_words, cut_words) = (self.clusters.words.len(), self.cuts.words.len());
        constants.listed_flags = self.flags_with_range;
        constants.tree_flags = self.flags_in_tree;
        constants.fits_texel_views = self.driver_limits.fits_texel_views(lights.packed.len(), cluster_words, cut_words);
        let is_listed = |light: &&WorldLight| light.range.is_some() && light.kind != LightKind::Rect;
        for light in lights.casters.iter().map(|caster| &lights.all[caster.light]).filter(is_listed) {
            constants.listed_flags |= unrolled::assumed_flags(light, true);
        }
        let global_places = self.global.iter().map(|&place| place as usize);
        unrolled::unroll(constants, global_places.map(|place| (&lights.all[place], lights.first_shadow_map(place))));
    }

    fn global_count(&self) -> u32 {
        self.global.len() as u32
    }

    /// The most lights that the shaders evaluate at one point in view.
    pub fn most_on_screen(&self) -> u32 {
        self.global_count() + self.clusters.longest_list() + self.cuts.longest
    }

    /// How many lights the shaders evaluate at a vertex outside the view, under per-vertex shading.
    pub fn off_screen(&self) -> u32 {
        self.global_count() + self.clusters.off_screen_list()
    }

    /// `other_turns` are those of the loops that come after the loop over these lights.
    pub fn warn_of_long_loops(&mut self, lights: &Lights, other_turns: u32) {
        // The first test is the cheaper one.
        let limits = &self.driver_limits;
        if limits.would_warn_of(lights.packed.len() as u32 + other_turns)
            && limits.would_warn_of(self.most_on_screen().max(self.off_screen()) + other_turns)
        {
            self.driver_limits.warn_of_long_loops();
        }
    }
}

/// The place of each point light or spotlight with a range that may matter, and its reach if that touches the view.
fn with_range<'a>(lights: &'a Lights, camera: &'a CameraView) -> impl Iterator<Item = (usize, Option<Sphere>)> + 'a {
    let frustum = Frustum::new(camera.view_projection());
    let runs = lights.all.candidates.iter().filter(|run| lights.all[run.start].kind != LightKind::Rect);
    runs.cloned()
        .flatten()
        .map(move |place| (place, reach(&lights.all[place], camera).filter(|&sphere| frustum.touches(sphere))))
}

/// A sphere a little larger than the light's reach, if it has a range. The margin covers the difference between our
/// rounding and the shader's, which grows with the distance from the origin.
pub fn reach(light: &WorldLight, camera: &CameraView) -> Option<Sphere> {
    let Sphere { center, radius } = light.bounding_sphere()?;
    let farthest_coordinate = center.abs().max(camera.position.abs()).max_element();
    Some(Sphere { center, radius: radius * 1.001 + 2e-6 * farthest_coordinate })
}
