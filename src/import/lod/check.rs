//! Checks a model's levels of detail against the model itself. The simplifier's estimate of its error misses leaves
//! that vanish, wires that thin, and a shell that shows through the paint above it. So the whole model is drawn at
//! several sizes, with and without the levels that each size would get, and the pictures are compared.
//!
//! A level that fails at one size is kept for smaller ones. A level that fails at any distance is dropped.

use glam::{Affine3A, Vec3, vec3};
use rayon::prelude::*;

use super::{
    comparison::{BLOCK_SIDE, Blocks, Comparison, SAMPLES_PER_PIXEL},
    level::{Lod, triangles},
    raster::{Drawn, Look, Picture},
};
use crate::scene::{bounds::Aabb, camera_view::look};

/// Four directions that are far from each other, and from the axes along which models are built.
const VIEWS: [Vec3; 4] = [vec3(0.45, 0.4, 1.0), vec3(-0.25, -0.9, -0.4), vec3(-1.0, 0.55, 0.3), vec3(0.6, 0.3, -0.7)];
/// A size is the length of the model's diagonal in pixels. At these sizes, the model's details can be seen, and must be
/// right. Large pictures are slow to draw, so the two largest sizes each get half of the views.
const LARGEST_SIZES: [f32; 2] = [900.0, 640.0];
const LARGE_SIZES: [f32; 2] = [450.0, 320.0];
/// At these sizes, only the model's area and its colour must be right.
const SMALL_SIZES: [f32; 4] = [128.0, 64.0, 32.0, 16.0];
/// Each size stands for those around it, so it is checked with levels that stray by a little over a pixel.
const ERROR_PIXELS: f32 = 1.2;
const MAX_SHARE_OF_WRONG_BLOCKS: f32 = 0.004;
/// An outline that moves by a pixel changes a disc's area by this much, divided by the disc's size.
const CHANGE_OF_TONE_PER_PIXEL: f32 = 4.0;
const MAX_CHANGE_OF_TONE: f32 = 0.3;
/// A large trial takes time by its number of pixels. It is not worth that, unless the model is drawn many times or still
/// has a triangle for this many pixels. The model then keeps the levels that have passed already.
const MOST_PIXELS_PER_TRIANGLE: f32 = 4.0;
/// Once a level has passed at the largest size, the level that is this much finer can stand in for the full model.
const LEVELS_TO_SPARE: usize = 2;
/// Of a model with more triangles than this in all its instances, only some of the instances are drawn.
const MAX_INSTANCED_TRIANGLES: usize = 2_000_000;

pub struct CheckedPart {
    pub levels: Vec<Lod>,
    pub look: Look,
    /// From the mesh to the model.
    pub instances: Vec<Affine3A>,
}

/// One instance of a part.
struct Placed {
    part: usize,
    matrix: Affine3A,
    scale: f32,
}

/// A level for each placed instance.
type Choice = Vec<usize>;

/// One way of looking at the model.
struct Trial<'a> {
    size: f32,
    cameras: Vec<Camera>,
    /// The levels whose pictures are right.
    reference: &'a Choice,
    shows_details: bool,
}

pub fn check_levels(parts: &mut [CheckedPart], is_in_a_crowd: bool) {
    let placed = placed_instances(parts);
    let own_bounds = Vec::from_iter(parts.iter().map(|part| part.levels[0].mesh.bounds()));
    let boxes = placed.iter().map(|instance| own_bounds[instance.part].transformed(instance.matrix));
    let bounds = boxes.fold(Aabb::EMPTY, Aabb::union);
    let diagonal = bounds.min.distance(bounds.max);
    if !diagonal.is_normal() {
        return;
    }
    let cameras = |size, views: &[Vec3]| views.iter().map(|&view| Camera::new(bounds, size, view)).collect();

    let allowed_at = |size: f32| ERROR_PIXELS * diagonal / size;
    let is_worth_trying = |parts: &[CheckedPart], size: f32, levels: &Choice| {
        let drawn = placed.iter().zip(levels).map(|(instance, &level)| &parts[instance.part].levels[level].mesh);
        is_in_a_crowd || size * size <= MOST_PIXELS_PER_TRIANGLE * drawn.map(triangles).sum::<usize>() as f32
    };
    let try_large = |parts: &mut [CheckedPart], size: f32, views: &[Vec3], reference: &Choice| {
        let trial = Trial { size, cameras: cameras(size, views), reference, shows_details: true };
        postpone_failing_levels(parts, &placed, &trial, allowed_at(size))
    };

    let mut reference = vec![0; placed.len()];
    let mut passed = reference.clone();
    let [largest, second_largest] = LARGEST_SIZES;
    // A mesh in chunks is made to be seen from close by, where a postponed level would never be used.
    let has_chunks = parts.iter().any(|part| !part.levels[0].chunks.is_empty());
    if has_chunks || is_worth_trying(parts, largest, &passed) {
        let at_largest = try_large(parts, largest, &VIEWS[..2], &reference);
        reference = at_largest.iter().map(|level| level.saturating_sub(LEVELS_TO_SPARE)).collect();
        passed = try_large(parts, second_largest, &VIEWS[2..], &reference);
    } else {
        postpone_levels_after(parts, &placed, &passed, allowed_at(second_largest));
    }
    for size in LARGE_SIZES {
        if is_worth_trying(parts, size, &passed) {
            passed = try_large(parts, size, &VIEWS, &reference);
        } else {
            postpone_levels_after(parts, &placed, &passed, allowed_at(size));
        }
    }
    // Levels that have passed at a large size look the same as the full model at a small size, and are much quicker to
    // draw.
    let small_trial = |size| Trial { size, cameras: cameras(size, &VIEWS), reference: &passed, shows_details: false };
    for size in SMALL_SIZES {
        postpone_failing_levels(parts, &placed, &small_trial(size), allowed_at(size));
    }
    drop_failing_levels(parts, &placed, &small_trial(SMALL_SIZES[SMALL_SIZES.len() - 1]));
}

fn placed_instances(parts: &[CheckedPart]) -> Vec<Placed> {
    let instanced_triangles: usize =
        parts.iter().map(|part| part.instances.len() * triangles(&part.levels[0].mesh)).sum();
    let stride = instanced_triangles.div_ceil(MAX_INSTANCED_TRIANGLES).max(1);
    let mut placed = Vec::new();
    for (part, CheckedPart { instances, .. }) in parts.iter().enumerate() {
        for &matrix in instances.iter().step_by(stride) {
            let axes = [matrix.x_axis, matrix.y_axis, matrix.z_axis];
            placed.push(Placed { part, matrix, scale: axes.map(|axis| axis.length()).into_iter().fold(0.0, f32::max) });
        }
    }
    placed
}

/// Tries the levels that stray by less than `allowed`, in the model's units. Returns the levels that have passed.
fn postpone_failing_levels(parts: &mut [CheckedPart], placed: &[Placed], trial: &Trial, allowed: f32) -> Choice {
    let level_in_use = |instance: &Placed| {
        parts[instance.part].levels.iter().rposition(|level| level.error * instance.scale < allowed).unwrap_or(0)
    };
    let in_use = Choice::from_iter(placed.iter().map(level_in_use));
    let passing = coarsest_that_pass(parts, placed, trial, in_use);
    postpone_levels_after(parts, placed, &passing, allowed);
    passing
}

/// Gives the levels that are coarser than `last` an error above `allowed`, so that they serve only farther away.
fn postpone_levels_after(parts: &mut [CheckedPart], placed: &[Placed], last: &Choice, allowed: f32) {
    for (instance, last) in placed.iter().zip(last) {
        for level in &mut parts[instance.part].levels[last + 1..] {
            if level.error * instance.scale < allowed {
                level.raise_error_to(1.001 * allowed / instance.scale);
            }
        }
    }
}

/// Tries the coarsest levels, which would serve at any distance.
fn drop_failing_levels(parts: &mut [CheckedPart], placed: &[Placed], trial: &Trial) {
    let coarsest = placed.iter().map(|instance| parts[instance.part].levels.len() - 1).collect();
    for (instance, passing) in placed.iter().zip(coarsest_that_pass(parts, placed, trial, coarsest)) {
        drop_levels_after(&mut parts[instance.part].levels, passing);
    }
}

fn drop_levels_after(levels: &mut Vec<Lod>, last: usize) {
    // A mesh is drawn in chunks only if it has all the levels that are made of them.
    if levels.get(last + 1).is_some_and(|dropped| !dropped.chunks.is_empty()) {
        for level in levels.iter_mut() {
            level.chunks.clear();
        }
    }
    levels.truncate(last + 1);
}

/// Starts with a level for each instance. It then gives finer levels to the instances that cause differences, until the
/// pictures agree.
fn coarsest_that_pass(parts: &[CheckedPart], placed: &[Placed], trial: &Trial, mut levels: Choice) -> Choice {
    let is_reference = |levels: &Choice| levels.iter().zip(trial.reference).all(|(level, right)| level <= right);
    if is_reference(&levels) {
        return levels;
    }
    let draw_reference = |camera: &Camera| {
        let picture = camera.draw(parts, placed, trial.reference);
        let blocks = Blocks::of(&picture, camera.block_columns, camera.block_rows);
        (picture, blocks)
    };
    let references: Vec<_> = trial.cameras.par_iter().map(draw_reference).collect();

    let mut failures = 0;
    while !is_reference(&levels) {
        let compare = |(camera, (full, blocks)): (&Camera, &(Picture, Blocks))| {
            Comparison::new(full, blocks, &camera.draw(parts, placed, &levels), placed.len())
        };
        let mut comparison = Comparison::default();
        for view in trial.cameras.par_iter().zip(&references).map(compare).collect::<Vec<_>>() {
            comparison.add(&view);
        }
        if passes(&comparison, trial) {
            break;
        }
        refine(&mut levels, trial.reference, &comparison.blame, failures);
        failures += 1;
    }
    levels
}

fn passes(comparison: &Comparison, trial: &Trial) -> bool {
    let has_right_tone = comparison.change_of_tone() <= (CHANGE_OF_TONE_PER_PIXEL / trial.size).min(MAX_CHANGE_OF_TONE);
    let has_right_details = comparison.share_of_wrong_blocks() <= MAX_SHARE_OF_WRONG_BLOCKS;
    has_right_tone && (has_right_details || !trial.shows_details)
}

/// After each failure, more of the suspected instances are made finer, and by more levels. So few pictures need to be
/// drawn.
fn refine(levels: &mut Choice, reference: &Choice, blame: &[f32], earlier_failures: usize) {
    let suspects = Vec::from_iter((0..levels.len()).filter(|&instance| levels[instance] > reference[instance]));
    let most_blame = suspects.iter().map(|&instance| blame[instance]).fold(0.0, f32::max);
    let least_blame = most_blame * 0.25_f32.powi(1 + earlier_failures as i32);
    let steps = 1 + earlier_failures / 2;
    for instance in suspects {
        let is_innocent = blame[instance] < least_blame;
        if !is_innocent {
            levels[instance] = levels[instance].saturating_sub(steps).max(reference[instance]);
        }
    }
}

/// An orthographic view that just holds the model.
struct Camera {
    to_picture: Affine3A,
    block_columns: usize,
    block_rows: usize,
}

impl Camera {
    fn new(bounds: Aabb, size: f32, direction: Vec3) -> Self {
        let diagonal_in_samples = size * SAMPLES_PER_PIXEL as f32;
        let scale = Affine3A::from_scale(Vec3::splat(diagonal_in_samples / bounds.min.distance(bounds.max)));
        let view = scale * Affine3A::from_mat4(look(bounds.sphere().center, -direction.normalize()));
        let seen = bounds.transformed(view);
        let extent = (seen.max - seen.min).min(Vec3::splat(diagonal_in_samples));
        // The margin of a block leaves room for levels that have grown.
        let margin = BLOCK_SIDE as f32;
        let blocks = |samples: f32| (samples as usize).div_ceil(BLOCK_SIDE) + 2;
        Self {
            to_picture: Affine3A::from_translation(margin - seen.min) * view,
            block_columns: blocks(extent.x),
            block_rows: blocks(extent.y),
        }
    }

    fn draw<'a>(&self, parts: &'a [CheckedPart], placed: &[Placed], levels: &[usize]) -> Picture<'a> {
        let drawn = placed.iter().zip(levels).map(|(instance, &level)| {
            let part = &parts[instance.part];
            Drawn { mesh: &part.levels[level].mesh, look: part.look, to_picture: self.to_picture * instance.matrix }
        });
        Picture::draw(self.block_columns * BLOCK_SIDE, self.block_rows * BLOCK_SIDE, drawn.collect())
    }
}
