//! The largest inputs that Tealight accepts. Each is checked before memory is allocated for it.

use std::time::Duration;

pub const SCENE_FILE_BYTES: u64 = 32 << 20;
pub const MODEL_FILE_BYTES: u64 = 4 << 30;
pub const TEXTURE_FILE_BYTES: u64 = 1 << 30;
/// In one model.
pub const TRIANGLES: usize = 50_000_000;
/// In one model, counting one for each primitive of each node.
pub const MODEL_INSTANCES: usize = 2_000_000;
/// In all the curves of the clip that a model plays.
pub const CLIP_NUMBERS: usize = 64 << 20;
/// The tables by which one model's meshes are skinned and morphed. Every device allows a storage buffer of this size.
pub const DEFORMATION_BYTES: usize = 128 << 20;
pub const TEXTURE_SIDE: u32 = 16_384;
/// Instances of all objects together. A device's largest storage buffer may allow fewer.
pub const INSTANCES: u64 = 16_000_000;
/// Instances of all lights together.
pub const LIGHTS: u64 = 1_000_000;
pub const PARENT_DEPTH: usize = 1_000;
pub const PICTURE_SIDE: u32 = 16_384;
/// Every device that has anisotropic filtering offers this much.
pub const ANISOTROPY: u32 = 16;
/// Lights that cast shadows at once. The rest shine without one.
pub const SHADOW_LIGHTS: usize = 16;
/// Different images that spotlights project. Each takes at most this many texels a side.
pub const COOKIES: usize = 64;
pub const COOKIE_SIDE: u32 = 1024;
/// The largest angular radius of a directional light, in degrees.
pub const SUN_RADIUS: f32 = 45.0;
/// The number of a path-traced sample stays below this, so that a float counts them exactly.
pub const SAMPLES: u32 = 1 << 24;
pub const BOUNCES: u32 = 1_000;
/// An EXR file that is to be merged.
pub const TRACED_PICTURE_BYTES: u64 = 8 << 30;
/// A student's answer, or one of an exercise's own GLSL files.
pub const GLSL_FILE_BYTES: u64 = 64 << 10;
/// An exercise's other files.
pub const EXERCISE_FILE_BYTES: u64 = 1 << 20;
/// A lesson's Markdown, one of its SVG diagrams, or the saved progress.
pub const LESSON_FILE_BYTES: u64 = 4 << 20;
pub const IMAGES_IN_A_LESSON: usize = 16;
/// A file under `--shaders`.
pub const SHADER_FILE_BYTES: u64 = 16 << 20;
/// In one exercise. Every combination of up to three is tried.
pub const VARIANTS: usize = 64;
/// What `glslc` may take for one file. Memory is limited only on Linux.
pub const COMPILER_TIME: Duration = Duration::from_secs(10);
#[cfg(target_os = "linux")]
pub const COMPILER_BYTES: u64 = 1 << 30;
/// The interpreter's steps in one call of a user's function. A usual answer takes under a hundred.
pub const STEPS_IN_A_CALL: u64 = 200_000;
/// In all the variables and intermediate results of an interpreted program.
pub const NUMBERS_IN_A_PROGRAM: usize = 1 << 20;
/// A `.brdf` file runs for every pixel and every light, so it gets less.
pub const STEPS_IN_A_BRDF: u64 = 20_000;
pub const NUMBERS_IN_A_BRDF: usize = 1 << 14;
pub const BRDF_PARAMETERS: usize = 64;
