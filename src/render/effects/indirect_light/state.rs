//! Indirect light from one frame to the next, and the passes of each frame.

use std::rc::Rc;

use ash::vk::{self, ImageUsageFlags as Usage};

use super::shader_types;
use super::{
    ambient_occlusion::AmbientOcclusionPass,
    desc::IndirectDesc,
    g_buffer::{GBufferDesc, GBufferPass, ScreenPass},
    irradiance_probes::{IrradianceProbes, ProbeGrid, ProbePass, ProbeRound, Schedule},
    reflections::ReflectionPass,
    screen::ScreenImages,
};
use crate::{
    Result,
    gpu::{Binding, Buffer, FRAMES_IN_FLIGHT, Frames, Image, ImageDesc, Resource, access},
    render::{
        core::{lit::Draws, world::RenderScene},
        effects::environment::Environment,
        frame::{Shot, tiles::Tile},
        rays::scene::{Preparation, TracedScene},
        resources::{
            bindings::{ONLY_FOR_INDIRECT_LIGHT, frame_set, probe_set, reflection_set},
            pipelines::Layouts,
            specialization::Techniques,
            texture::HALF_FLOATS,
            upload::Uploads,
        },
        speed::culling::{CullPass, Round},
    },
    scene::{Settings, camera_view::CameraView},
};

pub struct Indirect {
    /// One for each frame in flight.
    uniform_buffers: Vec<Buffer>,
    /// The last picture's uniforms, which the pixel probe's frames use again.
    uniforms: shader_types::Indirect,
    /// This and `no_g_buffer` have one texel. They are bound in place of the images of a technique that is off.
    no_light: Rc<Image>,
    no_g_buffer: Rc<Image>,
    screen: Option<ScreenImages>,
    probes: Option<IrradianceProbes>,

    /// Where the probes stand. Ambient occlusion takes its radius from this, even without probes.
    grid: Option<ProbeGrid>,
    /// The time at which the geometry was last looked at. It is `None` once the geometry has been replaced.
    geometry_time: Option<f64>,
    schedule: Schedule,
    /// The probes' rounds that are planned for this frame, and the schedule that will hold once the frame has been
    /// submitted.
    planned: Option<(Vec<ProbeRound>, Schedule)>,
}

/// What a frame that draws a picture tells [`Indirect::prepare`].
pub struct FrameInputs<'a> {
    pub techniques: Techniques,
    pub slot: usize,
    pub shot: &'a Shot,
    pub tile: Tile,
    pub camera: &'a CameraView,
    pub settings: &'a Settings,
    pub world: &'a RenderScene,
    pub environment: &'a Environment,
    pub layouts: &'a Layouts,
}

/// A pass that is `None` does not run in this frame.
pub struct IndirectPasses<'a> {
    pub preparation: Option<Preparation<'a>>,
    pub probes: Option<ProbePass<'a>>,
    /// The G-buffer must be whole before any of the lit pass is drawn, so it has its own rounds of culling.
    pub rounds: Vec<Round>,
    pub cull: CullPass<'a>,
    pub g_buffer: GBufferPass<'a>,
    pub ambient_occlusion: Option<AmbientOcclusionPass<'a>>,
    pub gather: Option<ScreenPass<'a>>,
    pub reflections: Option<ReflectionPass<'a>>,
}

impl Indirect {
    pub fn new(uploads: &mut Uploads) -> Result<Self> {
        let size = size_of::<shader_types::Indirect>() as u64;
        let usage = vk::BufferUsageFlags::UNIFORM_BUFFER;
        let buffer =
            |slot| Buffer::for_writing(&uploads.device, &format!("indirect light uniforms {slot}"), size, usage);
        let uniform_buffers = (0..FRAMES_IN_FLIGHT).map(buffer).collect::<Result<_>>()?;
        let mut one_texel = |name, format| {
            let desc = ImageDesc::new(vk::Extent2D { width: 1, height: 1 }, format, Usage::SAMPLED);
            uploads.blank_image(name, desc, access::FRAGMENT_OR_COMPUTE_SAMPLE)
        };
        Ok(Self {
            uniform_buffers,
            uniforms: shader_types::Indirect::default(),
            no_light: one_texel("no indirect light", HALF_FLOATS)?,
            no_g_buffer: one_texel("no G-buffer", vk::Format::R32G32B32A32_UINT)?,
            screen: None,
            probes: None,
            grid: None,
            geometry_time: None,
            schedule: Schedule::FRESH_START,
            planned: None,
        })
    }

    /// The techniques that the last picture used.
    pub fn techniques(&self) -> Techniques {
        self.screen.as_ref().map(|screen| screen.techniques).unwrap_or_default()
    }

    pub fn note_light_changed(&mut self) {
        self.schedule.note_light_changed();
    }

    pub fn note_geometry_replaced(&mut self) {
        self.geometry_time = None;
    }

    /// Makes the next frame trace every kind of ray, whether or not anything has changed.
    pub fn invalidate(&mut self) {
        self.schedule.note_geometry_changed();
    }

    /// Whether another frame of the same scene would be lit differently.
    pub fn is_settling(&self) -> bool {
        self.probes.is_some() && !self.schedule.is_settled()
    }

    /// Makes what the techniques need, and hands what they no longer need to `frames`.
    /// Returns whether the last picture's images are still there.
    pub fn prepare(&mut self, frame: &FrameInputs, uploads: &mut Uploads, frames: &mut Frames) -> Result<bool> {
        let FrameInputs { techniques, layouts, .. } = *frame;
        let desc = GBufferDesc::new(frame.tile.size, &layouts.device.physical);
        let wanted = techniques.any().then_some((techniques, desc));
        let keeps_images = wanted == self.screen.as_ref().map(|screen| (screen.techniques, screen.g_buffer.desc));
        if !keeps_images {
            let screen = wanted.map(|(techniques, desc)| ScreenImages::new(techniques, desc, layouts)).transpose()?;
            frames.retire(std::mem::replace(&mut self.screen, screen));
        }
        frames.retire(self.probes.take_if(|_| !techniques.probes));
        if techniques.probes && self.probes.is_none() {
            self.probes = Some(IrradianceProbes::new(layouts, uploads)?);
            self.schedule = Schedule::FRESH_START;
        }

        self.planned = None;
        if techniques.any() {
            let grid = self.follow_geometry(frame);
            let place = (frame.shot, frame.tile);
            self.uniforms =
                shader_types::Indirect::new(frame.settings, place, frame.camera, desc, &grid, techniques.probes);
            self.write_compute_sets(frame);
        }
        if techniques.probes {
            self.plan_rounds(frame.shot);
        }
        Ok(keeps_images)
    }

    fn follow_geometry(&mut self, frame: &FrameInputs) -> ProbeGrid {
        let FrameInputs { shot, world, .. } = *frame;
        let stands_still = self.geometry_time.is_some_and(|time| time == shot.time || world.moving.is_empty());
        if let Some(grid) = self.grid.filter(|_| stands_still) {
            return grid;
        }
        self.geometry_time = Some(shot.time);
        let best = ProbeGrid::over(world);
        // While an object is dragged, the probes stay where they are for as long as they can, so as not to flicker.
        let kept = self.grid.filter(|grid| shot.is_progressive && grid.is_close_to(&best));
        match kept {
            Some(_) => self.schedule.note_geometry_changed(),
            None => self.schedule = Schedule::FRESH_START,
        }
        *self.grid.insert(kept.unwrap_or(best))
    }

    fn plan_rounds(&mut self, shot: &Shot) {
        // A picture that waits for its probes to settle starts with empty probes, so that it does not depend on what
        // was drawn before.
        let starts_afresh = !shot.is_progressive && !self.schedule.is_settled();
        let mut schedule = if starts_afresh { Schedule::FRESH_START } else { self.schedule };
        let most_rounds = if shot.is_progressive { 1 } else { usize::MAX };
        let rounds = schedule.by_ref().take(most_rounds).collect();
        self.planned = Some((rounds, schedule));
    }

    /// How many rounds of the probes' update the frame has.
    pub fn planned_rounds(&self) -> usize {
        self.planned.as_ref().map_or(0, |(rounds, _)| rounds.len())
    }

    pub fn note_submitted(&mut self) {
        if let Some((_, schedule)) = self.planned.take() {
            self.schedule = schedule;
        }
    }

    pub fn probe_count(&self) -> u32 {
        if self.probes.is_some() { self.uniforms.probe_count } else { 0 }
    }

    fn write_compute_sets(&self, frame: &FrameInputs) {
        let uniforms = Resource::Buffer(&self.uniform_buffers[frame.slot]);
        let environment = frame.environment.irradiance();
        if let Some(probes) = &self.probes {
            let inputs = [(probe_set::INDIRECT, uniforms), (probe_set::ENVIRONMENT_IRRADIANCE, environment)];
            probes.write_set(frame.slot, &inputs);
        }
        if let Some(ScreenImages { g_buffer, reflections: Some(reflections), .. }) = &self.screen {
            let [irradiance, distances] = self.atlases();
            let inputs = [
                (reflection_set::INDIRECT, uniforms),
                (reflection_set::ENVIRONMENT_IRRADIANCE, environment),
                (reflection_set::G_BUFFER, Resource::Image(*g_buffer.image.view)),
                (reflection_set::PROBE_IRRADIANCE, irradiance),
                (reflection_set::PROBE_DISTANCES, distances),
            ];
            reflections.write_set(frame.slot, &inputs);
        }
    }

    fn or_no_light(&self, image: Option<&Image>) -> Resource<'static> {
        Resource::Image(*image.unwrap_or(&self.no_light).view)
    }

    fn atlases(&self) -> [Resource<'static>; 2] {
        let probes = self.probes.as_ref();
        [probes.map(|probes| &*probes.irradiance), probes.map(|probes| &*probes.distances)]
            .map(|atlas| self.or_no_light(atlas))
    }

    /// Fills the slot's uniform buffer, and gives this feature's part of the frame's set.
    pub fn write(&mut self, slot: usize) -> [(Binding, Resource<'_>); ONLY_FOR_INDIRECT_LIGHT.len()] {
        self.uniform_buffers[slot].write(0, &[self.uniforms]);
        let screen = self.screen.as_ref();
        let g_buffer = screen.map_or(&*self.no_g_buffer, |screen| &screen.g_buffer.image);
        let occlusion = screen.and_then(|screen| screen.ambient_occlusion.as_ref());
        let gathered = screen.and_then(|screen| screen.gathered.as_ref());
        let reflections = screen.and_then(|screen| screen.reflections.as_ref());
        let [irradiance, distances] = self.atlases();
        [
            (frame_set::INDIRECT, Resource::Buffer(&self.uniform_buffers[slot])),
            (frame_set::G_BUFFER, Resource::Image(*g_buffer.view)),
            (frame_set::HALF_BLURRED_OCCLUSION, self.or_no_light(occlusion.map(|occlusion| &occlusion.half_blurred))),
            (frame_set::AMBIENT_OCCLUSION, self.or_no_light(occlusion.map(|occlusion| &occlusion.image))),
            (frame_set::GATHERED_IRRADIANCE, self.or_no_light(gathered.map(|gathered| &gathered.irradiance))),
            (frame_set::GATHERED_RADIANCE, self.or_no_light(gathered.map(|gathered| &gathered.radiance))),
            (frame_set::TRACED_REFLECTIONS, self.or_no_light(reflections.map(|reflections| &reflections.traced))),
            (frame_set::SMOOTH_REFLECTIONS, self.or_no_light(reflections.map(|reflections| &reflections.smooth))),
            (frame_set::PROBE_IRRADIANCE, irradiance),
            (frame_set::PROBE_DISTANCES, distances),
        ]
    }

    /// `rounds` are the frame's own rounds of culling.
    pub fn passes<'a>(
        &'a self,
        desc: &IndirectDesc,
        slot: usize,
        traced_scene: Option<&'a TracedScene>,
        rounds: &[Round],
        draws: &'a Draws<'a>,
    ) -> Option<IndirectPasses<'a>> {
        let screen = self.screen.as_ref()?;
        let Draws { pipelines, frame_set, culling, .. } = *draws;
        let device = &pipelines.layouts.device;
        let traced_scene = traced_scene.filter(|_| desc.techniques.trace_rays());

        let mut passes = IndirectPasses {
            preparation: traced_scene.and_then(TracedScene::preparation),
            probes: None,
            rounds: rounds.iter().filter_map(Round::for_camera_alone).collect(),
            cull: CullPass::without_counts(culling, pipelines),
            g_buffer: GBufferPass { g_buffer: &screen.g_buffer, draws },
            ambient_occlusion: screen
                .ambient_occlusion
                .as_ref()
                .map(|images| images.pass(desc.techniques, pipelines, frame_set)),
            gather: screen.gathered.as_ref().map(|images| images.pass(pipelines.get(&desc.gather_key()), frame_set)),
            reflections: None,
        };
        if let (Some(probes), Some((rounds, _)), Some(traced_scene)) = (&self.probes, &self.planned, traced_scene) {
            let (probe_count, keys) = (self.probe_count(), desc.probe_pipelines(device));
            passes.probes = Some(ProbePass { probes, probe_count, slot, traced_scene, keys, pipelines, rounds });
        }
        if let (Some(reflections), Some(traced_scene)) = (&screen.reflections, traced_scene) {
            let keys = desc.reflection_keys(device);
            passes.reflections =
                Some(reflections.pass(slot, keys.map(|key| pipelines.get(&key)), traced_scene, frame_set));
        }
        Some(passes)
    }
}
