//! The pixel probe. The GPU reports the inputs of the equation at one pixel, and the CPU works the equation out again.

use ash::vk;
use glam::{UVec2, Vec2, Vec3};

use super::{
    corners,
    environment::ProbedEnvironment,
    inspect::{FIRST_GROUP, MARKER, SKY, Words},
    result::{Probe, ProbedLight},
};
use crate::{
    Error, Result,
    render::{Renderer, Shot, Tile, resources::materials::GpuMaterial},
    scene::{Material, Shading, bounds::Frustum, camera_view::CameraView},
    shading::{self, Contribution, SurfacePoint},
};

/// Beyond this many lights, those whose range falls short of the pixel are left out.
const MAX_LIGHTS_LISTED_IN_FULL: usize = 64;

impl Renderer {
    /// Explains the pixel at `x`, `y` from the top left, light by light and term by term.
    pub fn probe(&mut self, shot: &Shot, x: u32, y: u32) -> Result<Probe> {
        let at = UVec2::new(x, y);
        let tile = self.tiles(shot)?.into_iter().find(|tile| tile.contains(at));
        let Some(tile) = tile.filter(|_| Tile::whole(shot).contains(at)) else {
            return Err(Error::new(format_args!(
                "pixel {x}, {y} is outside a picture of {}x{}",
                shot.width, shot.height
            )));
        };
        let in_tile = at - tile.origin;
        let mut inspect = |shader| self.inspect_pixel(shot, tile, shader, in_tile);
        let surface = inspect("debug/inspect_surface.frag")?;
        let lit = match surface[0][0] {
            FIRST_GROUP.. => [inspect("debug/inspect_lights.frag")?, inspect("debug/inspect_environment.frag")?],
            _ => Default::default(),
        };
        // Last, since it costs most, and a window tries again until the pipelines above are compiled.
        let [pixel @ .., _] = self.render_tile(shot, tile)?[(in_tile.y * tile.size.x + in_tile.x) as usize];
        let settings = &self.scene.render;
        let mut probe = Probe::new([x, y], pixel, settings.clone(), shot.view.unwrap_or(settings.view));
        match surface[0][0] {
            FIRST_GROUP.. => {
                self.pose_every_light(shot);
                self.explain_surface(
                    &mut probe,
                    &self.camera_view(shot),
                    on_screen(shot, at),
                    [&surface, &lit[0], &lit[1]],
                );
            }
            SKY => {
                (probe.sum, probe.is_environment) = (vector(surface[2]).into(), true);
            }
            cover => {
                probe.is_marker = cover == MARKER;
                let color = if probe.is_marker {
                    vector(surface[2])
                } else {
                    shading::background(&self.scene, &self.lights.all)
                };
                probe.sum = color.into();
            }
        }
        probe.cpu_pixel = self.encoded(probe.shown());
        Ok(probe)
    }

    /// The CPU's colour for each pixel that shows an opaque surface, row by row. For small pictures only.
    pub(crate) fn cpu_pixels(&mut self, shot: &Shot) -> Result<Vec<Option<[u8; 3]>>> {
        let (whole, extent) = (Tile::whole(shot), vk::Extent2D { width: shot.width, height: shot.height });
        let viewport = vk::Viewport::default().width(shot.width as f32).height(shot.height as f32);
        let surfaces = self.inspect(shot, whole, "debug/inspect_surface.frag", extent, viewport)?;
        let lights = self.inspect(shot, whole, "debug/inspect_lights.frag", extent, viewport)?;
        let environment = self.inspect(shot, whole, "debug/inspect_environment.frag", extent, viewport)?;
        self.pose_every_light(shot);
        let (camera, settings) = (self.camera_view(shot), &self.scene.render);
        let color = |index: u32| {
            let words = [&surfaces, &lights, &environment].map(|all| &all[index as usize]);
            let at = UVec2::new(index % shot.width, index / shot.width);
            let mut probe = Probe::new(at.into(), [0; 3], settings.clone(), settings.view);
            if words[0][0][0] >= FIRST_GROUP {
                self.explain_surface(&mut probe, &camera, on_screen(shot, at), words);
            }
            (probe.alpha == Some(1.0)).then(|| self.encoded(probe.shown()))
        };
        Ok((0..shot.width * shot.height).map(color).collect())
    }

    /// A frame leaves some that are out of view where they were.
    fn pose_every_light(&mut self, shot: &Shot) {
        let camera = self.camera_view(shot);
        self.lights.all.animate(&self.scene, shot.time, &camera, Frustum::EVERYTHING);
    }

    fn encoded(&self, color: Vec3) -> [u8; 3] {
        (shading::encode(self.scene.render.color_space, color) * 255.0).round().as_u8vec3().into()
    }

    /// The words are laid out as the shaders `debug/inspect_surface`, `inspect_lights` and `inspect_environment` write them.
    fn explain_surface(
        &self,
        probe: &mut Probe,
        camera: &CameraView,
        on_screen: Vec2,
        [surface, lights, environment]: [&Words; 3],
    ) {
        let Some(group) = self.world.groups.get((surface[0][0] - FIRST_GROUP) as usize) else {
            return;
        };
        let (batch, instance, lod) = (&self.world.batches[group.batch], surface[1][0], surface[3][0]);
        let (GpuMaterial { name, material, .. }, object) =
            (self.world.material(batch), &self.scene.objects[group.object]);
        let [specular_map, emissive_map] =
            [0, 1].map(|half| Vec3::from([1, 2, 3].map(|word| unorm16(surface[3][word], half))));
        let position = vector(surface[0]);
        let to_eye = (camera.position - position).normalize_or_zero();
        let ([metallic, roughness, occlusion], normal) = (vector(environment[0]).to_array(), vector(surface[1]));
        let point = SurfacePoint {
            position,
            normal,
            to_eye,
            color: vector(surface[2]),
            specular_map,
            occlusion,
            metallic,
            roughness,
        };

        if self.world.constants(batch).needs_light_per_fragment() {
            probe.settings.shading = Shading::Fragment;
        }
        let corners = match (probe.settings.shading, batch.mesh.lods.get(lod as usize)) {
            (Shading::Vertex, Some(lod)) => corners::around(&lod.mesh, group, instance, camera, on_screen, &point),
            _ => None,
        };
        probe.lights = self.explain_lights(material, &point, corners.as_ref(), lights);
        probe.lights_out_of_range = self.lights.all.len() - probe.lights.len();

        probe.environment = self.scene.render.environment.as_ref().map(|_| {
            let table = Vec2::from([1, 2].map(|row| f32::from_bits(environment[row][0])));
            ProbedEnvironment::new(material, &point, vector(environment[1]), vector(environment[2]), table)
        });
        let is_microfacet = material.microfacet().is_some();
        let share = if is_microfacet { Vec3::ONE } else { material.ambient };
        let from_environment =
            probe.environment.map_or(Vec3::ZERO, |it| Vec3::from(it.diffuse) + Vec3::from(it.specular));
        let ambient = self.scene.render.ambient * share * point.color * occlusion + from_environment;
        let emissive = material.emissive * emissive_map;
        [probe.metallic, probe.roughness] = [metallic, roughness].map(|value| is_microfacet.then_some(value));
        probe.occlusion = Some(occlusion);
        let terms =
            probe.lights.iter().flat_map(|light| [light.ambient, light.diffuse, light.specular]).map(Vec3::from);
        probe.sum = (emissive + ambient + terms.sum::<Vec3>()).into();
        (probe.emissive, probe.scene_ambient) = (emissive.into(), ambient.into());
        if material.unlit {
            (probe.sum, probe.emissive, probe.scene_ambient) = (point.color.into(), point.color.into(), [0.0; 3]);
            (probe.lights, probe.lights_out_of_range, probe.environment) = (Vec::new(), 0, None);
        }
        probe.object = object.name.clone().or(object.mesh.clone());
        probe.object_index = Some(group.object);
        probe.grid_index = Some(group.grid_index(instance));
        probe.material = Some(name.clone());
        probe.level_of_detail = Some(lod);
        probe.alpha = Some(f32::from_bits(surface[2][0]));
        [probe.position, probe.normal, probe.to_eye, probe.surface] =
            [position, point.normal, to_eye, point.color].map(|vector| Some(vector.into()));
        probe.coefficients =
            Material { ambient: share, specular: material.specular * specular_map, ..material.clone() };
    }

    fn explain_lights(
        &self,
        material: &Material,
        point: &SurfacePoint,
        corners: Option<&[(f32, SurfacePoint); 3]>,
        words: &Words,
    ) -> Vec<ProbedLight> {
        let (settings, all_lights) = (&self.scene.render, &self.lights.all);
        let (tree, mut lights) = (&self.lights.tree, Vec::new());
        let groups =
            self.lights.cuts.nodes(words[3][0]..words[3][1]).filter(|&(node, _)| tree.children(node).is_some());
        let mut group_of = vec![None; all_lights.len()];
        for (group, node) in groups.enumerate() {
            tree.members(node.0).for_each(|member| group_of[member] = Some((group, node)));
        }
        for (index, light) in all_lights.iter().enumerate() {
            let light = &group_of[index].map_or(*light, |(_, node)| tree.within_group(node, light));
            let caster = self.shadow_maps.casters.iter().position(|caster| caster.0 == index);
            let shadow = caster.map_or(1.0, |caster| unorm16(words[1 + caster / 8][caster / 2 % 4], caster % 2));
            let mut given = shading::contribution(settings, material, point, light, shadow);
            if let Some(corners) = corners {
                let at_corners = corners.map(|(weight, corner)| {
                    (weight, shading::contribution(settings, material, &corner, light, shadow))
                });
                let blend = |term: fn(&Contribution) -> Vec3| {
                    at_corners.iter().map(|(weight, given)| *weight * term(given)).sum()
                };
                (given.ambient, given.diffuse, given.specular) =
                    (blend(|s| s.ambient), blend(|s| s.diffuse), blend(|s| s.specular));
            }
            let reaches = given.attenuation > 0.0 || given.ambient + given.diffuse + given.specular != Vec3::ZERO;
            if reaches || all_lights.len() <= MAX_LIGHTS_LISTED_IN_FULL {
                let (name, group) =
                    (self.scene.lights[light.source as usize].name.clone(), group_of[index].map(|of| of.0));
                lights.push(ProbedLight { group, ..ProbedLight::new(light, name, &given, shadow) });
            }
        }
        lights
    }
}

/// A pixel's centre, from -1 to 1.
fn on_screen(shot: &Shot, pixel: UVec2) -> Vec2 {
    (pixel.as_vec2() + 0.5) / Tile::whole(shot).size.as_vec2() * 2.0 - 1.0
}

/// The last three of four words, as floats.
fn vector([_, x, y, z]: [u32; 4]) -> Vec3 {
    [x, y, z].map(f32::from_bits).into()
}

fn unorm16(word: u32, half: usize) -> f32 {
    f32::from((word >> (16 * half)) as u16) / f32::from(u16::MAX)
}
