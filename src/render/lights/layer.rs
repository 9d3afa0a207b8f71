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
        self.starts.clear();
        self.starts.resize(clusters, 0);
        for (_, span) in &self.spans {
            self.starts[span.start as usize..span.end as usize].iter_mut().for_each(|length| *length += 1);
        }
        let mut end = 0;
        for start in &mut self.starts {
            end += *start;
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
