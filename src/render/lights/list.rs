//! This frame's lights, in the order in which the shaders read them.

use glam::Mat4;

use super::{clusters::Clusters, world_lights::WorldLights};
use crate::{
    gpu::Device,
    render::{
        light_tree::{self, Cuts, MAX_EXACT_LIGHTS, Tree},
        shader_types::{self, CASTS_SHADOW, CONE_MASKS_AMBIENT, MAX_UNROLLED_LIGHTS},
        specialization::LightConstants,
        world::RenderScene,
    },
    scene::{
        bounds::{Aabb, Frustum, Sphere},
        camera_view::CameraView,
    },
    shading::WorldLight,
};

const LAVAPIPE_LOOP_LIMIT: u32 = 65_535;
const TEXELS_PER_LIGHT: usize = size_of::<shader_types::Light>() / size_of::<[u32; 4]>();

/// Which lights with a range a point is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Assignment {
    /// All of them.
    Unclustered,
    /// Those of its cluster. Lights outside the frustum are not even uploaded.
    Clustered,
    /// Those of its cluster, or all of them if it is a vertex outside the frustum.
    ClusteredVertices,
}

impl Assignment {
    /// Lights with a range matter only if they touch this.
    pub fn frustum(self, camera: &CameraView) -> Frustum {
        if self == Self::Clustered { Frustum::new(camera.view_projection()) } else { Frustum::EVERYTHING }
    }
}

/// Each casting light's place in [`Lights::all`] and its first shadow map, in rising order.
type Casters = [(usize, u32)];

type LightInputs = (u64, Vec<(usize, u32)>, bool);
type ViewInputs = (Mat4, Assignment, Option<Vec<(Aabb, f32)>>);

pub struct Lights {
    pub all: WorldLights,
    /// The places in `all` of the lights without a range: the global ones, and those in the tree.
    global: Vec<u32>,
    in_tree: Vec<u32>,
    /// The flags of the lights with a range, and of those in the tree.
    kinds: [u32; 2],
    /// The global lights, then those with a range, and then the tree's.
    pub packed: Vec<shader_types::Light>,
    /// The lights with a range that touch the frustum: their places in `packed`, and their bounds.
    visible: Vec<(u32, Sphere)>,
    pub clusters: Clusters,
    pub tree: Tree,
    pub cuts: Cuts,
    /// What all that was made from, and a number that rises whenever it is made again.
    made_from: Option<(LightInputs, ViewInputs)>,
    pub version: u64,
    prefers_views: bool,
    max_texels: usize,
    /// The driver cuts long loops short, and the user has yet to be told.
    must_warn_of_long_loops: bool,
}

impl Lights {
    pub fn new(device: &Device) -> Self {
        // The variable lets tests take the path of real GPUs on a software driver.
        let prefers_views = device.physical.is_cpu() && std::env::var_os("TEALIGHT_GPU_PATHS").is_none();
        Self {
            all: WorldLights::default(),
            global: Vec::new(),
            in_tree: Vec::new(),
            kinds: [0; 2],
            tree: Tree::default(),
            cuts: Cuts::default(),
            made_from: None,
            version: 0,
            packed: Vec::new(),
            visible: Vec::new(),
            clusters: Clusters::default(),
            prefers_views,
            max_texels: device.limits().max_texel_buffer_elements as usize,
            must_warn_of_long_loops: device.physical.is_lavapipe(),
        }
    }

    /// Packs the lights and lists them for each cluster, unless nothing that matters has changed.
    pub fn assign(
        &mut self,
        camera: &CameraView,
        assignment: Assignment,
        casters: &Casters,
        uses_tree: bool,
        world: &RenderScene,
    ) {
        let (old_lights, old_view) = self.made_from.take().unzip();
        let lights = (self.all.version, casters.to_vec(), uses_tree);
        if old_lights.as_ref() != Some(&lights) {
            self.choose_global(casters, uses_tree);
            self.tree.rebuild(&self.all, &self.in_tree);
        }
        let surfaces = (!self.in_tree.is_empty()).then(|| world.surface_bounds());
        let view = (camera.view_projection(), assignment, surfaces);
        if (old_lights.as_ref(), old_view.as_ref()) != (Some(&lights), Some(&view)) {
            self.cull_and_pack(camera, assignment, casters);
            self.assign_to_clusters(camera, assignment);
            let cuts = |surfaces: &Vec<_>| Cuts::new(&self.tree, camera, surfaces, &mut self.packed);
            self.cuts = view.2.as_ref().map(cuts).unwrap_or_default();
            self.warn_of_long_loops();
            self.version += 1;
        }
        self.made_from = Some((lights, view));
    }

    /// Divides the lights that have no range between `global` and `in_tree`. Those that cast shadows stay global.
    pub fn choose_global(&mut self, casters: &Casters, uses_tree: bool) {
        let groupable = self.all.sources().filter(|(light, _)| light_tree::can_be_grouped(light));
        let uses_tree = uses_tree && groupable.map(|(_, places)| places.len()).sum::<usize>() > MAX_EXACT_LIGHTS;
        self.global.clear();
        self.in_tree.clear();
        self.kinds = [0; 2];
        for (light, places) in self.all.sources() {
            let joins_tree = uses_tree && light_tree::can_be_grouped(light);
            if light.range.is_some() || joins_tree {
                self.kinds[usize::from(joins_tree)] |= flags(light);
            }
            for index in if light.range.is_some() { 0..0 } else { places } {
                let is_global = !joins_tree || first_shadow_map(casters, index).is_some();
                if is_global { &mut self.global } else { &mut self.in_tree }.push(index as u32);
            }
        }
    }

    /// Fills `packed` with the global lights, and those with a range that the shaders may need.
    fn cull_and_pack(&mut self, camera: &CameraView, assignment: Assignment, casters: &Casters) {
        let pack = |index: usize| shader_types::Light::new(&self.all[index], first_shadow_map(casters, index));
        self.packed.clear();
        self.packed.extend(self.global.iter().map(|&index| pack(index as usize)));

        self.visible.clear();
        let frustum = Frustum::new(camera.view_projection());
        for index in self.all.candidates.iter().cloned().flatten() {
            let Some(sphere) = self.all[index].bounding_sphere().map(|sphere| with_margin(sphere, camera)) else {
                continue;
            };
            let is_visible = frustum.touches(sphere);
            if is_visible {
                self.visible.push((self.packed.len() as u32, sphere));
            }
            if is_visible || assignment != Assignment::Clustered {
                self.packed.push(pack(index));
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

    /// What pipelines may assume. Lights out of view count too, so that turning the camera never needs a new one.
    pub fn constants(&self, casters: &Casters) -> LightConstants {
        let fits_texel_view = [self.packed.len() * TEXELS_PER_LIGHT, self.clusters.words.len(), self.cuts.words.len()]
            .iter()
            .all(|&texels| texels <= self.max_texels);
        let mut constants = LightConstants {
            lights_through_views: (self.prefers_views && fits_texel_view).into(),
            texels_per_light: TEXELS_PER_LIGHT as u32,
            looped_flags: self.kinds[0],
            cut_flags: self.kinds[1],
            ..LightConstants::default()
        };
        let casting_with_range = casters.iter().map(|caster| caster.0).filter(|&index| self.all[index].range.is_some());
        for index in self.global.iter().map(|&index| index as usize).chain(casting_with_range) {
            let light = &self.all[index];
            let flags = flags(light) | first_shadow_map(casters, index).map_or(0, |_| CASTS_SHADOW);
            if light.range.is_none() && constants.unrolled_lights < MAX_UNROLLED_LIGHTS as u32 {
                constants.unrolled_flags |= (flags & 15) << (4 * constants.unrolled_lights);
                constants.unrolled_options |= flags >> 4 << (4 * constants.unrolled_lights);
                constants.unrolled_lights += 1;
            } else {
                constants.looped_flags |= flags;
            }
        }
        constants
    }

    fn warn_of_long_loops(&mut self) {
        let is_too_long = |lights: u32| self.must_warn_of_long_loops && lights > LAVAPIPE_LOOP_LIMIT;
        if is_too_long(self.packed.len() as u32) && is_too_long(self.most_at_a_point()) {
            log::warn!(
                "lavapipe ends a shader's loop after {LAVAPIPE_LOOP_LIMIT} turns, so some pixels will lack lights"
            );
            self.must_warn_of_long_loops = false;
        }
    }

    pub fn global_count(&self) -> u32 {
        self.global.len() as u32
    }

    pub fn most_at_a_point(&self) -> u32 {
        self.global_count() + self.clusters.longest_list() + self.cuts.longest
    }

    pub fn in_view(&self) -> usize {
        self.global.len() + self.visible.len() + self.in_tree()
    }

    pub fn in_tree(&self) -> usize {
        self.in_tree.len()
    }
}

/// As `shaders/lights/loop.glsl` has them. The cone's mask costs too little to be worth another pipeline.
fn flags(light: &WorldLight) -> u32 {
    shader_types::kind_bit(light.kind) | (shader_types::options(light) & !CONE_MASKS_AMBIENT) << 4
}

fn first_shadow_map(casters: &Casters, light: usize) -> Option<u32> {
    casters.binary_search_by_key(&light, |caster| caster.0).ok().map(|caster| casters[caster].1)
}

/// Covers the difference between our rounding and the shader's, which grows with the distance from the origin.
fn with_margin(Sphere { center, radius }: Sphere, camera: &CameraView) -> Sphere {
    Sphere { center, radius: radius * 1.001 + 2e-6 * center.abs().max(camera.position.abs()).max_element() }
}
