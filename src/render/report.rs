//! Where a frame's time went, and how much work it was.

use std::time::Instant;

use serde::Serialize;

use super::shader_types::DrawCommand;
use crate::gpu::Span;

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub cpu: Vec<Span>,
    pub gpu: Vec<Span>,
    pub counters: Counters,
}

impl Report {
    /// Takes in the next tile of the same picture.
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

/// Amounts of work. The first five are the camera's, not the shadows'.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Counters {
    /// Draws of meshes that had at least one instance.
    pub draws: u64,
    pub instances: u64,
    pub triangles: u64,
    /// Those of the instances that are chunks of a large mesh.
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
    pub(super) fn count_draw(
        &mut self,
        &DrawCommand { instance_count: instances, index_count, is_chunk, .. }: &DrawCommand,
    ) {
        self.chunks += u64::from(instances * is_chunk);
        self.draws += u64::from(instances > 0);
        self.instances += u64::from(instances);
        self.triangles += u64::from(instances) * u64::from(index_count / 3);
    }
}

/// Times the CPU's steps one after another.
pub(super) struct Stopwatch {
    last: Instant,
    pub spans: Vec<Span>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { last: Instant::now(), spans: Vec::new() }
    }

    /// Names the step that has just ended.
    pub fn lap(&mut self, name: &'static str) {
        let start = std::mem::replace(&mut self.last, Instant::now());
        self.spans.push(Span { name, start, length: self.last - start });
    }
}
