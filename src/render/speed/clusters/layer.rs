//! The lists of a few neighbouring slices of clusters, which one core can make within its cache.

use std::ops::Range;

pub const SLICES_PER_LAYER: u32 = 4;

/// A light, and some neighbouring clusters in one row that it reaches.
#[derive(Clone)]
pub struct Span {
    pub light: u32,
    pub clusters: Range<u32>,
}

#[derive(Clone, Default)]
pub struct Layer {
    /// The lights that reach this layer, as places among the lights in view.
    pub spheres: Vec<u32>,
    pub spans: Vec<Span>,
    /// Where each cluster's list starts in `lights`.
    pub starts: Vec<u32>,
    pub lights: Vec<u32>,
}

impl Layer {
    /// A counting sort of the spans. Its three steps all work within `starts`.
    pub fn make_lists(&mut self, cluster_count: usize) {
        // First, find how much longer each list is than the list before it. A span adds one at its first cluster, and
        // subtracts one after its last cluster.
        let changes = &mut self.starts;
        changes.clear();
        changes.resize(cluster_count + 1, 0);
        for Span { clusters, .. } in &self.spans {
            let (start, end) = (clusters.start as usize, clusters.end as usize);
            changes[start] = changes[start].wrapping_add(1);
            changes[end] = changes[end].wrapping_sub(1);
        }
        changes.pop();

        // Then add those differences up, to find where each list ends.
        let mut length = 0_u32;
        let mut end = 0;
        for entry in &mut self.starts {
            length = length.wrapping_add(*entry);
            end += length;
            *entry = end;
        }

        // Last, fill each list from its end, with the last light first. Each number in `starts` moves down as its list
        // is filled, and ends at the list's start.
        self.lights.resize(end as usize, 0);
        for Span { light, clusters } in self.spans.iter().rev() {
            for start in &mut self.starts[clusters.start as usize..clusters.end as usize] {
                *start -= 1;
                self.lights[*start as usize] = *light;
            }
        }
    }
}
