//! Estimates a frame's work, and cuts it into pieces if it is too much for one submission.

use std::ops::Range;

use ash::vk;
use glam::UVec2;

use super::limit::{LIMIT_VARIABLE, WORK_PER_SOFT_SHADOW, WORK_PER_TRIANGLE};
use crate::{
    Error, Result,
    render::{
        culling::{Round, Tables},
        lights::{Lights, ShadowCaster},
        shader_types::RUN_LENGTH,
        tiles,
        world::RenderScene,
    },
};

/// A scissor holds at least one 2 × 2 quad.
const FEWEST_PIXELS: u64 = 4;

/// What a frame is about to draw.
pub struct Workload<'a> {
    pub extent: vk::Extent2D,
    /// The shadow maps that it draws, and the camera.
    pub view_count: usize,
    pub uses_lods: bool,
    pub world: &'a RenderScene,
    pub tables: &'a Tables,
    pub lights: &'a Lights,
    pub casters: &'a [ShadowCaster],
    pub transparent_triangles: u64,
}

pub struct Pieces {
    /// Each culls some of the instances, for one view.
    pub rounds: Vec<Round>,
    /// The camera draws each of its rounds once within each of these.
    pub scissors: Vec<vk::Rect2D>,
}

impl Workload<'_> {
    /// `None` if the frame is light enough for one submission.
    pub fn pieces(&self, limit: Option<u64>) -> Result<Option<Pieces>> {
        let Some(limit) = limit else { return Ok(None) };
        let pixels = u64::from(self.extent.width) * u64::from(self.extent.height);
        let work_per_pixel = self.work_per_pixel(pixels, limit);
        // Levels of detail add only about a triangle a pixel to the coarsest.
        let triangles = if self.uses_lods { self.world.coarsest_triangles } else { self.world.triangles };
        let work = pixels * work_per_pixel + self.view_count as u64 * triangles * WORK_PER_TRIANGLE;
        if work <= limit {
            return Ok(None);
        }

        // Each piece may spend half the limit on triangles, and half on pixels.
        let max_triangles = limit / 2 / WORK_PER_TRIANGLE;
        let max_pixels = limit / 2 / work_per_pixel.max(1);
        if self.transparent_triangles > max_triangles {
            return Err(refusal(&format!("{} transparent triangles", self.transparent_triangles), limit));
        }
        let run_ranges = self.run_ranges(max_triangles, limit)?;
        if max_pixels < FEWEST_PIXELS {
            return Err(refusal(&format!("{work_per_pixel} lights at one pixel"), limit));
        }
        let rounds = Round::view_by_view(self.view_count, &run_ranges);
        Ok(Some(Pieces { rounds, scissors: scissors(self.extent, max_pixels) }))
    }

    fn work_per_pixel(&self, pixels: u64, limit: u64) -> u64 {
        // Finding the longest list takes time, which is spared where even all the lights would be few enough.
        let mut lights = self.lights.packed.len() as u64;
        if pixels * lights > limit / 2 {
            lights = self.lights.most_at_a_point().into();
        }
        let soft_shadows = self.casters.iter().filter(|caster| self.lights.all[caster.light].radius > 0.0).count();
        lights + WORK_PER_SOFT_SHADOW * soft_shadows as u64
    }

    /// Shares the runs of instances out among ranges of at most `max_triangles` each.
    fn run_ranges(&self, max_triangles: u64, limit: u64) -> Result<Vec<Range<u32>>> {
        let mut ranges = Vec::new();
        let mut range = 0..0;
        let mut triangles_in_range = 0;
        for run in &self.tables.runs {
            let group = &self.world.groups[run.group as usize];
            let mesh = &self.world.batches[group.batch].mesh;
            let triangles_each = if self.uses_lods { mesh.coarsest_triangles() } else { mesh.finest_triangles() };
            let instances = RUN_LENGTH.min(group.count.x - run.first_cell.x);
            let triangles = triangles_each * u64::from(instances);
            if triangles > max_triangles {
                return Err(refusal(&format!("{triangles} triangles in one draw"), limit));
            }
            if triangles_in_range + triangles > max_triangles {
                ranges.push(range.clone());
                range.start = range.end;
                triangles_in_range = 0;
            }
            range.end += 1;
            triangles_in_range += triangles;
        }
        ranges.push(range);
        Ok(ranges)
    }
}

fn refusal(what: &str, limit: u64) -> Error {
    Error::new(format_args!(
        "{what} would keep the GPU busy for so long that the system may reset it. Leave levels of detail and \
        clusters on, make the scene lighter, or raise {LIMIT_VARIABLE} from {limit}"
    ))
}

/// Bands of the picture, or parts of bands, with at most `max_pixels` each.
fn scissors(extent: vk::Extent2D, max_pixels: u64) -> Vec<vk::Rect2D> {
    let whole = UVec2::new(extent.width, extent.height);
    // A band is at least two rows high.
    let width = (max_pixels / 2).min(whole.x.into());
    let height = (max_pixels / width).min(whole.y.into());
    let full_size = UVec2::new(width as u32, height as u32);

    let mut scissors = Vec::new();
    for corner in tiles::grid(whole, full_size) {
        let size = full_size.min(whole - corner);
        scissors.push(vk::Rect2D {
            offset: vk::Offset2D { x: corner.x as i32, y: corner.y as i32 },
            extent: vk::Extent2D { width: size.x, height: size.y },
        });
    }
    scissors
}
