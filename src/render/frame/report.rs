//! Where a frame's time went, and how much work it was.

use std::time::Instant;

use serde::Serialize;

use crate::{gpu::Span, render::resources::shader_types::DrawCommand};

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub cpu: Vec<Span>,
    pub gpu: Vec<Span>,
    pub counters: Counters,
}

impl Report {
    /// Adds the report of the next tile of the same picture.
    pub fn add(&mut self, Self { cpu, gpu, counters }: Self) {
        self.cpu.extend(cpu);
        self.gpu.extend(gpu);
        let before = self.counters;
        self.counters = Counters {
            draws: before.draws + counters.draws,
            instances: before.instances + counters.instances,
            triangles: before.triangles + counters.triangles,
            chunks: before.chunks + counters.chunks,
            shadow_maps_redrawn: before.shadow_maps_redrawn + counters.shadow_maps_redrawn,
            ..counters
        };
    }
}

/// Amounts of work. The first five count what the camera draws, and leave out the shadow maps.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Counters {
    /// Draws of meshes that had at least one instance.
    pub draws: u64,
    pub instances: u64,
    pub triangles: u64,
    /// How many of the drawn instances are chunks of a large mesh.
    pub chunks: u64,
    pub instances_occluded: u64,
    pub lights: u64,
    /// Global lights, and those whose range touches the frustum.
    pub lights_in_view: u64,
    pub lights_in_tree: u64,
    pub shadow_maps: u64,
    pub shadow_maps_redrawn: u64,
}

impl Counters {
    pub fn count_draw(&mut self, draw: &DrawCommand) {
        let instances = u64::from(draw.instance_count);
        if instances == 0 {
            return;
        }
        self.draws += 1;
        self.instances += instances;
        self.triangles += instances * u64::from(draw.index_count / 3);
        if draw.is_chunk != 0 {
            self.chunks += instances;
        }
    }
}

/// Times the CPU's steps one after another.
pub struct Stopwatch {
    last: Instant,
    pub spans: Vec<Span>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { last: Instant::now(), spans: Vec::new() }
    }

    /// Names the step that has just ended.
    pub fn lap(&mut self, name: &'static str) {
        let end = Instant::now();
        self.spans.push(Span { name, start: self.last, length: end - self.last, invocations: None });
        self.last = end;
    }
}
