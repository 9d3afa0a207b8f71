//! Makes every cluster's list of lights. Each core takes one layer of slices at a time, and the layers' lists are then
//! joined end to end.

use std::ops::Range;

use glam::Vec3;
use rayon::prelude::*;

use super::{
    grid::{Grid, ViewSphere},
    layer::{Layer, SLICES_PER_LAYER},
    spans::SpanFinder,
};
use crate::scene::{bounds::Sphere, camera_view::CameraView};

/// Fewer lights than this are listed on one core.
const LIGHTS_WORTH_SHARING: usize = 256;

/// A light's place in the buffer, and its bounds in the world.
#[derive(Clone, Copy)]
pub struct LightSphere {
    pub light: u32,
    pub sphere: Sphere,
}

/// The vectors are kept from frame to frame, so that a steady scene allocates nothing.
#[derive(Default)]
pub struct Clusters {
    pub grid: Grid,
    pub words: Vec<u32>,
    spheres: Vec<ViewSphere>,
    /// The slices that each of `spheres` reaches.
    slices: Vec<Range<u32>>,
    layers: Vec<Layer>,
    slice_depths: Vec<f32>,
}

impl Clusters {
    /// Makes a single cluster that holds all of `lights`.
    pub fn assign_all(&mut self, lights: Range<u32>) {
        self.grid = Grid::ONE_CLUSTER;
        self.layers = vec![Layer { starts: vec![0], lights: lights.clone().collect(), ..Layer::default() }];
        self.join_layers(lights);
    }

    /// `in_view` is in the buffer's order. `off_screen` is the list for vertices outside the view.
    pub fn assign(&mut self, camera: &CameraView, in_view: &[LightSphere], off_screen: Range<u32>) {
        let view = camera.view();
        self.spheres.clear();
        self.spheres.extend(in_view.iter().map(|&LightSphere { light, sphere }| ViewSphere {
            light,
            center: view.transform_point3(sphere.center) * Vec3::new(1.0, -1.0, -1.0),
            radius: sphere.radius,
        }));
        self.grid = Grid::around(&self.spheres, camera, &mut self.slice_depths);
        self.sort_spheres_into_layers();
        self.make_lists(camera);
        self.join_layers(off_screen);
    }

    fn sort_spheres_into_layers(&mut self) {
        self.layers.resize(self.grid.count.z.div_ceil(SLICES_PER_LAYER) as usize, Layer::default());
        for layer in &mut self.layers {
            layer.spheres.clear();
        }
        self.slices.clear();
        for (index, sphere) in self.spheres.iter().enumerate() {
            let first = self.grid.slice_at((sphere.center.z - sphere.radius).max(self.slice_depths[0]));
            let last = self.grid.slice_at(sphere.center.z + sphere.radius);
            self.slices.push(first..last + 1);
            for layer in first / SLICES_PER_LAYER..last / SLICES_PER_LAYER + 1 {
                self.layers[layer as usize].spheres.push(index as u32);
            }
        }
    }

    fn make_lists(&mut self, camera: &CameraView) {
        let finder = SpanFinder::new(self.grid, &self.slice_depths, camera.half_size());
        let count = self.grid.count;
        let layers_per_task = if self.spheres.len() < LIGHTS_WORTH_SHARING { self.layers.len() } else { 1 };
        let tasks = self.layers.par_iter_mut().enumerate().with_min_len(layers_per_task).with_max_len(layers_per_task);
        tasks.for_each(|(index, layer)| {
            let first_slice = index as u32 * SLICES_PER_LAYER;
            let end_slice = count.z.min(first_slice + SLICES_PER_LAYER);
            layer.spans.clear();
            for &sphere in &layer.spheres {
                let reached = &self.slices[sphere as usize];
                for slice in reached.start.max(first_slice)..reached.end.min(end_slice) {
                    finder.add_spans(self.spheres[sphere as usize], slice, &mut layer.spans);
                }
            }
            layer.make_lists((count.x * count.y * (end_slice - first_slice)) as usize);
        });
    }

    /// The words begin with where each list starts. The clusters' lists follow, and then the one for vertices
    /// outside the view.
    fn join_layers(&mut self, off_screen: Range<u32>) {
        let cluster_count: u32 = self.layers.iter().map(|layer| layer.starts.len() as u32).sum();
        // The last list needs two more words, for its start and its end.
        let mut next_list = cluster_count + 2;
        self.words.clear();
        for layer in &self.layers {
            self.words.extend(layer.starts.iter().map(|start| next_list + start));
            next_list += layer.lights.len() as u32;
        }
        self.words.extend([next_list, next_list + off_screen.len() as u32]);
        for layer in &self.layers {
            self.words.extend(&layer.lights);
        }
        self.words.extend(off_screen);
    }

    /// The length of the longest of the clusters' lists.
    pub fn longest_list(&self) -> u32 {
        self.list_lengths().rev().skip(1).max().unwrap_or(0)
    }

    /// The length of the list for vertices outside the view.
    pub fn off_screen_list(&self) -> u32 {
        self.list_lengths().next_back().unwrap_or(0)
    }

    fn list_lengths(&self) -> impl DoubleEndedIterator<Item = u32> {
        // The first word says where the first list begins, which is also the number of words that hold starts.
        let first_list = self.words.first().copied().unwrap_or(0);
        self.words[..first_list as usize].windows(2).map(|pair| pair[1] - pair[0])
    }
}
