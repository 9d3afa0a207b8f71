//! This frame's lights, in the order in which the shaders read them.

use super::clusters::Clusters;
use crate::{
    gpu::Device,
    render::{
        shader_types::{self, CASTS_SHADOW, MAX_UNROLLED_LIGHTS},
        specialization::LightConstants,
    },
    scene::{
        bounds::{Frustum, Sphere},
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

/// Each casting light's place in [`Lights::all`] and its first shadow map, in rising order.
type Casters = [(usize, u32)];

pub struct Lights {
    /// Every instance of every enabled light, in the scene's order.
    pub all: Vec<WorldLight>,
    /// The global lights, which have no range, and then the rest.
    pub packed: Vec<shader_types::Light>,
    pub global_count: u32,
    /// The lights with a range that touch the frustum: their places in `packed`, and their bounds.
    visible: Vec<(u32, Sphere)>,
    pub clusters: Clusters,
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
            all: Vec::new(),
            packed: Vec::new(),
            global_count: 0,
            visible: Vec::new(),
            clusters: Clusters::default(),
            prefers_views,
            max_texels: device.limits().max_texel_buffer_elements as usize,
            must_warn_of_long_loops: device.physical.name.starts_with("llvmpipe"),
        }
    }

    /// Fills `packed` with the lights that the shaders may need.
    pub fn cull_and_pack(&mut self, camera: &CameraView, assignment: Assignment, casters: &Casters) {
        let pack = |(index, light)| shader_types::Light::new(light, first_shadow_map(casters, index));
        self.packed.clear();
        self.packed.extend(self.all.iter().enumerate().filter(|(_, light)| light.range.is_none()).map(pack));
        self.global_count = self.packed.len() as u32;

        self.visible.clear();
        let frustum = Frustum::new(camera.view_projection());
        for (index, light) in self.all.iter().enumerate() {
            let Some(sphere) = light.bounding_sphere().map(|sphere| with_margin(sphere, camera)) else { continue };
            let is_visible = frustum.touches(sphere);
            if is_visible {
                self.visible.push((self.packed.len() as u32, sphere));
            }
            if is_visible || assignment != Assignment::Clustered {
                self.packed.push(pack((index, light)));
            }
        }
    }

    /// Lists the packed lights of each cluster.
    pub fn assign_to_clusters(&mut self, camera: &CameraView, assignment: Assignment) {
        let with_range = self.global_count..self.packed.len() as u32;
        match assignment {
            Assignment::Unclustered => self.clusters.assign_all(with_range),
            Assignment::Clustered => self.clusters.assign(camera, &self.visible, 0..0),
            Assignment::ClusteredVertices => self.clusters.assign(camera, &self.visible, with_range),
        }
        self.warn_of_long_loops();
    }

    /// What pipelines may assume. Lights out of view count too, so that turning the camera never needs a new one.
    pub fn constants(&self, casters: &Casters) -> LightConstants {
        let fits_texel_view = self.packed.len() * TEXELS_PER_LIGHT <= self.max_texels;
        let mut constants = LightConstants {
            lights_through_views: (self.prefers_views && fits_texel_view).into(),
            texels_per_light: TEXELS_PER_LIGHT as u32,
            ..LightConstants::default()
        };
        for (index, light) in self.all.iter().enumerate() {
            let flags =
                shader_types::kind_bit(light.kind) | first_shadow_map(casters, index).map_or(0, |_| CASTS_SHADOW);
            if light.range.is_none() && constants.unrolled_lights < MAX_UNROLLED_LIGHTS as u32 {
                constants.unrolled_flags |= flags << (4 * constants.unrolled_lights);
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

    pub fn most_at_a_point(&self) -> u32 {
        self.global_count + self.clusters.longest_list()
    }

    pub fn in_view(&self) -> usize {
        self.global_count as usize + self.visible.len()
    }
}

fn first_shadow_map(casters: &Casters, light: usize) -> Option<u32> {
    casters.binary_search_by_key(&light, |caster| caster.0).ok().map(|caster| casters[caster].1)
}

/// Covers the difference between our rounding and the shader's, which grows with the distance from the origin.
fn with_margin(Sphere { center, radius }: Sphere, camera: &CameraView) -> Sphere {
    Sphere { center, radius: radius * 1.001 + 2e-6 * center.abs().max(camera.position.abs()).max_element() }
}
