//! The lists of a few neighbouring slices of clusters, which one core can make within its cache.

use std::ops::Range;

#[derive(Clone, Default)]
pub struct Layer {
    /// The lights that reach it, as places among those in view.
    pub spheres: Vec<u32>,
    /// Each is a light, and a row of neighbouring clusters that it reaches.
    pub spans: Vec<(u32, Range<u32>)>,
    /// Where each cluster's list starts in `lights`.
    pub starts: Vec<u32>,
    pub lights: Vec<u32>,
}

impl Layer {
    /// A counting sort of the spans.
    pub fn make_lists(&mut self, clusters: usize) {
        // A span adds one to the lengths from its start on, and takes it away again at its end.
        self.starts.clear();
        self.starts.resize(clusters + 1, 0);
        for (_, span) in &self.spans {
            self.starts[span.start as usize] = self.starts[span.start as usize].wrapping_add(1);
            self.starts[span.end as usize] = self.starts[span.end as usize].wrapping_sub(1);
        }
        self.starts.pop();
        let (mut length, mut end) = (0_u32, 0);
        for start in &mut self.starts {
            length = length.wrapping_add(*start);
            end += length;
            *start = end;
        }
        // Filling each list from its end, last light first, leaves every number at its list's start.
        self.lights.resize(end as usize, 0);
        for (light, span) in self.spans.iter().rev() {
            for start in &mut self.starts[span.start as usize..span.end as usize] {
                *start -= 1;
                self.lights[*start as usize] = *light;
            }
        }
    }
}
