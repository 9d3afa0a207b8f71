//! The pixel probe. The GPU reports the inputs of the equation at one pixel, and the CPU works the equation out again.

use glam::{UVec2, Vec3};

use super::{
    corners::{self, Corner},
    parts::brdf_file::FileAtPoint,
    parts::environment::ProbedEnvironment,
    parts::filters::{Filtered, Filters},
    parts::fog::ProbedFog,
    parts::indirect::{ProbedIndirectLight, ProbedReflection},
    parts::layers::ProbedLayers,
    parts::tangent_space::ProbedTangentSpace,
    result::{Probe, ProbedLight},
    words::{Cover, EnvironmentWords, InspectedPixel, LayerWords, LightWords, SurfaceWords, SurroundingWords},
};
use crate::{
    Scene,
    render::{
        core::{InstanceGroup, Lights, RenderScene},
        effects::bloom::SpreadLight,
        frame::{Shot, Tile, is_near},
        resources::Techniques,
        speed::{fast_lights::FastLights, light_tree::SeenNode},
    },
    scene::{Material, Shading, View, camera_view::CameraView, world_light::WorldLight},
    shading::{self, Contribution, SurfacePoint, cookie::Cookie, layers},
};

/// Beyond this many lights, those whose range falls short of the pixel are left out.
const MAX_LIGHTS_LISTED_IN_FULL: usize = 64;

/// The scene as the inspected frames drew it.
pub struct DrawnScene<'a> {
    pub shot: &'a Shot,
    pub scene: &'a Scene,
    pub camera: CameraView,
    pub world: &'a RenderScene,
    pub lights: &'a Lights,
    pub lists: &'a FastLights,
    pub cookies: &'a [Cookie],
    pub spread_light: Option<SpreadLight>,
    pub techniques: Techniques,
    pub has_users_shaders: bool,
}

/// The point that a pixel shows.
struct Lit<'a> {
    material: &'a Material,
    point: SurfacePoint,
    /// With per-vertex shading, the corners of its triangle.
    corners: Option<[Corner; 3]>,
    brdf_file: Option<FileAtPoint>,
}

/// Lights that shine as one at the pixel.
#[derive(Clone, Copy)]
struct LightGroup {
    number: usize,
    node: SeenNode,
}

impl DrawnScene<'_> {
    /// `pixel` is the colour that the picture has at `at`.
    pub fn probe(&self, at: UVec2, pixel: [u8; 3], inspected: &InspectedPixel) -> Probe {
        let settings = &self.scene.render;
        let mut probe = Probe::new(at.into(), pixel, settings.clone(), self.shot.view_or(settings));
        let surface = SurfaceWords::new(&inspected.surface);
        match Cover::of(&inspected.surface) {
            Cover::Nothing => probe.sum = shading::background(self.scene, &self.lights.all).into(),
            Cover::Marker => {
                probe.is_marker = true;
                probe.sum = surface.color.into();
            }
            Cover::Environment => {
                probe.is_environment = true;
                probe.sum = surface.color.into();
            }
            Cover::RectLight => {
                probe.is_rect_light = true;
                probe.sum = surface.color.into();
            }
            Cover::Floor => {
                probe.is_floor = true;
                probe.sum = shading::background(self.scene, &self.lights.all).lerp(surface.color, surface.alpha).into();
            }
            Cover::Group(index) => {
                // A shader of the user's own may write any number.
                if let Some(group) = self.world.groups.get(index) {
                    self.name_object(&mut probe, group, &surface);
                    self.explain_surface(&mut probe, group, &surface, inspected);
                }
            }
        }
        // A marker is an aid, and is drawn without fog.
        if self.has_fog() && !probe.is_marker {
            probe.fog = Some(ProbedFog::new(LightWords::new(&inspected.lights).fog, settings.exposure));
        }
        let across_picture = (at.as_vec2() + 0.5) / Tile::whole(self.shot).size.as_vec2();
        probe.bloom = self.spread_light.as_ref().map(|spread| spread.at(across_picture).into());
        let encoded = shading::encode(settings.color_space, probe.shown());
        probe.cpu_pixel = (encoded * 255.0).round().as_u8vec3().into();
        let shows_the_sum = probe.view == View::Lit && probe.alpha.is_none_or(|alpha| alpha >= 1.0);
        probe.matches_equation = shows_the_sum.then(|| is_near(pixel, probe.cpu_pixel));
        probe.is_multisampled = self.shot.msaa > 1;
        probe.has_users_shaders = self.has_users_shaders;
        probe
    }

    fn has_fog(&self) -> bool {
        self.scene.visible_fog().is_some() && self.shot.view_or(&self.scene.render) == View::Lit
    }

    fn filters(&self) -> Filters<'_> {
        let fog = self.scene.visible_fog().filter(|_| self.has_fog());
        Filters {
            cookies: self.cookies,
            fog: fog.map(|fog| (fog.density, fog.bounds(self.scene, self.world.framing, &self.world.poses))),
            eye: self.camera.position,
            pixel_size: self.camera.pixel_size(self.shot.height),
        }
    }

    fn name_object(&self, probe: &mut Probe, group: &InstanceGroup, surface: &SurfaceWords) {
        let object = &self.scene.objects[group.object];
        probe.object = object.name.clone().or(object.mesh.clone());
        probe.object_index = Some(group.object);
        probe.grid_index = Some(group.grid_index(surface.instance));
        probe.material = Some(self.world.material(&self.world.batches[group.batch]).name.clone());
        probe.level_of_detail = Some(surface.lod);
    }

    fn explain_surface(
        &self,
        probe: &mut Probe,
        group: &InstanceGroup,
        surface: &SurfaceWords,
        inspected: &InspectedPixel,
    ) {
        let batch = &self.world.batches[group.batch];
        let material = &self.world.material(batch).material;
        let environment = EnvironmentWords::new(&inspected.environment);
        let layer_words = material.is_layered().then(|| LayerWords::new(&inspected.layers, material));
        let mut point = SurfacePoint {
            position: surface.position,
            // The equation takes a unit normal, even if a user's shader has not made it one.
            normal: surface.normal.normalize_or_zero(),
            to_eye: (self.camera.position - surface.position).normalize_or_zero(),
            color: surface.color,
            specular_map: surface.specular_map,
            occlusion: environment.occlusion,
            metallic: environment.metallic,
            roughness: environment.roughness,
            least_alpha: environment.least_alpha,
            layers: layer_words.as_ref().map(|words| words.layers),
            file_shares: None,
        };
        let table = self.world.material(batch).brdf.as_ref().map(|brdf| &brdf.table);
        point.file_shares = table.map(|table| table.shares(point.n_dot_v(), point.color));
        probe.note_inputs(material, &point, surface.alpha);
        probe.tangent_space = ProbedTangentSpace::new(environment.tangent_space);
        if self.world.constants(batch).needs_light_per_fragment() {
            probe.settings.shading = Shading::Fragment;
        }
        if material.unlit {
            probe.emissive = point.color.into();
            probe.sum = point.color.into();
            return;
        }

        if self.techniques.any() {
            let words = SurroundingWords::new(&inspected.indirect_light);
            self.explain_surroundings(probe, material, &point, &words);
            // The plain ambient terms are darkened, unless they have been replaced.
            point.occlusion *= if probe.indirect_light.is_some() { 0.0 } else { words.visibility };
        }

        let brdf_file = table.map(|table| FileAtPoint::new(&table.model, &point, environment.tangent));
        let mut lit = Lit { material, point, corners: None, brdf_file };
        if probe.settings.shading == Shading::Vertex {
            let pixel_center = UVec2::from(probe.at).as_vec2() + 0.5;
            let on_screen = pixel_center / Tile::whole(self.shot).size.as_vec2() * 2.0 - 1.0;
            lit.corners = corners::around(
                (batch, surface.lod as usize),
                group,
                surface.instance,
                &self.camera,
                on_screen,
                &point,
            );
        }
        probe.lights = self.explain_lights(&lit, &LightWords::new(&inspected.lights));
        probe.lights_out_of_range = self.lights.all.len() - probe.lights.len();

        let mut emissive = material.emissive * surface.emissive_map;
        let mut ambient = Vec3::ZERO;
        let mut transmitted = Vec3::ZERO;
        probe.ambient_share = match point.file_shares {
            Some(shares) => shares.scattered + shares.mirrored,
            None => probe.coefficients.ambient * point.color,
        };
        if let Some(words) = &layer_words {
            let found = ProbedLayers::new(&point, words, self.scene.render.exposure);
            let shares = layers::ambient_shares(&point, &words.layers);
            probe.ambient_share = shares.mirrored + shares.scattered + shares.clearcoat;
            emissive *= 1.0 - found.clearcoat_share;
            ambient = found.clearcoat_environment.into();
            transmitted = found.transmitted.into();
            probe.layers = Some(found);
        }
        ambient += self.scene.render.ambient * probe.ambient_share * point.occlusion;
        if let Some(found) = &probe.indirect_light {
            ambient = Vec3::from(found.diffuse) + Vec3::from(found.specular);
            probe.layers.iter_mut().for_each(|layers| layers.clearcoat_environment = found.from_coat.into());
        } else if self.scene.render.environment.is_some() {
            let found = ProbedEnvironment::new(material, &point, &environment);
            ambient += Vec3::from(found.diffuse) + Vec3::from(found.specular);
            probe.environment = Some(found);
        }
        let light_terms = probe.lights.iter().flat_map(|light| [light.ambient, light.diffuse, light.specular]);
        probe.sum = (emissive + ambient + transmitted + light_terms.map(Vec3::from).sum::<Vec3>()).into();
        probe.emissive = emissive.into();
        probe.scene_ambient = ambient.into();
    }

    fn explain_surroundings(
        &self,
        probe: &mut Probe,
        material: &Material,
        point: &SurfacePoint,
        words: &SurroundingWords,
    ) {
        probe.indirect_light = ProbedIndirectLight::new(self.techniques, material, point, words);
        probe.ambient_occlusion = self.techniques.ambient_occlusion.then_some(words.visibility);
        if self.techniques.reflections && material.microfacet().is_some() {
            let radiance = if material.has_clearcoat() { words.coat_radiance } else { words.radiance };
            probe.reflections = Some(ProbedReflection { radiance: radiance.into(), share: words.traced_share });
        }
    }

    fn explain_lights(&self, lit: &Lit, words: &LightWords) -> Vec<ProbedLight> {
        let all_lights = &self.lights.all;
        let group_of_light = self.groups_in_cut(words);
        let filters = self.filters();
        let mut explained = Vec::new();
        for (place, light) in all_lights.iter().enumerate() {
            let group = group_of_light[place];
            let light = match group {
                Some(group) => self.lists.tree.within_group(group.node, light),
                None => *light,
            };
            let caster = self.lights.casters.iter().position(|caster| caster.light == place);
            let shadow = caster.map_or(1.0, |caster| words.shadows[caster]);
            let Filtered { light: filtered, cookie, fog } = filters.apply(&light, &lit.point);
            let (given, brdf) = match &lit.brdf_file {
                Some(file) => file.contribution(&lit.point, &filtered, shadow),
                None => (self.contribution(lit, &light, &filters, shadow), None),
            };

            let reaches = given.attenuation > 0.0 || given.ambient + given.diffuse + given.specular != Vec3::ZERO;
            if reaches || all_lights.len() <= MAX_LIGHTS_LISTED_IN_FULL {
                let name = self.scene.lights[light.source as usize].name.clone();
                let mut probed = ProbedLight::new(&filtered, name, &given, shadow);
                probed.group = group.map(|group| group.number);
                (probed.brdf, probed.cookie, probed.fog) = (brdf, cookie.map(Vec3::into), fog);
                explained.push(probed);
            }
        }
        explained
    }

    /// For each light, the group that it shines in at the pixel, if there is one.
    fn groups_in_cut(&self, words: &LightWords) -> Vec<Option<LightGroup>> {
        let tree = &self.lists.tree;
        let groups = self.lists.cuts.nodes(words.cut.clone()).filter(|seen| tree.children(seen.node).is_some());
        let mut group_of_light = vec![None; self.lights.all.len()];
        for (number, node) in groups.enumerate() {
            for member in tree.members(node.node) {
                group_of_light[member] = Some(LightGroup { number, node });
            }
        }
        group_of_light
    }

    /// With per-vertex shading, the three terms are a blend of the corners'.
    fn contribution(&self, lit: &Lit, light: &WorldLight, filters: &Filters, shadow: f32) -> Contribution {
        let at = |point| {
            shading::contribution(&self.scene.render, lit.material, point, &filters.apply(light, point).light, shadow)
        };
        let at_point = at(&lit.point);
        let Some(corners) = &lit.corners else { return at_point };
        let mut blend = Contribution { ambient: Vec3::ZERO, diffuse: Vec3::ZERO, specular: Vec3::ZERO, ..at_point };
        for corner in corners {
            let at_corner = at(&corner.point);
            blend.ambient += corner.weight * at_corner.ambient;
            blend.diffuse += corner.weight * at_corner.diffuse;
            blend.specular += corner.weight * at_corner.specular;
        }
        blend
    }
}
