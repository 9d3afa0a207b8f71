//! The structs that the CPU shares with `shaders/effects/fog`, byte for byte.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use crate::render::{core::FrameDesc, frame::Tile};

pub const FOG_SLICES: u32 = 40;

/// `view.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct FogView {
    pub forward: Vec3,
    pub first_row: u32,
    pub right: Vec3,
    pub end_row: u32,
    pub down: Vec3,
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(FogView: forward first_row right end_row down);

impl FogView {
    /// The rays through one tile of the picture.
    pub fn new(FrameDesc { camera, shot, .. }: &FrameDesc, tile: Tile) -> Self {
        let [right, down] = camera.right_and_down();
        let picture = Tile::whole(shot).size.as_vec2();
        let share = tile.size.as_vec2() / picture;
        let Vec2 { x, y } = 2.0 * tile.origin.as_vec2() / picture + share - 1.0;
        let forward = camera.forward() + x * right + y * down;
        Self { forward, right: share.x * right, down: share.y * down, ..Self::default() }
    }
}
