//! The CPU's part of a frame: from the scene at time t to filled buffers and chosen pipelines.

use std::{ops::Range, rc::Rc};

use glam::{Mat4, Vec3};

use super::{
    Counters, Renderer, Report, Shot, Tile,
    culling::CullView,
    environment::{Background, Prefilter},
    forward::{Draws, ForwardDesc, ForwardPipelines, MarkerCounts, TransparentDraws},
    light_tree,
    lights::Assignment,
    occlusion,
    report::Stopwatch,
    resources::{
        targets::{TargetDesc, Targets},
        texture::Filtering,
    },
    shader_types::{self, DrawCommand},
    shadows::ShadowPass,
    specialization::Specialization,
};
use crate::{
    Result, gpu,
    scene::{Settings, Shading, View, bounds::Frustum, camera_view::CameraView},
    shading,
};

/// A level of detail is used while it strays by less than this on screen.
const LOD_ERROR_PIXELS: f32 = 1.0;
/// Wireframes and per-vertex light show the triangles themselves, so scenes up to this size keep them all.
const TRIANGLES_SHOWN_IN_FULL: u64 = 4_000_000;

/// All that recording needs, beyond the renderer itself.
pub struct Plan {
    pub slot: usize,
    pub view_projection: Mat4,
    pub cull_view: CullView,
    pub may_occlude: bool,
    /// The views that are culled together: the shadow maps', and last the camera's.
    pub rounds: Vec<Range<usize>>,
    pub shadows: ShadowPass,
    pub prefilter: Option<Prefilter>,
    background: Option<Background>,
    pipelines: ForwardPipelines,
    filtering: Filtering,
    markers: MarkerCounts,
    pub transparent: TransparentDraws,
    stopwatch: Stopwatch,
}

impl Plan {
    /// The camera's place in its round.
    pub fn camera_part(&self) -> usize {
        self.rounds.last().map_or(0, |round| round.len() - 1)
    }
}

impl Renderer {
    pub(super) fn prepare_picture(&mut self, shot: &Shot, tile: Tile) -> Result<(Rc<Targets>, Plan)> {
        shot.validate()?;
        let view = shot.view.unwrap_or(self.scene.render.view);
        let mut desc = TargetDesc::new(&self.device, tile.size, shot.msaa, self.scene.render.color_space, view);
        // One tile says nothing about the next, and wireframes hide nothing.
        let may_occlude = shot.occlusion
            && shot.cull
            && tile.size == Tile::whole(shot).size
            && view != View::Wireframe
            && occlusion::is_possible(&self.device, &self.culling, desc.samples)
            && self.world.opaque_draw_count() > 0;
        desc.keeps_depth |= may_occlude;
        let targets = match &self.targets {
            Some(targets) if targets.desc == desc => targets.clone(),
            _ => Rc::new(Targets::new(&self.device, desc)?),
        };
        let plan = self.prepare(shot, tile, &ForwardDesc::for_picture(self.scene.render.shading, view, &desc))?;
        Ok((targets, Plan { may_occlude, ..plan }))
    }

    pub(super) fn prepare(&mut self, shot: &Shot, tile: Tile, forward: &ForwardDesc) -> Result<Plan> {
        let mut stopwatch = Stopwatch::start();
        let slot = self.frames.next_slot();
        self.wait(slot)?;
        stopwatch.lap("wait for a free frame");

        self.world.advance(shot.time);
        let camera = self.camera_view(shot);
        self.culling.update(&self.world, slot);
        let assignment = assignment(shot, &self.scene.render);
        self.lights.all.animate(&self.scene, shot.time, &camera, assignment.frustum(&camera));
        stopwatch.lap("animate");

        let shadows = self.prepare_shadows(shot, forward.view, &camera)?;
        let uses_tree = light_tree::is_wanted(shot, &self.scene.render);
        self.lights.assign(&camera, assignment, &self.shadow_maps.casters, uses_tree, &self.world);
        let constants = Specialization {
            shading: forward.shading_constants(&self.scene.render),
            lights: self.lights.constants(&self.shadow_maps.casters),
            needs_instance_id: forward.needs_instance_id.into(),
            ..Specialization::default()
        };
        stopwatch.lap("assign lights");

        let view_projection = tile.crop(shot) * camera.view_projection();
        let cull_view = self.cull_view(shot, forward.view, &camera, view_projection);
        let views = Vec::from_iter(shadows.views().chain([cull_view]));
        self.frames.retire(self.culling.set_views(&self.device, &views)?);
        let rounds = self.culling.rounds(views.len());
        self.frames.retire(self.environment.set_source(self.assets.environment(), &self.pipelines)?);
        let prefilter = Prefilter::new(&self.environment, &mut self.pipelines)?;
        let (settings, key) = (&self.scene.render, forward.background_key(&self.pipelines, &self.scene.render));
        let background = Background::new(&self.environment, &mut self.pipelines, key, settings, view_projection)?;
        let uniforms = self.uniforms(&camera, view_projection, &cull_view);
        let (data, world) = (&mut self.frame_data[slot], &self.world);
        data.write(uniforms, &self.lights, &self.shadow_maps, &self.environment)?;
        data.draws_read_back.reserve(world.draw_count() as u64 * u64::from(DrawCommand::STRIDE))?;
        let pipelines = ForwardPipelines::new(world, &mut self.pipelines, forward, constants)?;
        let transparent =
            TransparentDraws::sorted(world, &cull_view, camera.forward(), &mut data.transparent_instances)?;
        let markers = self.markers.place(&self.scene, &self.lights.all, &cull_view.frustum, &mut data.markers)?;
        stopwatch.lap("write buffers");

        let filtering = if shot.msaa > 1 { Filtering::Anisotropic } else { Filtering::Trilinear };
        Ok(Plan {
            slot,
            view_projection,
            cull_view,
            may_occlude: false,
            rounds,
            shadows,
            prefilter,
            background,
            pipelines,
            filtering,
            markers,
            transparent,
            stopwatch,
        })
    }

    fn prepare_shadows(&mut self, shot: &Shot, view: View, camera: &CameraView) -> Result<ShadowPass> {
        let lights = if shot.shows_shadows(view) { &*self.lights.all } else { &[] };
        let old_layers = self.shadow_maps.aim(&self.scene, lights, camera, &mut self.world)?;
        self.frames.retire(old_layers);
        ShadowPass::new(&mut self.shadow_maps, &self.world, &mut self.pipelines, shot)
    }

    fn cull_view(&self, shot: &Shot, view: View, camera: &CameraView, view_projection: Mat4) -> CullView {
        let shows_triangles = view == View::Wireframe || self.scene.render.shading == Shading::Vertex;
        let simplifies = shot.lod && !(shows_triangles && self.world.triangles <= TRIANGLES_SHOWN_IN_FULL);
        let pixel_size = 2.0 * camera.half_size().y / shot.height as f32;
        CullView {
            frustum: if shot.cull { Frustum::new(view_projection) } else { Frustum::EVERYTHING },
            position: camera.position,
            error_slope: if simplifies { LOD_ERROR_PIXELS * pixel_size } else { 0.0 },
            error_floor: 0.0,
            uses_chunks: shot.chunks,
        }
    }

    fn uniforms(&self, camera: &CameraView, view_projection: Mat4, cull_view: &CullView) -> shader_types::Frame {
        let (grid, bounds) = (&self.lights.clusters.grid, self.world.tight_bounds());
        let (environment_sin, environment_cos) =
            (self.scene.render.environment_rotation % 360.0).to_radians().sin_cos();
        shader_types::Frame {
            view_projection,
            cluster_view_projection: camera.view_projection(),
            eye: camera.position,
            exposure: self.scene.render.exposure,
            ambient: self.scene.render.ambient,
            global_lights: self.lights.global_count(),
            cluster_count: grid.count,
            slice_scale: grid.slice_scale,
            slice_bias: grid.slice_bias,
            lod_error: cull_view.error_slope,
            cascade_count: self.shadow_maps.cascades,
            environment_intensity: self.scene.render.environment_intensity * self.environment.scale(),
            scene_min: bounds.min,
            environment_cos,
            scene_max: bounds.max,
            environment_sin,
        }
    }

    /// The colour to clear to. An sRGB attachment encodes it by itself.
    pub(super) fn background(&self, targets: &Targets) -> Vec3 {
        let color = shading::background(&self.scene, &self.lights.all).clamp(Vec3::ZERO, Vec3::ONE);
        if gpu::is_srgb(targets.desc.format) { color } else { shading::encode(self.scene.render.color_space, color) }
    }

    pub(super) fn draws<'a>(&'a self, plan: &'a Plan) -> Draws<'a> {
        let data = &self.frame_data[plan.slot];
        Draws {
            world: &self.world,
            pipelines: &plan.pipelines,
            frame_set: data.set(),
            filtering: plan.filtering,
            culling: &self.culling,
            view: &plan.cull_view,
            part: plan.camera_part(),
            background: plan.background.as_ref(),
            markers: &self.markers,
            marker_counts: plan.markers,
            marker_instances: &data.markers,
            transparent: &plan.transparent,
            transparent_instances: &data.transparent_instances,
        }
    }

    /// Keeps what the frame uses until it has finished, and begins its report.
    pub(super) fn after_submitting(&mut self, mut plan: Plan) {
        self.frames.retire((self.uploads.take_recorded(), std::mem::take(&mut self.outdated_pipelines)));
        self.shadow_maps.note_drawn();
        self.environment.note_drawn();
        plan.stopwatch.lap("record and submit");
        let mut counters = Counters {
            lights: self.lights.all.len() as u64,
            lights_in_view: self.lights.in_view() as u64,
            lights_in_tree: self.lights.in_tree() as u64,
            shadow_maps: self.shadow_maps.maps().count() as u64,
            shadow_maps_redrawn: plan.shadows.views().len() as u64,
            ..Counters::default()
        };
        plan.transparent.count(&mut counters);
        let report = Report { cpu: plan.stopwatch.spans, gpu: Vec::new(), counters };
        self.frame_data[plan.slot].pending = Some((report, self.world.opaque_draw_count()));
    }
}

fn assignment(shot: &Shot, settings: &Settings) -> Assignment {
    match settings.shading {
        _ if !shot.clusters => Assignment::Unclustered,
        Shading::Fragment => Assignment::Clustered,
        Shading::Vertex => Assignment::ClusteredVertices,
    }
}
