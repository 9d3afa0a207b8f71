//! This frame's lights, packed and sorted for the shaders.

use super::{
    clusters::{Clusters, Grid},
    layout::{self, MOST_UNROLLED_LIGHTS},
    variant::LightVariant,
};
use crate::{
    gpu::Device,
    scene::{
        LightKind,
        bounds::{Frustum, Sphere},
        eye::Eye,
        shine::Shining,
    },
};

const LAVAPIPE_LOOP_LIMIT: u32 = 65_535;

/// Which lights with a range a point is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Assignment {
    /// All of them.
    Unclustered,
    /// Those of its cluster. Lights out of view are not even uploaded.
    Clustered,
    /// Those of its cluster, or all of them if it is a vertex outside the view.
    ClusteredVertices,
}

pub struct Lights {
    /// Every copy of every enabled light, in the scene's order.
    pub shining: Vec<Shining>,
    /// Those without a range, and then the rest.
    pub packed: Vec<layout::Light>,
    pub everywhere: u32,
    reaches: Vec<(u32, Sphere)>,
    pub clusters: Clusters,
    prefers_views: bool,
    most_texels: usize,
    /// The driver cuts long loops short, and the user has yet to be told.
    must_warn_of_long_loops: bool,
}

impl Lights {
    pub fn new(device: &Device) -> Self {
        // The variable lets tests take the path of real GPUs on a software driver.
        let prefers_views = device.adapter.is_cpu() && std::env::var_os("TEALIGHT_GPU_PATHS").is_none();
        Self {
            shining: Vec::new(),
            packed: Vec::new(),
            everywhere: 0,
            reaches: Vec::new(),
            clusters: Clusters::default(),
            prefers_views,
            most_texels: device.limits().max_texel_buffer_elements as usize,
            must_warn_of_long_loops: device.adapter.name.starts_with("llvmpipe"),
        }
    }

    /// `casters` pairs a place in `shining` with that light's first shadow map, in rising order.
    pub fn assign(&mut self, eye: &Eye, assignment: Assignment, casters: &[(usize, u32)]) -> (Grid, LightVariant) {
        let mut variant = LightVariant::default();
        let pack = |index: usize, light: &Shining| {
            let caster = casters.binary_search_by_key(&index, |caster| caster.0).ok();
            pack(light, caster.map(|caster| casters[caster].1))
        };
        self.packed.clear();
        self.reaches.clear();

        for (index, light) in self.shining.iter().enumerate().filter(|(_, light)| light.range.is_none()) {
            let light = pack(index, light);
            if self.packed.len() < MOST_UNROLLED_LIGHTS {
                variant.unrolled_traits |= traits(&light) << (4 * variant.unrolled_lights);
                variant.unrolled_lights += 1;
            } else {
                variant.looped_traits |= traits(&light);
            }
            self.packed.push(light);
        }
        self.everywhere = self.packed.len() as u32;

        let frustum = Frustum::new(eye.view_projection());
        for (index, light) in self.shining.iter().enumerate() {
            let Some(reach) = light.reach().map(|reach| with_margin(reach, eye)) else { continue };
            let (light, is_in_view) = (pack(index, light), frustum.touches(reach));
            // Lights out of view count too, so that turning the camera never needs a new pipeline.
            variant.looped_traits |= traits(&light);
            if is_in_view {
                self.reaches.push((self.packed.len() as u32, reach));
            }
            if is_in_view || assignment != Assignment::Clustered {
                self.packed.push(light);
            }
        }

        let fits_texel_view = size_of_val(self.packed.as_slice()) / 16 <= self.most_texels;
        variant.lights_through_views = (self.prefers_views && fits_texel_view).into();
        let ranged = self.everywhere..self.packed.len() as u32;
        let grid = match assignment {
            Assignment::Unclustered => self.clusters.assign_all(ranged),
            Assignment::Clustered => self.clusters.assign(eye, &self.reaches, 0..0),
            Assignment::ClusteredVertices => self.clusters.assign(eye, &self.reaches, ranged),
        };
        self.warn_of_long_loops();
        (grid, variant)
    }

    fn warn_of_long_loops(&mut self) {
        let is_too_long = |lights: u32| self.must_warn_of_long_loops && lights > LAVAPIPE_LOOP_LIMIT;
        if is_too_long(self.packed.len() as u32) && is_too_long(self.everywhere + self.clusters.longest_list()) {
            log::warn!(
                "lavapipe ends a shader's loop after {LAVAPIPE_LOOP_LIMIT} turns, so some pixels will lack lights"
            );
            self.must_warn_of_long_loops = false;
        }
    }

    pub fn in_view(&self) -> usize {
        self.everywhere as usize + self.reaches.len()
    }
}

/// Covers the difference between our rounding and the shader's, which grows with the distance from the origin.
fn with_margin(Sphere { center, radius }: Sphere, eye: &Eye) -> Sphere {
    Sphere { center, radius: radius * 1.001 + 2e-6 * center.abs().max(eye.position.abs()).max_element() }
}

fn traits(light: &layout::Light) -> u32 {
    light.kind | if light.first_shadow_map < 0 { 0 } else { layout::CASTS }
}

fn pack(light: &Shining, first_shadow_map: Option<u32>) -> layout::Light {
    let Shining { position, direction, ambient, diffuse, specular, attenuation, cos_inner, cos_outer, .. } = *light;
    layout::Light {
        position,
        inverse_range: light.range.map_or(0.0, f32::recip),
        direction,
        kind: match light.kind {
            LightKind::Point => layout::POINT,
            LightKind::Spot => layout::SPOT,
            LightKind::Directional => layout::DIRECTIONAL,
        },
        ambient,
        cone_masks_ambient: light.cone_masks_ambient.into(),
        diffuse,
        cos_inner,
        specular,
        cos_outer,
        attenuation,
        first_shadow_map: first_shadow_map.map_or(-1, |map| map as i32),
    }
}
