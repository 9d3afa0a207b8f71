//! The CPU's part of a frame: from the scene at time t to filled buffers and chosen pipelines.

use super::{
    Renderer, Shot,
    clusters::Grid,
    layout,
    lights::Assignment,
    passes::{
        cull::Viewer,
        geometry::{Geometry, Program},
        shadows::ShadowJobs,
    },
    report::Stopwatch,
    texture::Filtering,
    variant::{Look, Variant},
};
use crate::{
    Result,
    scene::{Settings, Shading, Specular, View, bounds::Frustum, eye::Eye},
};

/// A level of detail is used while it strays by less than this on screen.
const LOD_ERROR_PIXELS: f32 = 1.0;
/// Wireframes and per-vertex light show the triangles themselves, so scenes up to this size keep them all.
const TRIANGLES_SHOWN_IN_FULL: u64 = 4_000_000;

/// All that recording needs, beyond the renderer itself.
pub struct Plan {
    pub slot: usize,
    pub viewer: Viewer,
    pub shadows: ShadowJobs,
    pub geometry: Geometry,
    pub stopwatch: Stopwatch,
}

impl Renderer {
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

        let shadows = self.plan_shadows(shot, view, &eye)?;
        let settings = &self.scene.render;
        let (grid, lights) = self.lights.assign(&eye, assignment(shot, settings), &self.shadows.casters);
        stopwatch.lap("assign lights");

        let viewer = self.viewer(shot, view, &eye);
        let uniforms = self.uniforms(&eye, &viewer, &grid);
        let data = &mut self.frame_data[slot];
        let frame_set = data.write(uniforms, &self.lights, &self.shadows)?;
        data.drawn_levels.reserve((self.stage.level_count() * size_of::<layout::Level>()) as u64)?;

        let needs_identity = program.needs_identity.into();
        let variant = Variant { look: look(settings, view), lights, needs_identity, ..Variant::default() };
        let filtering = if shot.msaa > 1 { Filtering::Anisotropic } else { Filtering::Trilinear };
        let mut geometry = Geometry::new(&self.stage, &mut self.pipelines, program, variant, frame_set, filtering)?;
        geometry.blended.sort(&self.stage, &viewer, eye.forward(), &mut data.blended_instances)?;
        geometry.markers = self.markers.place(&self.scene, &self.lights.shining, &viewer.frustum, &mut data.markers)?;
        stopwatch.lap("write buffers");
        Ok(Plan { slot, viewer, shadows, geometry, stopwatch })
    }

    fn plan_shadows(&mut self, shot: &Shot, view: View, eye: &Eye) -> Result<ShadowJobs> {
        let would_show = shot.shadows && matches!(view, View::Lit | View::Diffuse | View::Specular);
        let lights = if would_show { self.lights.shining.as_slice() } else { &[] };
        let old_maps = self.shadows.aim(&self.scene, lights, eye, &mut self.stage)?;
        self.frames.retire(old_maps);
        self.shadows.jobs(&self.stage, &mut self.pipelines, shot)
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

    fn uniforms(&self, eye: &Eye, viewer: &Viewer, grid: &Grid) -> layout::Frame {
        layout::Frame {
            view_projection: eye.view_projection(),
            eye: eye.position,
            exposure: self.scene.render.exposure,
            ambient: self.scene.render.ambient,
            everywhere_lights: self.lights.everywhere,
            cluster_count: grid.count,
            slice_scale: grid.slice_scale,
            slice_bias: grid.slice_bias,
            lod_error: viewer.error_slope,
            cascade_count: self.shadows.cascades,
            padding: 0,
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
