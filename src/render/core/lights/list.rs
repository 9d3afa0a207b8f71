//! This frame's lights, in the order in which the shaders read them.

use glam::Mat4;

use super::{
    options::{Assignment, LightOptions},
    world_lights::WorldLights,
};
use crate::{
    gpu::Device,
    render::{
        core::world::{GlossyBounds, RenderScene},
        resources::{
            shader_types::{self, LightFlags},
            specialization::LightConstants,
        },
        speed::{
            clusters::{Clusters, LightSphere},
            fast_lights::{self, software_drivers::DriverLimits},
            light_tree::{self, ChosenCuts, Cuts, MAX_EXACT_LIGHTS, Tree},
        },
    },
    scene::{
        LightKind,
        bounds::{Frustum, Sphere},
        camera_view::CameraView,
        world_light::WorldLight,
    },
};

/// A light that has shadow maps. In a list, these are in the same order as their lights.
#[derive(Clone, Copy, PartialEq)]
pub struct ShadowCaster {
    /// Its place in [`Lights::all`].
    pub light: usize,
    pub first_map: u32,
}

pub struct Lights {
    pub all: WorldLights,
    /// What the storage buffer holds: the global lights, then the lights with a range, and then the tree's nodes.
    pub packed: Vec<shader_types::Light>,
    /// What the rectangles' buffer holds.
    pub packed_rects: Vec<shader_types::RectLight>,
    /// The places in `all` of the rectangles that have no range.
    global_rects: Vec<u32>,
    has_rects: bool,
    /// The places in `all` of the other lights that have no range and go to every point.
    global: Vec<u32>,
    /// The places in `all` of the other lights that have no range.
    in_tree: Vec<u32>,
    /// The lights with a range that touch the frustum.
    visible: Vec<LightSphere>,
    pub clusters: Clusters,
    pub tree: Tree,
    chosen_cuts: ChosenCuts,
    pub cuts: Cuts,
    /// The flags of all the lights with a range together, except the shadow flag.
    flags_with_range: LightFlags,
    flags_in_tree: LightFlags,

    last_light_inputs: Option<LightInputs>,
    last_view_inputs: Option<ViewInputs>,
    version: u64,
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

impl Lights {
    pub fn new(device: &Device) -> Self {
        Self {
            all: WorldLights::default(),
            packed: Vec::new(),
            packed_rects: Vec::new(),
            global_rects: Vec::new(),
            has_rects: false,
            global: Vec::new(),
            in_tree: Vec::new(),
            visible: Vec::new(),
            clusters: Clusters::default(),
            tree: Tree::default(),
            chosen_cuts: ChosenCuts::default(),
            cuts: Cuts::default(),
            flags_with_range: LightFlags::empty(),
            flags_in_tree: LightFlags::empty(),
            last_light_inputs: None,
            last_view_inputs: None,
            version: 0,
            driver_limits: DriverLimits::new(device),
        }
    }

    /// Packs the lights and lists them for each cluster, unless nothing that matters has changed.
    pub fn assign(
        &mut self,
        camera: &CameraView,
        options: LightOptions,
        casters: &[ShadowCaster],
        world: &RenderScene,
    ) {
        let light_inputs =
            LightInputs { pose_version: self.all.version, casters: casters.to_vec(), uses_tree: options.uses_tree };
        let lights_changed = self.last_light_inputs.as_ref() != Some(&light_inputs);
        let mut tree_changed = false;
        if lights_changed {
            self.sort_out(options, casters);
            tree_changed = self.tree.update(&self.all, &self.in_tree);
        }

        let view_inputs = ViewInputs {
            view_projection: camera.view_projection(),
            assignment: options.assignment,
            surfaces: (!self.in_tree.is_empty()).then(|| world.glossy_bounds()),
        };
        let view_changed = self.last_view_inputs.as_ref() != Some(&view_inputs);
        if lights_changed || view_changed {
            self.cull_and_pack(camera, options.assignment, casters);
            self.assign_to_clusters(camera, options.assignment);
            self.cuts = Cuts::default();
            if let Some(surfaces) = &view_inputs.surfaces {
                if tree_changed || view_changed {
                    self.chosen_cuts = ChosenCuts::new(&self.tree, camera, surfaces);
                }
                self.cuts = Cuts::new(&self.tree, &self.chosen_cuts, &mut self.packed);
            }
            // The first test is the cheaper one.
            let limits = &self.driver_limits;
            if limits.would_warn_of(self.packed.len() as u32)
                && limits.would_warn_of(self.most_on_screen().max(self.off_screen()))
            {
                self.driver_limits.warn_of_long_loops();
            }
            self.version += 1;
        }
        self.last_light_inputs = Some(light_inputs);
        self.last_view_inputs = Some(view_inputs);
    }

    /// Divides the lights that have no range between `global` and `in_tree`. Those that cast shadows stay global.
    pub fn sort_out(&mut self, options: LightOptions, casters: &[ShadowCaster]) {
        let groupable = self.all.sources().filter(|(light, _)| light_tree::can_be_grouped(light));
        let groupable_count: usize = groupable.map(|(_, places)| places.len()).sum();
        let uses_tree = options.uses_tree && groupable_count > MAX_EXACT_LIGHTS;
        self.global.clear();
        self.global_rects.clear();
        self.has_rects = false;
        self.in_tree.clear();
        self.flags_with_range = LightFlags::empty();
        self.flags_in_tree = LightFlags::empty();
        for (light, places) in self.all.sources() {
            if light.kind == LightKind::Rect {
                self.has_rects = true;
                self.global_rects.extend(places.filter(|_| light.range.is_none()).map(|place| place as u32));
                continue;
            }
            if light.range.is_some() {
                self.flags_with_range |= fast_lights::assumed_flags(light, false);
                continue;
            }
            let joins_tree = uses_tree && light_tree::can_be_grouped(light);
            if joins_tree {
                self.flags_in_tree |= fast_lights::assumed_flags(light, false);
            }
            for place in places {
                if joins_tree && first_shadow_map(casters, place).is_none() {
                    self.in_tree.push(place as u32);
                } else {
                    self.global.push(place as u32);
                }
            }
        }
    }

    /// Packs the global lights, and those with a range that the shaders may need.
    fn cull_and_pack(&mut self, camera: &CameraView, assignment: Assignment, casters: &[ShadowCaster]) {
        let pack = |place: usize| shader_types::Light::new(&self.all[place], first_shadow_map(casters, place));
        self.packed.clear();
        self.packed.extend(self.global.iter().map(|&place| pack(place as usize)));

        let pack_rect = |place: usize| shader_types::RectLight::new(&self.all[place], first_shadow_map(casters, place));
        self.packed_rects.clear();
        self.packed_rects.extend(self.global_rects.iter().map(|&place| pack_rect(place as usize)));

        self.visible.clear();
        let frustum = Frustum::new(camera.view_projection());
        for place in self.all.candidates.iter().cloned().flatten() {
            let Some(sphere) = self.all[place].bounding_sphere() else { continue };
            let sphere = with_margin(sphere, camera);
            let is_visible = frustum.touches(sphere);
            let is_needed = is_visible || assignment != Assignment::Clustered;
            if self.all[place].kind == LightKind::Rect {
                self.packed_rects.extend(is_needed.then(|| pack_rect(place)));
                continue;
            }
            if is_visible {
                self.visible.push(LightSphere { light: self.packed.len() as u32, sphere });
            }
            if is_needed {
                self.packed.push(pack(place));
            }
        }
    }

    /// Lists the packed lights of each cluster.
    fn assign_to_clusters(&mut self, camera: &CameraView, assignment: Assignment) {
        let with_range = self.global_count()..self.packed.len() as u32;
        match assignment {
            Assignment::Unclustered => self.clusters.assign_all(with_range),
            Assignment::Clustered => self.clusters.assign(camera, &self.visible, 0..0),
            Assignment::ClusteredVertices => self.clusters.assign(camera, &self.visible, with_range),
        }
    }

    /// What the pipelines may assume about the lights. Lights that are out of view count too, so that turning the
    /// camera never needs a new pipeline.
    pub fn constants(&self, options: LightOptions, casters: &[ShadowCaster]) -> LightConstants {
        if options.plain_loop {
            return LightConstants { plain_loop: true, has_rects: self.has_rects, ..LightConstants::default() };
        }
        let (cluster_words, cut_words) = (self.clusters.words.len(), self.cuts.words.len());
        let mut constants = LightConstants {
            has_rects: self.has_rects,
            listed_flags: self.flags_with_range,
            tree_flags: self.flags_in_tree,
            fits_texel_views: self.driver_limits.fits_texel_views(self.packed.len(), cluster_words, cut_words),
            ..LightConstants::default()
        };
        let is_listed = |light: &&WorldLight| light.range.is_some() && light.kind != LightKind::Rect;
        for light in casters.iter().map(|caster| &self.all[caster.light]).filter(is_listed) {
            constants.listed_flags |= fast_lights::assumed_flags(light, true);
        }
        let global_places = self.global.iter().map(|&place| place as usize);
        fast_lights::unroll(
            &mut constants,
            global_places.map(|place| (&self.all[place], first_shadow_map(casters, place))),
        );
        constants
    }

    /// The version rises whenever `packed` and the lists are made again.
    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn global_count(&self) -> u32 {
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

    pub fn in_view(&self) -> usize {
        self.global.len() + self.visible.len() + self.in_tree() + self.packed_rects.len()
    }

    pub fn in_tree(&self) -> usize {
        self.in_tree.len()
    }
}

fn first_shadow_map(casters: &[ShadowCaster], light: usize) -> Option<u32> {
    let found = casters.binary_search_by_key(&light, |caster| caster.light).ok()?;
    Some(casters[found].first_map)
}

/// Makes a light's sphere slightly larger. The margin covers the difference between our rounding and the shader's,
/// which grows with the distance from the origin.
fn with_margin(Sphere { center, radius }: Sphere, camera: &CameraView) -> Sphere {
    let farthest_coordinate = center.abs().max(camera.position.abs()).max_element();
    Sphere { center, radius: radius * 1.001 + 2e-6 * farthest_coordinate }
}
