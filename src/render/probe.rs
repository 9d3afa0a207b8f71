//! The pixel probe. The GPU reports the inputs of the equation at one pixel, and the CPU works the equation out again.

mod corners;
mod explain;
mod result;

use glam::{Vec2, Vec3};
pub use result::{Probe, ProbedLight};

use super::{
    Renderer, Shot,
    inspect::{FIRST_PLACEMENT, MARKER, Words},
};
use crate::{
    Error, Result,
    scene::{Material, Shading, eye::Eye},
    shading::{self, Point},
};

/// Beyond this many lights, those whose range falls short of the pixel are left out.
const MOST_LIGHTS_LISTED_IN_FULL: usize = 64;

impl Renderer {
    /// Explains the pixel at `x`, `y` from the top left, light by light and term by term.
    pub fn probe(&mut self, shot: &Shot, x: u32, y: u32) -> Result<Probe> {
        shot.validate()?;
        if x >= shot.width || y >= shot.height {
            return Err(Error::new(format_args!(
                "pixel {x}, {y} is outside a picture of {}x{}",
                shot.width, shot.height
            )));
        }
        let pixel = self.render(shot)?.pixels()[y as usize * shot.width as usize + x as usize];
        let surface = self.inspect_pixel(shot, "inspect_surface.frag", x, y)?;
        let settings = &self.scene.render;
        let mut probe = Probe::new([x, y], pixel, settings.clone(), shot.view.unwrap_or(settings.view));
        let shown = match surface[0][0] {
            FIRST_PLACEMENT.. => {
                let lights = self.inspect_pixel(shot, "inspect_lights.frag", x, y)?;
                let center = (Vec2::new(x as f32, y as f32) + 0.5) / Vec2::new(shot.width as f32, shot.height as f32);
                self.explain_surface(&mut probe, &self.eye(shot), center * 2.0 - 1.0, &surface, &lights);
                shading::tone_mapped(&self.scene.render, probe.sum.into())
            }
            cover => {
                probe.is_marker = cover == MARKER;
                let color =
                    if probe.is_marker { vector(surface[2]) } else { self.scene.background(&self.lights.shining) };
                probe.sum = color.into();
                color
            }
        };
        probe.cpu_pixel = (shading::encode(self.scene.render.color_space, shown) * 255.0).round().as_u8vec3().into();
        Ok(probe)
    }

    /// The words are laid out as `shaders/inspect_surface.frag` and `shaders/inspect_lights.frag` write them.
    fn explain_surface(&self, probe: &mut Probe, eye: &Eye, on_screen: Vec2, surface: &Words, lights: &Words) {
        let Some(placement) = self.stage.placements.get((surface[0][0] - FIRST_PLACEMENT) as usize) else {
            return;
        };
        let (batch, copy, level) = (&self.stage.batches[placement.batch], surface[1][0], surface[3][0]);
        let (prepared, object) = (self.stage.material(batch), &self.scene.objects[placement.object]);
        let [gloss, glow] = [0, 1].map(|half| Vec3::from([1, 2, 3].map(|word| unorm16(surface[3][word], half))));
        let position = vector(surface[0]);
        let to_eye = (eye.position - position).normalize_or_zero();
        let point = Point { position, normal: vector(surface[1]), to_eye, surface: vector(surface[2]), gloss };

        let corners = match (self.scene.render.shading, batch.mesh.levels.get(level as usize)) {
            (Shading::Vertex, Some(level)) => corners::around(&level.mesh, placement, copy, eye, on_screen, &point),
            _ => None,
        };
        probe.lights = self.explain_lights(&prepared.material, &point, corners.as_ref(), lights);
        probe.lights_out_of_range = self.lights.shining.len() - probe.lights.len();

        let (emissive, ambient) =
            (prepared.material.emissive * glow, self.scene.render.ambient * prepared.material.ambient * point.surface);
        let terms =
            probe.lights.iter().flat_map(|light| [light.ambient, light.diffuse, light.specular]).map(Vec3::from);
        probe.sum = (emissive + ambient + terms.sum::<Vec3>()).into();
        (probe.emissive, probe.scene_ambient) = (emissive.into(), ambient.into());
        probe.object = object.name.clone().or(object.mesh.clone());
        probe.object_index = Some(placement.object);
        probe.grid_index = Some(placement.grid_index(copy));
        probe.material = Some(prepared.name.clone());
        probe.level_of_detail = Some(level);
        probe.alpha = Some(f32::from_bits(surface[2][0]));
        [probe.position, probe.normal, probe.to_eye, probe.surface] =
            [position, point.normal, to_eye, point.surface].map(|vector| Some(vector.into()));
        probe.coefficients = Material { specular: prepared.material.specular * gloss, ..prepared.material.clone() };
    }

    fn explain_lights(
        &self,
        material: &Material,
        point: &Point,
        corners: Option<&[(f32, Point); 3]>,
        words: &Words,
    ) -> Vec<ProbedLight> {
        let (settings, shining) = (&self.scene.render, &self.lights.shining);
        let mut lights = Vec::new();
        for (index, light) in shining.iter().enumerate() {
            let caster = self.shadows.casters.iter().position(|caster| caster.0 == index);
            let shadow = caster.map_or(1.0, |caster| unorm16(words[1 + caster / 8][caster / 2 % 4], caster % 2));
            let mut share = shading::share(settings, material, point, light, shadow);
            if let Some(corners) = corners {
                let shares = corners
                    .map(|(weight, corner)| (weight, shading::share(settings, material, &corner, light, shadow)));
                let blend = |term: fn(&shading::Share) -> Vec3| {
                    shares.iter().map(|(weight, share)| *weight * term(share)).sum()
                };
                (share.ambient, share.diffuse, share.specular) =
                    (blend(|s| s.ambient), blend(|s| s.diffuse), blend(|s| s.specular));
            }
            let reaches = share.attenuation > 0.0 || share.ambient + share.diffuse + share.specular != Vec3::ZERO;
            if reaches || shining.len() <= MOST_LIGHTS_LISTED_IN_FULL {
                lights.push(ProbedLight::new(
                    light,
                    self.scene.lights[light.source as usize].name.clone(),
                    &share,
                    shadow,
                ));
            }
        }
        lights
    }
}

/// The last three of four words, as floats.
fn vector([_, x, y, z]: [u32; 4]) -> Vec3 {
    [x, y, z].map(f32::from_bits).into()
}

fn unorm16(word: u32, half: usize) -> f32 {
    f32::from((word >> (16 * half)) as u16) / f32::from(u16::MAX)
}
