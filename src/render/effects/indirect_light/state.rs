//! Indirect light from one frame to the next, and the passes of each frame.

use std::{mem, rc::Rc};

use ash::vk::{self, ImageUsageFlags as Usage};

use super::{
    ambient_occlusion,
    final_gather::{self, FinalGather},
    g_buffer::{self, GBufferDesc, pixel_ray_set},
    irradiance_probes::{
        self, IrradianceProbes, ProbeGrid, ProbeRound, Regions, Schedule,
        shader_types::{RayKind, irradiance_probe_set},
    },
    refinement::{self, Refinement, RefinementStep, Subject},
    reflections,
    screen::ScreenImages,
    shader_types, soft_shadows,
    techniques::techniques,
    work::RayWork,
};
use crate::{
    Error, Result,
    gpu::{Image, ImageDesc, Resource, Submissions, access},
    render::{
        core::{Feature, Features, Frame, FrameDesc, NewWorld, Plan, RenderScene, find},
        effects::environment::Environment,
        frame::Passes,
        rays::scene::{RayScene, check_device},
        resources::{BufferRing, Specialization, Techniques, frame_set, has_room_for_indirect_light},
    },
    scene::View,
};

#[derive(Default)]
pub struct IndirectLight {
    uniform_buffer: BufferRing,
    /// The last picture's uniforms, which the pixel probe's frames use again.
    uniforms: shader_types::Indirect,
    /// It has one texel, and is bound while there is no G-buffer.
    no_g_buffer: Option<Rc<Image>>,
    screen: Option<ScreenImages>,
    probes: Option<IrradianceProbes>,

    /// Where the probes stand. Ambient occlusion takes its radius from this, even without probes.
    grid: Option<ProbeGrid>,
    regions: Regions,
    /// The time at which the geometry was last looked at. It is `None` once the geometry has been replaced.
    geometry_time: Option<f64>,
    schedule: Schedule,
    /// The version of the traced scene that the schedule knows of.
    traced_version: u64,
    /// This frame's rounds, and the schedule that will hold once the frame has been submitted.
    planned: Option<(Vec<ProbeRound>, Schedule)>,

    refinement: Refinement,
    /// What the last picture does of the refinement.
    step: RefinementStep,
    /// The refinement that will hold once this frame has been submitted.
    planned_refinement: Option<Refinement>,
}

impl Feature for IndirectLight {
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        let techniques = techniques(desc);
        if !techniques.any() {
            return Ok(());
        }
        if techniques.trace_rays() {
            check_device(desc.device, irradiance_probes::LAYOUT)?;
        }
        if !has_room_for_indirect_light(desc.device.limits()) {
            return Err(Error::new(format_args!(
                "{} allows a shader too few sampled images for indirect_light, ambient_occlusion or reflections",
                desc.device.physical.name
            )));
        }
        desc.constants.indirect = techniques;
        desc.traces_rays |= techniques.trace_rays();
        desc.shaders.per_fragment = "core/lit/per_fragment.frag -DINDIRECT";
        desc.shaders.layered = Some("core/lit/per_fragment.frag -DINDIRECT -DLAYERED");
        desc.shaders.per_vertex = desc.shaders.per_vertex.and(Some("core/lit/per_vertex.frag -DINDIRECT"));
        Ok(())
    }

    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        (self.planned, self.planned_refinement) = (None, None);
        // The pixel probe's frames read the last picture's results.
        if frame.desc.target.is_picture {
            let traced_version = find::<RayScene>(earlier).version;
            if mem::replace(&mut self.traced_version, traced_version) != traced_version {
                self.schedule.note_light_changed();
            }
            self.prepare_picture(frame)?;
            frame.other_work += self.work(&frame.desc, find(earlier));
        }
        if !has_room_for_indirect_light(frame.device().limits()) {
            return Ok(());
        }
        if self.no_g_buffer.is_none() {
            let desc =
                ImageDesc::new(vk::Extent2D { width: 1, height: 1 }, vk::Format::R32G32B32A32_UINT, Usage::SAMPLED);
            self.no_g_buffer =
                Some(frame.uploads.blank_image("no G-buffer", desc, access::FRAGMENT_OR_COMPUTE_SAMPLE)?);
        }
        frame.bind_buffer(
            frame_set::INDIRECT,
            "indirect light uniforms",
            &mut self.uniform_buffer,
            &[self.uniforms],
        )?;
        self.write_sets(frame, find::<Environment>(earlier).irradiance(frame.fixed_images));
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        let desc = plan.desc;
        let techniques = desc.constants.indirect;
        if !techniques.any() || !desc.target.is_picture {
            return Ok(());
        }
        let mut for_rays = Specialization::default();
        if techniques.trace_rays() {
            for_rays = find::<RayScene>(plan.features).contents.real_time_constants(desc.settings());
            for_rays.indirect.probes = techniques.probes;
        }
        let (screen, probe_count) = (self.screen.as_ref(), self.uniforms.probe_count);

        if techniques.probes {
            let rounds = self.planned.as_ref().map_or(&[][..], |(rounds, _)| rounds);
            irradiance_probes::add_update_passes(self.probes.as_ref(), probe_count, rounds, for_rays, plan, passes)?;
        }
        g_buffer::add_passes(screen.map(|screen| &screen.g_buffer), plan, passes)?;
        if techniques.ambient_occlusion {
            ambient_occlusion::add_pass(screen.and_then(|screen| screen.ambient_occlusion.as_ref()), plan, passes)?;
        }
        let final_gather = screen.and_then(|screen| screen.final_gather.as_ref());
        if has_final_gather(desc) {
            final_gather::add_passes(final_gather, &self.step, for_rays, plan, passes)?;
        }
        if techniques.probes {
            let images = screen.and_then(|screen| screen.gathered.as_ref());
            let denoised = final_gather.filter(|_| self.step.gather_share > 0.0).map(|gather| &gather.result);
            irradiance_probes::add_gather_pass(images, denoised, plan, passes)?;
        }
        if techniques.reflections {
            let images = screen.and_then(|screen| screen.reflections.as_ref());
            reflections::add_pass(images, self.step.samples.clone(), for_rays, plan, passes)?;
        }
        if techniques.soft_shadows {
            let images = screen.and_then(|screen| screen.soft_shadows.as_ref());
            soft_shadows::add_pass(images, self.step.samples.clone(), for_rays, plan, passes)?;
        }
        if techniques.probes && desc.shot.show_probes {
            irradiance_probes::join_lit_pass(probe_count, plan, passes);
        }
        Ok(())
    }

    fn note_submitted(&mut self, _: &mut Frame) {
        if let Some((_, schedule)) = self.planned.take() {
            self.schedule = schedule;
        }
        if let Some(refinement) = self.planned_refinement.take() {
            self.refinement = refinement;
        }
    }

    fn set_world(&mut self, _: &mut NewWorld) -> Result<()> {
        self.geometry_time = None;
        Ok(())
    }

    fn invalidate(&mut self) {
        self.schedule.note_geometry_changed();
        self.refinement = Refinement::default();
    }
}

/// The debug view of ambient occlusion would be blank under a final gather, which takes its place.
fn has_final_gather(desc: &FrameDesc) -> bool {
    desc.constants.indirect.probes && desc.shot.refine && desc.view != View::AmbientOcclusion
}

impl IndirectLight {
    /// The techniques that the last picture used.
    pub fn techniques(&self) -> Techniques {
        self.screen.as_ref().map(|screen| screen.techniques).unwrap_or_default()
    }

    /// Whether another frame of the same scene would be lit differently.
    pub fn is_settling(&self) -> bool {
        (self.probes.is_some() && !self.schedule.is_settled()) || !self.refinement.is_finished()
    }

    /// The work of this frame's passes, without the G-buffer's.
    fn work(&self, desc: &FrameDesc, ray_scene: &RayScene) -> u64 {
        let Some(screen) = &self.screen else { return 0 };
        let tracing = ray_scene.contents.real_time_constants(desc.settings()).tracing;
        let rays = RayWork::new(tracing, desc.device.physical.uses_ray_queries);
        let mut work = u64::from(screen.g_buffer.desc.size.element_product())
            * rays.of_pixel(screen.techniques, &self.step, soft_shadows::most_rays(desc));
        for round in self.planned.iter().flat_map(|(rounds, _)| rounds) {
            for kind in RayKind::all_for(tracing).into_iter().filter(|&kind| round.traces(kind)) {
                work += u64::from(self.uniforms.probe_count * kind.count()) * rays.of_probe_ray(kind);
            }
        }
        work
    }

    /// Makes what the techniques need, and retires what they no longer need.
    fn prepare_picture(&mut self, frame: &mut Frame) -> Result<()> {
        let techniques = frame.desc.constants.indirect;
        let desc = GBufferDesc::new(frame.desc.tile.size, &frame.device().physical);
        let wanted = techniques.any().then_some((techniques, desc));
        if wanted != self.screen.as_ref().map(|screen| (screen.techniques, screen.g_buffer.desc)) {
            let screen = wanted.map(|(techniques, desc)| ScreenImages::new(techniques, desc, frame)).transpose()?;
            frame.retire(mem::replace(&mut self.screen, screen));
            self.refinement = Refinement::default();
        }
        if techniques.probes != self.probes.is_some() {
            self.geometry_time = None;
            frame.retire(mem::take(&mut self.regions));
        }
        frame.retire(self.probes.take_if(|_| !techniques.probes));
        if techniques.probes && self.probes.is_none() {
            self.probes = Some(IrradianceProbes::new(frame.layouts, frame.uploads)?);
            self.schedule = Schedule::FRESH_START;
        }

        if techniques.any() {
            let grid = self.follow_geometry(&frame.desc, frame.world);
            self.uniforms = shader_types::Indirect::new(&frame.desc, desc, &grid);
        }
        if techniques.probes {
            self.plan_rounds(frame);
        }
        if techniques.trace_rays() {
            self.plan_refinement(frame)?;
        }
        Ok(())
    }

    fn follow_geometry(
        &mut self,
        FrameDesc { shot, camera, constants, .. }: &FrameDesc,
        world: &RenderScene,
    ) -> ProbeGrid {
        // Reflections alone do not use the grid, so it need not follow what moves.
        let follows_motion =
            !world.moving.is_empty() && (constants.indirect.probes || constants.indirect.ambient_occlusion);
        let stands_still = self.geometry_time.is_some_and(|time| time == shot.time || !follows_motion);
        if !stands_still {
            self.geometry_time = Some(shot.time);
            self.regions.update(world, constants.indirect.probes);
        }
        let best = self.regions.grid_for(camera.position).expect("the regions have been updated");
        if let Some(grid) = self.grid.filter(|grid| stands_still && grid.is_close_to(&best)) {
            return grid;
        }
        // While an object is dragged, the probes stay where they are for as long as they can, so as not to flicker.
        let kept = self.grid.filter(|grid| shot.is_progressive && grid.is_close_to(&best));
        match kept {
            Some(_) => self.schedule.note_geometry_changed(),
            None => self.schedule = Schedule::FRESH_START,
        }
        *self.grid.insert(kept.unwrap_or(best))
    }

    fn plan_rounds(&mut self, frame: &mut Frame) {
        let shot = frame.desc.shot;
        // A picture that waits for its probes to settle starts with empty probes, so that it does not depend on what
        // was drawn before.
        let starts_afresh = !shot.is_progressive && !self.schedule.is_settled();
        let mut schedule = if starts_afresh { Schedule::FRESH_START } else { self.schedule };
        let most_rounds = if shot.is_progressive { 1 } else { usize::MAX };
        let rounds = Vec::from_iter(schedule.by_ref().take(most_rounds));
        if rounds.len() > 1 {
            // All the rounds together could keep a GPU busy for too long.
            frame.submissions = Submissions::OneForEachPass;
        }
        self.planned = Some((rounds, schedule));
    }

    fn plan_refinement(&mut self, frame: &mut Frame) -> Result<()> {
        let FrameDesc { shot, tile, camera, .. } = frame.desc;
        let Some(screen) = &mut self.screen else { return Ok(()) };
        let probes_change = self.planned.as_ref().is_some_and(|(rounds, _)| !rounds.is_empty());
        let mut refinement = if probes_change { Refinement::default() } else { self.refinement };
        let mut gather_count = 0;
        if has_final_gather(&frame.desc) {
            let pixel_count = screen.g_buffer.desc.size.element_product();
            gather_count = refinement::gather_sample_count(pixel_count, &frame.device().physical);
        }
        let subject = Subject { shot: *shot, tile, camera, traced_version: self.traced_version };
        self.step = refinement.advance(subject, gather_count);
        self.planned_refinement = Some(refinement);

        if !self.step.gather_samples.is_empty() && screen.final_gather.is_none() {
            screen.final_gather = Some(FinalGather::new(screen.g_buffer.desc, frame.layouts)?);
        }
        self.uniforms.final_gather_share = self.step.gather_share;
        self.uniforms.reflection_samples = self.step.samples.end as f32;
        Ok(())
    }

    /// Writes this feature's part of the frame's set, and the sets of its compute shaders.
    fn write_sets(&self, frame: &Frame, environment: Resource) {
        let (Some(uniforms), Some(no_g_buffer)) = (self.uniform_buffer.get(frame.slot), &self.no_g_buffer) else {
            return;
        };
        let or_black = |image: Option<&Image>| Resource::Image(*image.unwrap_or(&frame.fixed_images.black).view);
        let (screen, probes) = (self.screen.as_ref(), self.probes.as_ref());
        let g_buffer = Resource::Image(*screen.map_or(&**no_g_buffer, |screen| &screen.g_buffer.image).view);
        let occlusion = screen.and_then(|screen| screen.ambient_occlusion.as_ref());
        let gathered = screen.and_then(|screen| screen.gathered.as_ref());
        let reflections = screen.and_then(|screen| screen.reflections.as_ref());
        let shadows = screen.and_then(|screen| screen.soft_shadows.as_ref());
        let final_gather = screen.and_then(|screen| screen.final_gather.as_ref());
        let irradiance = or_black(probes.map(|probes| &*probes.irradiance));
        let distances = or_black(probes.map(|probes| &*probes.distances));
        frame.write_set(&[
            (frame_set::G_BUFFER, g_buffer),
            (frame_set::AMBIENT_OCCLUSION, or_black(occlusion.map(|occlusion| &occlusion.image))),
            (frame_set::GATHERED_IRRADIANCE, or_black(gathered.map(|gathered| &gathered.irradiance))),
            (frame_set::GATHERED_RADIANCE, or_black(gathered.map(|gathered| &gathered.radiance))),
            (frame_set::SMOOTH_REFLECTIONS, or_black(reflections.map(|reflections| &reflections.blurred))),
            (frame_set::SOFT_SHADOWS, or_black(shadows.map(|shadows| &shadows.blurred))),
            (frame_set::PROBE_IRRADIANCE, irradiance),
            (frame_set::PROBE_DISTANCES, distances),
        ]);

        let uniforms = Resource::Buffer(uniforms);
        if let Some(probes) = probes {
            let inputs = [
                (irradiance_probe_set::INDIRECT, uniforms),
                (irradiance_probe_set::ENVIRONMENT_IRRADIANCE, environment),
            ];
            probes.write_set(frame.slot, &inputs);
        }
        let inputs = [
            (pixel_ray_set::INDIRECT, uniforms),
            (pixel_ray_set::ENVIRONMENT_IRRADIANCE, environment),
            (pixel_ray_set::G_BUFFER, g_buffer),
            (pixel_ray_set::PROBE_IRRADIANCE, irradiance),
            (pixel_ray_set::PROBE_DISTANCES, distances),
        ];
        let ray_sets = [reflections, shadows].into_iter().flatten().map(|images| &images.sets);
        for sets in ray_sets.chain(final_gather.map(|gather| &gather.sets)) {
            sets.write(frame.slot, &inputs);
        }
    }
}
