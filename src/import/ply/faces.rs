//! Cuts a PLY file's faces into the triangles of a mesh.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use crate::import::{
    Mesh, Vertex,
    polygons::{self, Smoothing, Triangle, Triangulator, Welder, area_vector},
    progress::Progress,
    weld::used_vertices,
};

#[derive(Default)]
pub struct Contents {
    pub positions: Vec<DVec3>,
    pub vertices: Vec<Vertex>,
    /// Every face's corners, and where each face ends among them.
    pub corners: Vec<u32>,
    pub ends: Vec<u32>,
    /// Empty unless faces have colours.
    pub face_colors: Vec<Vec3>,
}

impl Contents {
    pub fn into_mesh(mut self, progress: &Progress) -> Mesh {
        // A vertex's own colour wins over its faces'.
        let has_face_colors =
            self.face_colors.len() == self.ends.len() && self.vertices.iter().all(|vertex| vertex.color == Vec3::ONE);
        if has_face_colors {
            self.color_corners();
        }
        if has_face_colors || self.vertices.iter().all(|vertex| vertex.normal == Vec3::ZERO) {
            let triangles = self.cut(progress, |triangle| triangle);
            return Welder::new(&self.vertices, &triangles, progress).mesh(triangles.len(), 0..triangles.len());
        }
        let mut indices = self.cut(progress, |triangle| triangle.vertices).into_flattened();
        let mut mesh = Mesh { vertices: used_vertices(&mut indices, &self.vertices), indices };
        polygons::replace_zero_normals(&mut mesh);
        mesh
    }

    fn corners_of(&self, face: usize) -> std::ops::Range<usize> {
        face.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[face] as usize
    }

    /// Gives each corner a vertex of its own, in its face's colour.
    fn color_corners(&mut self) {
        for (face, &color) in self.face_colors.iter().enumerate() {
            for corner in self.corners_of(face) {
                self.vertices.push(Vertex { color, ..self.vertices[self.corners[corner] as usize] });
                self.corners[corner] = self.vertices.len() as u32 - 1;
            }
        }
    }

    /// What `keep` takes from each triangle, in the file's order.
    fn cut<T: Copy + Send>(&self, progress: &Progress, keep: impl Fn(Triangle) -> T + Sync) -> Vec<T> {
        let add = |mut work: Box<(Triangulator, Vec<DVec3>, Vec<T>)>, face: usize| {
            let ((triangulator, points, kept), polygon) = (&mut *work, &self.corners[self.corners_of(face)]);
            points.clear();
            points.extend(polygon.iter().map(|&index| self.vertices[index as usize].position.as_dvec3()));
            if let Some(normal) = (points.len() > 2).then(|| area_vector(points).try_normalize()).flatten() {
                let triangle = |corners: [usize; 3]| Triangle {
                    vertices: corners.map(|at| polygon[at]),
                    normal: normal.as_vec3(),
                    smoothing: Smoothing::UpToCrease,
                    material: None,
                    polygon: face as u32,
                    is_against_normals: false,
                    is_one_sided: false,
                };
                kept.extend(triangulator.cut(points, normal).map(triangle).map(&keep));
            }
            work
        };
        let faces = progress.track_parallel("cutting polygons", (0..self.ends.len()).into_par_iter());
        // Boxed, since a fold moves its state for every face.
        faces.fold(Box::default, add).map(|work| work.2).collect::<Vec<_>>().concat()
    }
}
