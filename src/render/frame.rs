//! One frame. The CPU first prepares it, which can fail, and then records it, which cannot.

use ash::vk;
use glam::Vec3;

use super::{
    Counters, Renderer, Report, Shot, layout,
    lights::Assignment,
    passes::{
        cull::Viewer,
        geometry::{Geometry, Program},
        lit,
        shadows::ShadowJobs,
    },
    report::Stopwatch,
    targets::{self, TargetDesc, Targets},
    variant::{Look, Variant},
};
use crate::{
    Result,
    gpu::Commands,
    scene::{ColorSpace, Settings, Shading, Specular, View, bounds::Frustum, eye::Eye},
    shading,
};

/// A level of detail is used while it strays by less than this on screen.
const LOD_ERROR_PIXELS: f32 = 1.0;
/// Wireframes and per-vertex light show the triangles themselves, so scenes up to this size keep them all.
const TRIANGLES_SHOWN_IN_FULL: u64 = 4_000_000;

/// All that recording needs, beyond the renderer itself.
pub(super) struct Plan {
    pub slot: usize,
    viewer: Viewer,
    shadows: ShadowJobs,
    pub geometry: Geometry,
    stopwatch: Stopwatch,
}

impl Renderer {
    /// Starts a frame on the device, and does not wait for it.
    pub(crate) fn draw(&mut self, shot: &Shot) -> Result<()> {
        shot.validate()?;
        let settings = &self.scene.render;
        let view = shot.view.unwrap_or(settings.view);
        // These views show numbers, which encoding would bend.
        let is_encoded = settings.color_space == ColorSpace::Linear
            && !matches!(view, View::Normals | View::LightCount | View::Lod);
        let target = TargetDesc {
            extent: vk::Extent2D { width: shot.width, height: shot.height },
            format: if is_encoded { vk::Format::R8G8B8A8_SRGB } else { vk::Format::R8G8B8A8_UNORM },
            samples: self.device.adapter.sample_count(shot.msaa),
        };
        let program = Program::for_picture(settings.shading, view, &target);
        let targets = self.take_targets(target)?;

        let drawn = self.prepare(shot, view, &program).and_then(|plan| {
            let background = self.scene.background(&self.lights.shining).clamp(Vec3::ZERO, Vec3::ONE);
            let background = if is_encoded {
                background
            } else {
                shading::encode(self.scene.render.color_space, background)
            };
            self.submit(plan, "lit", |commands, draw_geometry| {
                lit::record(commands, &targets, background, draw_geometry)
            })
        });
        self.keep_targets(targets, drawn.is_ok());
        drawn
    }

    /// The passes of a frame, in order. `last_pass` sets up its attachments and has the geometry drawn into them.
    pub(super) fn submit(
        &mut self,
        plan: Plan,
        name: &'static str,
        last_pass: impl FnOnce(&Commands, &dyn Fn()),
    ) -> Result<()> {
        let (stage, culling, pipelines, data) =
            (&self.stage, &self.culling, &self.pipelines, &self.frame_data[plan.slot]);
        self.frames.submit(None, |commands| {
            if !self.uploads.is_empty() {
                commands.pass("upload", || self.uploads.record(commands));
            }
            if !plan.shadows.is_empty() {
                commands.pass("shadows", || {
                    self.shadows.record(commands, &plan.shadows, stage, culling, pipelines)
                });
            }
            commands.pass("cull", || {
                culling.record(commands, pipelines, &plan.viewer);
                culling.copy_levels(commands, &data.drawn_levels);
            });
            commands.pass(name, || {
                last_pass(commands, &|| plan.geometry.record(commands, stage, culling, &self.markers, data))
            });
        })?;
        self.after_submitting(plan);
        Ok(())
    }

    pub(super) fn prepare(&mut self, shot: &Shot, view: View, program: &Program) -> Result<Plan> {
        let mut stopwatch = Stopwatch::start();
        let slot = self.frames.next_slot();
        self.wait(slot)?;
        stopwatch.lap("wait for a free frame");

        let eye = self.eye(shot);
        self.stage.advance(&self.scene, shot.time);
        self.culling.update(&self.stage, slot);
        self.scene.shine(shot.time, &eye, &mut self.lights.shining);
        stopwatch.lap("animate");

        let casts = shot.shadows && matches!(view, View::Lit | View::Diffuse | View::Specular);
        let lights = if casts { self.lights.shining.as_slice() } else { &[] };
        let old_maps = self.shadows.aim(&self.scene, lights, &eye, &mut self.stage)?;
        self.frames.retire(old_maps);
        let viewer = self.viewer(shot, view, &eye);
        let shadows = self.shadows.jobs(&self.stage, &mut self.pipelines, shot)?;

        let settings = &self.scene.render;
        let (grid, lights) = self.lights.assign(&eye, assignment(shot, settings), &self.shadows.casters);
        stopwatch.lap("assign lights");

        let frame = layout::Frame {
            view_projection: eye.view_projection(),
            eye: eye.position,
            exposure: settings.exposure,
            ambient: settings.ambient,
            everywhere_lights: self.lights.everywhere,
            cluster_count: grid.count,
            slice_scale: grid.slice_scale,
            slice_bias: grid.slice_bias,
            lod_error: viewer.error_slope,
            cascade_count: self.shadows.cascades,
            padding: 0,
        };
        let data = &mut self.frame_data[slot];
        let frame_set = data.write(frame, &self.lights, &self.shadows)?;
        data.drawn_levels.reserve((self.stage.level_count() * size_of::<layout::Level>()) as u64)?;
        let variant = Variant {
            look: look(settings, view),
            lights,
            needs_identity: program.needs_identity.into(),
            ..Variant::default()
        };
        let mut geometry = Geometry::new(&self.stage, &mut self.pipelines, program, variant, frame_set)?;
        geometry.blended.sort(&self.stage, &viewer, eye.forward(), &mut data.blended_instances)?;
        geometry.markers =
            self.markers.place(&self.scene, &self.lights.shining, &viewer.frustum, &mut data.markers)?;
        stopwatch.lap("write buffers");
        Ok(Plan { slot, viewer, shadows, geometry, stopwatch })
    }

    fn viewer(&self, shot: &Shot, view: View, eye: &Eye) -> Viewer {
        let shows_triangles = view == View::Wireframe || self.scene.render.shading == Shading::Vertex;
        let simplifies = shot.lod && !(shows_triangles && self.stage.triangles <= TRIANGLES_SHOWN_IN_FULL);
        let pixel_size = 2.0 * eye.half_size().y / shot.height as f32;
        Viewer {
            frustum: if shot.cull { Frustum::new(eye.view_projection()) } else { Frustum::EVERYTHING },
            position: eye.position,
            error_slope: if simplifies { LOD_ERROR_PIXELS * pixel_size } else { 0.0 },
            error_floor: 0.0,
        }
    }

    fn after_submitting(&mut self, mut plan: Plan) {
        self.frames.retire((self.uploads.take_recorded(), std::mem::take(&mut self.outdated_pipelines)));
        self.shadows.note_drawn();
        plan.stopwatch.lap("record and submit");
        let mut counters = Counters {
            lights: self.lights.shining.len() as u64,
            lights_in_view: self.lights.in_view() as u64,
            shadow_maps: self.shadows.maps().count() as u64,
            shadow_maps_redrawn: plan.shadows.maps() as u64,
            ..Counters::default()
        };
        plan.geometry.blended.count(&self.stage, &mut counters);
        let solid_levels = self.stage.solid_and_blended().0.iter().map(|batch| batch.mesh.draws.len()).sum();
        self.frame_data[plan.slot].pending =
            Some((Report { cpu: plan.stopwatch.spans, gpu: Vec::new(), counters }, solid_levels));
    }

    fn take_targets(&mut self, desc: TargetDesc) -> Result<Targets> {
        match self.targets.take_if(|targets| targets.desc == desc) {
            Some(targets) => Ok(targets),
            None => Targets::new(&self.device, desc),
        }
    }

    /// Targets that hold a picture replace the last ones. Those of a failed frame may never have been drawn to.
    fn keep_targets(&mut self, targets: targets::Targets, was_drawn: bool) {
        let unwanted = if was_drawn { self.targets.replace(targets) } else { Some(targets) };
        if let Some(unwanted) = unwanted {
            self.frames.retire(unwanted);
        }
    }
}

fn assignment(shot: &Shot, settings: &Settings) -> Assignment {
    match settings.shading {
        _ if !shot.clusters => Assignment::Unclustered,
        Shading::Fragment => Assignment::Clustered,
        Shading::Vertex => Assignment::ClusteredVertices,
    }
}

fn look(settings: &Settings, view: View) -> Look {
    Look {
        view: view as u32,
        blinn_phong: (settings.specular == Specular::BlinnPhong).into(),
        backlit_specular: settings.backlit_specular.into(),
        tone_map: settings.tone_map as u32,
    }
}
