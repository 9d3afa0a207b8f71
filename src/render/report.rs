//! Where a frame's time went, and how much work it was.

use std::time::Instant;

use serde::Serialize;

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
            shadow_maps_redrawn: before.shadow_maps_redrawn + counters.shadow_maps_redrawn,
            ..counters
        };
    }
}

/// Amounts of work, which are the same on any device. The first three are the camera's, not the shadows'.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Counters {
    /// Draws of meshes that had at least one instance.
    pub draws: u64,
    pub instances: u64,
    pub triangles: u64,
    pub lights: u64,
    /// Global lights, and those whose range touches the frustum.
    pub lights_in_view: u64,
    pub shadow_maps: u64,
    pub shadow_maps_redrawn: u64,
}

impl Counters {
    pub(super) fn count_draw(&mut self, instances: u32, index_count: u32) {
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
