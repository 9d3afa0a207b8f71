//! Draws one frame, in three steps. `prepare` does the CPU's work, and all that may fail. `record_and_submit` hands
//! each pass what it needs, and `frame/passes.rs` records them. `note_submitted` tells the features what was drawn.

use std::mem;

use glam::Vec4;

use super::{Renderer, request::Request};
use crate::{
    Result,
    gpu::{Recorder, Span, Submissions},
    render::{
        core::{
            lights::LightOptions,
            lit::{self, Division, Draws, LitDesc, LitPass, MarkerCounts, TransparentDraws},
        },
        effects::{
            environment::Background,
            floor::{Floor, FloorDraw},
            indirect_light::{self, IndirectDesc},
            shadows::{ShadowPass, StaleMap},
        },
        frame::{
            self, Counters, Experiment, FrameDesc, NamedSurface, Passes, Report, Shot, Stopwatch,
            tiles::{self, Tile},
        },
        inspect::Inspection,
        rays::{self, scene::SceneContents},
        resources::{bindings::Layout, texture::Filtering},
        speed::{
            culling::{CullPass, CullView, Estimate, Round},
            heavy_frames::{Pieces, Workload},
            occlusion_culling,
            prepass::{self, Prepass},
        },
    },
    scene::{View, bounds::Frustum, camera_view::CameraView},
    shading,
};

/// What `prepare` has decided.
struct Plan {
    slot: usize,
    lit: LitDesc,
    indirect: Option<IndirectDesc>,
    filtering: Filtering,
    opaque: Vec<usize>,
    passes: ChosenPasses,
    stale_maps: Vec<StaleMap>,
    background: Option<Background>,
    floor: Option<FloorDraw>,
    markers: MarkerCounts,
    transparent: TransparentDraws,
    stopwatch: Stopwatch,
}

/// How often the frame culls, and in how many parts it draws the lit pass.
struct ChosenPasses {
    rounds: Vec<Round>,
    division: Division,
    has_prepass: bool,
    /// How many times the occlusion pass runs.
    late_phases: usize,
}

impl Renderer {
    /// Starts a frame on the device, and does not wait for it. `tile` is all of the picture, unless that is huge.
    pub(crate) fn draw(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        self.draw_overview(shot, tile)?;
        let request = self.picture_request(shot, tile)?;
        self.draw_frame(&request)
    }

    /// Bloom and glass need pixels from other tiles. So the whole picture is first drawn at a smaller size, and every
    /// tile reads the bloom and the backdrop of that smaller picture.
    pub(super) fn draw_overview(&mut self, shot: &Shot, tile: Tile) -> Result<()> {
        let is_needed = tile != Tile::whole(shot) && self.hdr_needs(shot).reads_whole_picture();
        if is_needed && self.overview_of != Some(*shot) {
            let smaller = tiles::overview(shot, &self.device.physical);
            self.draw_frame(&Request { most_backdrops: 1, ..self.picture_request(&smaller, Tile::whole(&smaller))? })?;
            self.overview_of = Some(*shot);
        }
        Ok(())
    }

    pub(super) fn draw_frame(&mut self, request: &Request) -> Result<()> {
        let plan = self.prepare(request)?;
        let finished_passes = self.record_and_submit(request, &plan)?;
        self.note_submitted(request, plan, finished_passes);
        Ok(())
    }

    fn prepare(&mut self, request: &Request) -> Result<Plan> {
        let Request { shot, tile, view, .. } = *request;
        let mut stopwatch = Stopwatch::start();
        let slot = self.frames.next_slot();
        self.wait(slot)?;
        stopwatch.lap("wait for a free frame");

        let filtering = self.choose_filtering(shot)?;
        self.world.advance(shot.time);
        self.culling.update(&self.world, slot);
        let camera = self.camera_view(shot);
        let contents = self.update_scene_for_rays(request)?;
        let light_options = LightOptions::new(shot, &self.scene.render);
        self.lights.all.animate(&self.scene, shot.time, &camera, light_options.frustum(&camera));
        stopwatch.lap("animate");

        let stale_maps = self.aim_shadow_maps(shot, view, &camera)?;
        self.lights.assign(&camera, light_options, self.shadow_maps.casters(), &self.world);
        stopwatch.lap("assign lights");

        let settings = &self.scene.render;
        let view_projection = tile.crop(shot) * camera.view_projection();
        let cull_view = CullView::of_camera(&camera, view_projection, shot, view, settings, &self.world);
        let views = Vec::from_iter(stale_maps.iter().map(|map| map.cull_view).chain([cull_view]));
        let old_outputs = self.culling.set_views(&self.device, &views)?;
        self.frames.retire(old_outputs);
        let old_maps = self.environment.set_source(self.assets.environment(), &self.pipelines.layouts)?;
        self.frames.retire(old_maps);
        let indirect = self.prepare_indirect_light(request, slot, &camera, contents)?;

        let settings = &self.scene.render;
        let Self { world, lights, shadow_maps, environment, .. } = &*self;
        let mut uniforms =
            frame::uniforms(settings, &camera, cull_view.error_slope, world, lights, shadow_maps, environment);
        uniforms.view_projection = view_projection;
        let data = &mut self.frame_data[slot];
        data.write(uniforms, &self.lights, &self.shadow_maps, &self.environment, &self.brdf_tables)?;
        let transparent = TransparentDraws::sorted(
            &self.world,
            &cull_view,
            &camera,
            request.most_backdrops,
            &mut data.transparent_instances,
        )?;
        let markers =
            self.markers.place(&self.scene, &self.lights.all, &cull_view.frustum, &mut data.marker_instances)?;

        let light_constants = self.lights.constants(light_options, self.shadow_maps.casters());
        let lit = LitDesc::new(
            &self.device,
            settings,
            view,
            request.shaders,
            &request.targets.desc,
            light_constants,
            request.hdr.any(),
        )?;
        let background = Background::new(&self.environment, settings, view_projection);
        if settings.floor && self.floor.is_none() {
            self.floor = Floor::new(&self.world, &self.pipelines.layouts, &mut self.uploads)?;
        }
        let background_color = shading::background(&self.scene, &self.lights.all);
        let floor =
            self.floor.as_ref().and_then(|floor| floor.draw(view_projection, camera.position, background_color));

        let workload = Workload {
            view_count: views.len(),
            cull_view: &cull_view,
            frustum: Frustum::new(camera.view_projection()),
            lit: &lit,
            world: &self.world,
            tables: &self.culling.tables,
            lights: &self.lights,
            casters: self.shadow_maps.casters(),
            transparent: &transparent,
        };
        let work = self.work_limit.map_or(0, |limit| workload.total(limit));
        let passes = self.choose_passes(request, &workload, work, &camera)?;
        self.last_work = work;
        if passes.late_phases > 0 {
            let frame = occlusion_culling::FrameInputs {
                slot,
                view_projection,
                camera_view: stale_maps.len(),
                late_phases: passes.late_phases,
                camera: &camera,
                world: &self.world,
            };
            let (culling, layouts) = (&self.culling, &self.pipelines.layouts);
            let old_pyramid = self.occlusion.prepare(frame, &request.targets, culling, layouts, &mut self.uploads)?;
            self.frames.retire(old_pyramid);
        }
        let camera_culls = passes.rounds.iter().filter(|round| round.camera.is_some()).count() + passes.late_phases;
        self.frame_data[slot].draw_counts.reserve(camera_culls, self.world.opaque_draw_count())?;
        let opaque = lit::near_to_far(&self.world, &cull_view);
        self.prepare_glass_and_bloom(request, slot, transparent.backdrop_count())?;
        self.compile_pipelines(request, &lit, indirect.as_ref(), &passes)?;
        stopwatch.lap("write buffers");

        Ok(Plan {
            slot,
            lit,
            indirect,
            filtering,
            opaque,
            passes,
            stale_maps,
            background,
            floor,
            markers,
            transparent,
            stopwatch,
        })
    }

    /// Returns what the traced scene holds, which is nothing if the frame traces no rays.
    fn update_scene_for_rays(&mut self, request: &Request) -> Result<SceneContents> {
        if !request.targets.desc.is_picture || !request.shaders.indirect.trace_rays() {
            return Ok(SceneContents::default());
        }
        rays::scene::check_device(&self.device, Layout::Probes)?;
        self.update_traced_scene(self.moment_of(request.shot))
    }

    /// Returns `None` if the frame has no passes for indirect light. The pixel probe's frames have none, because they
    /// read the last picture's results.
    fn prepare_indirect_light(
        &mut self,
        request: &Request,
        slot: usize,
        camera: &CameraView,
        contents: SceneContents,
    ) -> Result<Option<IndirectDesc>> {
        let (settings, layouts) = (&self.scene.render, &self.pipelines.layouts);
        let techniques = request.shaders.indirect;
        let mut desc = None;
        if request.targets.desc.is_picture {
            desc = techniques.any().then(|| IndirectDesc::new(techniques, settings, contents, layouts)).transpose()?;
            let Request { shot, tile, .. } = *request;
            let (world, environment) = (&self.world, &self.environment);
            let frame = indirect_light::FrameInputs {
                techniques,
                slot,
                shot,
                tile,
                camera,
                settings,
                world,
                environment,
                layouts,
            };
            let keeps_images = self.indirect.prepare(&frame, &mut self.uploads, &mut self.frames)?;
            self.pictured.take_if(|_| !keeps_images);
        }
        if layouts.has_indirect_light() {
            self.frame_data[slot].write_optional(&self.indirect.write(slot));
        }
        Ok(desc)
    }

    fn prepare_glass_and_bloom(&mut self, request: &Request, slot: usize, backdrop_count: usize) -> Result<()> {
        if !request.draws_whole_picture {
            return Ok(());
        }
        // Whatever an overview has left in these images is about to be replaced.
        self.overview_of = None;
        let extent = request.targets.desc.extent;
        self.frames.retire(self.backdrops.take_unsuited(request.takes_backdrops().then_some(extent)));
        if request.takes_backdrops() {
            self.backdrops.reserve(backdrop_count, extent, &self.pipelines.layouts, &mut self.uploads)?;
        }
        if request.makes_bloom() {
            let old_pyramid = self.bloom.prepare(slot, &request.targets, &self.pipelines.layouts)?;
            self.frames.retire(old_pyramid);
        }
        Ok(())
    }

    /// Returns the maps that this frame must draw.
    fn aim_shadow_maps(&mut self, shot: &Shot, view: View, camera: &CameraView) -> Result<Vec<StaleMap>> {
        self.shadow_maps.invalidate_within(&self.world.take_moved_bounds());
        let lights = if shot.shows_shadows(view) { &*self.lights.all } else { &[] };
        let old_layers = self.shadow_maps.aim(&self.scene, lights, camera, &self.world, &mut self.uploads)?;
        self.frames.retire(old_layers);
        let stale_maps = self.shadow_maps.stale_maps(shot, lights, &self.world);
        Ok(if shot.experiment == Some(Experiment::NoShadowMaps) { Vec::new() } else { stale_maps })
    }

    fn choose_passes(
        &self,
        request: &Request,
        workload: &Workload,
        work: u64,
        camera: &CameraView,
    ) -> Result<ChosenPasses> {
        if let Some(limit) = self.work_limit.filter(|&limit| work > limit) {
            let Pieces { rounds, areas } = Pieces::new(workload, limit)?;
            return Ok(ChosenPasses { rounds, division: Division::Pieces(areas), has_prepass: false, late_phases: 0 });
        }
        let target = &request.targets.desc;
        let estimate = || Estimate::new(&self.world, workload.cull_view, camera, self.culling.tables.instance_count);
        let late_phases = if request.may_cull_occluded { self.occlusion.late_phases_due(target, estimate) } else { 0 };
        Ok(ChosenPasses {
            rounds: self.culling.rounds(workload.view_count),
            division: if late_phases > 0 { Division::AroundOcclusion } else { Division::Whole },
            // A frame with several occlusion passes draws nothing before the first of them, so a prepass cannot help.
            has_prepass: request.may_have_prepass
                && late_phases <= 1
                && prepass::is_worthwhile(workload.shading_work() as f32, target, estimate),
            late_phases,
        })
    }

    fn compile_pipelines(
        &mut self,
        request: &Request,
        lit: &LitDesc,
        indirect: Option<&IndirectDesc>,
        passes: &ChosenPasses,
    ) -> Result<()> {
        let world = &self.world;
        let surface = |batch| NamedSurface { name: &world.material(batch).name, constants: world.constants(batch) };
        // A chunk has the pipelines of its whole mesh.
        let whole_meshes = world.batches.iter().filter(|batch| !batch.mesh.is_chunk());
        let surfaces = Vec::from_iter(whole_meshes.map(surface));
        let desc = FrameDesc {
            settings: &self.scene.render,
            lit,
            surfaces: &surfaces,
            has_shadows: !self.shadow_maps.casters().is_empty(),
            has_prepass: passes.has_prepass,
            culls_occluded: passes.late_phases > 0,
            has_bloom: request.shows_bloom(),
            indirect,
        };
        let needed = desc.pipeline_keys(&self.device);

        if self.pipelines.compiles_ahead() && !self.pipelines.have_been_asked_for(needed.keys()) {
            let mut all =
                FrameDesc { has_prepass: request.may_have_prepass, culls_occluded: request.may_cull_occluded, ..desc }
                    .pipeline_keys(&self.device);
            let probe_lits = Inspection::lit_descs(lit);
            for probe_lit in &probe_lits {
                all.append(
                    FrameDesc {
                        lit: probe_lit,
                        has_prepass: false,
                        culls_occluded: false,
                        has_bloom: false,
                        indirect: None,
                        ..desc
                    }
                    .pipeline_keys(&self.device),
                );
            }
            self.pipelines.ask_for(all.keys())?;
        }
        self.pipelines.compile(needed.keys())
    }

    /// A heavy frame, or a frame that settles the probes, waits for each of its passes and returns their times. Any
    /// other frame returns `None`.
    fn record_and_submit(&mut self, request: &Request, plan: &Plan) -> Result<Option<Vec<Span>>> {
        let mut submissions = Submissions::OneForTheFrame;
        let settles_probes = plan.indirect.is_some() && self.indirect.planned_rounds() > 1;
        if settles_probes || matches!(plan.passes.division, Division::Pieces(_)) {
            submissions = Submissions::OneForEachPass;
            self.finish()?;
        }
        let (pipelines, world, culling) = (&self.pipelines, &self.world, &self.culling);
        let data = &self.frame_data[plan.slot];
        let targets = &*request.targets;

        let mut cull = CullPass::new(culling, pipelines, &data.draw_counts);
        let mut occlusion = None;
        if plan.passes.division == Division::AroundOcclusion {
            occlusion = self.occlusion.pass(plan.slot, pipelines, world, culling);
        }
        if let Some(occlusion) = &occlusion {
            cull = cull.with_classifier(occlusion.early_classifier());
        }
        let mut clear_color = Vec4::ZERO;
        if request.targets.desc.is_picture && request.view != View::Overdraw {
            clear_color = lit::background_color(&self.scene, &self.lights.all, &targets.desc);
        }
        let draws = Draws {
            desc: &plan.lit,
            pipelines,
            frame_set: data.set(),
            filtering: plan.filtering,
            world,
            culling,
            opaque: &plan.opaque,
            background: plan.background.as_ref(),
            floor: plan.floor.as_ref(),
            markers: &self.markers,
            marker_counts: plan.markers,
            marker_instances: &data.marker_instances,
            transparent: &plan.transparent,
            transparent_instances: &data.transparent_instances,
            rect_light_count: self.lights.packed_rects.len() as u32,
            probe_count: self.indirect.probe_count(),
            backdrops: &self.backdrops,
            glass_comes_later: request.takes_backdrops(),
        };
        let spread_light = self.bloom.result().filter(|_| request.shows_bloom());
        let place = (request.shot, request.tile);
        let tone_map = self.tone_mapping.pass(plan.slot, targets, spread_light, place, &self.scene.render, pipelines);
        let traced_scene = self.traced_scene.as_ref().map(|(_, traced_scene)| traced_scene);
        let indirect = plan
            .indirect
            .and_then(|desc| self.indirect.passes(&desc, plan.slot, traced_scene, &plan.passes.rounds, &draws));
        let passes = Passes {
            indirect,
            uploads: &self.uploads,
            prefilter: self.environment.prefilter(pipelines),
            rounds: &plan.passes.rounds,
            cull,
            shadows: ShadowPass { maps: &self.shadow_maps, stale_maps: &plan.stale_maps, pipelines, world, culling },
            prepass: plan.passes.has_prepass.then_some(Prepass { targets, draws: &draws }),
            lit: LitPass {
                targets,
                clear_color,
                viewport: request.viewport,
                division: &plan.passes.division,
                follows_prepass: plan.passes.has_prepass,
                draws: &draws,
            },
            occlusion,
            backdrops: request.takes_backdrops().then_some(&self.backdrops),
            bloom: self.bloom.pass(plan.slot, pipelines).filter(|_| request.makes_bloom()),
            tone_map,
            read_backs: &request.read_backs,
        };

        let mut recorder = Recorder::new(&mut self.frames, submissions)?;
        passes.record(&mut recorder)?;
        recorder.finish()
    }

    fn note_submitted(&mut self, request: &Request, mut plan: Plan, finished_passes: Option<Vec<Span>>) {
        self.frames.retire(self.uploads.take_recorded());
        self.frames.retire(mem::take(&mut self.outdated_pipelines));
        self.shadow_maps.note_drawn();
        self.environment.note_prefiltered();
        if let Some(indirect) = &plan.indirect {
            self.indirect.note_submitted();
            if let Some((_, traced_scene)) = self.traced_scene.as_mut().filter(|_| indirect.techniques.trace_rays()) {
                self.frames.retire(traced_scene.note_prepared());
            }
        }
        match plan.passes.division {
            Division::AroundOcclusion => self.occlusion.note_submitted(plan.slot),
            Division::Whole if request.may_cull_occluded => self.occlusion.note_passed_over(),
            _ => {}
        }
        if request.targets.desc.is_picture {
            // New targets replace the old only now, so a failed frame leaves the last good picture.
            let old_targets = self.targets.replace(request.targets.clone());
            self.frames.retire(old_targets);
            self.pictured = Some((*request.shot, request.tile));
        }
        self.frames.retire(request.read_backs.clone());
        plan.stopwatch.lap("record and submit");

        let mut counters = Counters {
            lights: self.lights.all.len() as u64,
            lights_in_view: self.lights.in_view() as u64,
            lights_in_tree: self.lights.in_tree() as u64,
            shadow_maps: self.shadow_maps.maps().count() as u64,
            shadow_maps_redrawn: plan.stale_maps.len() as u64,
            ..Counters::default()
        };
        plan.transparent.add_to(&mut counters);
        let report = Report { cpu: plan.stopwatch.spans, gpu: Vec::new(), counters };
        self.frame_data[plan.slot].unfinished_report = Some(report);
        if let Some(passes) = finished_passes {
            self.finish_report(plan.slot, passes);
        }
    }
}
