//! The numbers of `shaders/effects/indirect_light/inputs.glsl`, which explains them.

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2, Vec3};

use super::{g_buffer::GBufferDesc, irradiance_probes::ProbeGrid};
use crate::render::{core::FrameDesc, frame::Tile};

/// How far ambient occlusion searches, in cells of the probes' grid. With probes, it covers only detail that is too
/// fine for the probes.
const OCCLUSION_RADIUS_WITH_PROBES: f32 = 0.9;
const OCCLUSION_RADIUS_ALONE: f32 = 3.0;

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Indirect {
    pub eye: Vec3,
    pub exposure: f32,
    pub to_top_left: Vec3,
    pub pixel_width: f32,
    pub one_pixel_right: Vec3,
    pub final_gather_share: f32,
    pub one_pixel_down: Vec3,
    pub occlusion_radius: f32,
    pub first_probe: Vec3,
    pub cell_size: f32,
    pub probe_spacing: Vec3,
    pub probe_count: u32,
    pub probes_per_axis: Vec3,
    pub reflection_samples: f32,
    pub ambient: Vec3,
    pub padding: u32,
    pub g_buffer_size: UVec2,
    pub picture_size: Vec2,
}

impl Indirect {
    pub(super) fn new(desc: &FrameDesc, g_buffer: GBufferDesc, grid: &ProbeGrid) -> Self {
        let (settings, shot, tile, camera) = (desc.settings(), desc.shot, desc.tile, &desc.camera);
        // These three are in the picture's plane, at a depth of 1, with Y pointing down.
        let picture_pixel = 2.0 * camera.half_size() / Tile::whole(shot).size.as_vec2();
        let top_left = tile.origin.as_vec2() * picture_pixel - camera.half_size();
        let pixel = picture_pixel * tile.size.as_vec2() / g_buffer.size.as_vec2();
        let to_world = |across: Vec2, depth: f32| {
            camera.view().transpose().transform_vector3(Vec3::new(across.x, -across.y, -depth))
        };
        let radius_in_cells =
            if desc.constants.indirect.probes { OCCLUSION_RADIUS_WITH_PROBES } else { OCCLUSION_RADIUS_ALONE };
        Self {
            eye: camera.position,
            exposure: settings.exposure,
            to_top_left: to_world(top_left, 1.0),
            pixel_width: pixel.max_element(),
            one_pixel_right: to_world(pixel * Vec2::X, 0.0),
            one_pixel_down: to_world(pixel * Vec2::Y, 0.0),
            occlusion_radius: radius_in_cells * grid.cell_size(),
            first_probe: grid.first,
            cell_size: grid.cell_size(),
            probe_spacing: grid.spacing,
            probe_count: grid.probe_count(),
            probes_per_axis: grid.count.as_vec3(),
            ambient: settings.ambient,
            g_buffer_size: g_buffer.size,
            picture_size: tile.size.as_vec2(),
            ..Self::default()
        }
    }
}
