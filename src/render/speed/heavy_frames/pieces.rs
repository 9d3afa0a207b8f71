//! Cuts a heavy frame into rounds of instances and areas of pixels.

use ash::vk;
use glam::UVec2;

use super::{
    limit::{WORK_PER_TRIANGLE, refusal},
    shares::Shares,
    workload::{PointWork, Workload},
};
use crate::{
    Result,
    render::{
        frame::tiles,
        speed::culling::{Instances, Round, shader_types::RUN_LENGTH},
    },
};

/// An area holds at least one 2 × 2 quad.
const FEWEST_PIXELS: u64 = 4;

pub struct Pieces {
    /// Each round culls some of the instances, for one view.
    pub rounds: Vec<Round>,
    /// The camera draws each of its rounds once within each of these areas, unless the round is lit per vertex.
    pub areas: Vec<vk::Rect2D>,
}

impl Pieces {
    /// Each piece may spend half the limit on vertices, and half on pixels.
    pub fn new(workload: &Workload, limit: u64) -> Result<Self> {
        let point = workload.point_work();
        if workload.transparent_work(point) > limit / 2 {
            let triangles = workload.transparent_triangles();
            return Err(refusal(&format!("{triangles} transparent triangles"), limit));
        }
        let for_shadow_maps = share_out(workload, None, limit)?;
        let for_camera = share_out(workload, Some(point), limit)?;
        let rounds = Round::view_by_view(workload.view_count, &for_shadow_maps, &for_camera);

        let pixel_work = workload.pixel_work(point);
        let max_pixels = limit / 2 / pixel_work;
        if max_pixels < FEWEST_PIXELS {
            return Err(refusal(&format!("{pixel_work} lights at one pixel"), limit));
        }
        Ok(Self { rounds, areas: areas(workload.desc.target.extent, max_pixels) })
    }
}

/// `point` is `None` for a shadow map, which lights nothing.
fn share_out(workload: &Workload, point: Option<PointWork>, limit: u64) -> Result<Vec<Instances>> {
    let Workload { world, tables, cull_view, .. } = workload;
    let mut shares = Shares::new(limit / 2);
    let mut instances = Vec::new();
    for (turn, run) in (0..).zip(&tables.runs) {
        let group = &world.groups[run.group as usize];
        let batch = &world.batches[group.batch];
        let point = point.filter(|_| workload.is_lit_per_vertex(batch));
        let (first_cell, is_reversed) = cull_view.source_of(run, group);
        let first_center = group.sphere.center + group.steps * first_cell.as_vec3();
        let triangles = workload.triangles(batch);

        instances.clear();
        // A shadow map may draw any run of the grid in this place, so every run is assumed to be as long as the
        // longest.
        for bit in 0..group.count.x.min(RUN_LENGTH) {
            let mut work = triangles * WORK_PER_TRIANGLE;
            if work > limit / 2 {
                return Err(refusal(&format!("{triangles} triangles in one draw"), limit));
            }
            if let Some(point) = point.filter(|_| first_cell.x + bit < group.count.x) {
                work += workload.vertex_light_work(group, first_center + bit as f32 * group.steps.x_axis, point);
                if work > limit / 2 {
                    return Err(refusal(&format!("{} lights at each vertex of one mesh", point.off_screen), limit));
                }
            }
            instances.push((bit, work));
        }
        if is_reversed {
            instances.reverse();
        }
        shares.add_run(turn, &instances, point.is_some());
    }
    Ok(shares.finish())
}

/// Bands of the picture, or parts of bands, with at most `max_pixels` each.
fn areas(extent: vk::Extent2D, max_pixels: u64) -> Vec<vk::Rect2D> {
    let whole = UVec2::new(extent.width, extent.height);
    // A band is at least two rows high.
    let width = (max_pixels / 2).min(whole.x.into());
    let height = (max_pixels / width).min(whole.y.into());
    let full_size = UVec2::new(width as u32, height as u32);

    let mut areas = Vec::new();
    for corner in tiles::grid(whole, full_size) {
        let size = full_size.min(whole - corner);
        areas.push(vk::Rect2D {
            offset: vk::Offset2D { x: corner.x as i32, y: corner.y as i32 },
            extent: vk::Extent2D { width: size.x, height: size.y },
        });
    }
    areas
}
