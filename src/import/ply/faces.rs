//! Cuts a PLY file's faces into the triangles of a mesh.

use std::{collections::BTreeMap, mem, ops::Range};

use glam::{DVec3, Vec2, Vec3};
use rayon::prelude::*;

use crate::import::{
    Mesh, Vertex,
    polygons::{self, Extent, Smoothing, Triangle, Triangulator, Welder, area_vector},
    progress::Progress,
    weld::used_vertices,
};

#[derive(Default)]
pub struct Contents {
    /// As the file has them, until `place_vertices` moves them into the vertices.
    pub positions: Vec<DVec3>,
    pub vertices: Vec<Vertex>,
    pub has_uvs: bool,
    /// Every face's corners, and where each face ends among them.
    pub corners: Vec<u32>,
    pub face_ends: Vec<u32>,
    /// These three are empty unless the faces have them.
    pub corner_uvs: Vec<Vec2>,
    pub face_colors: Vec<Vec3>,
    pub face_textures: Vec<u32>,
}

impl Contents {
    /// Returns the origin that the vertices are then relative to.
    pub fn place_vertices(&mut self) -> DVec3 {
        let origin = Extent::around(self.positions.iter().copied()).origin();
        for (vertex, position) in self.vertices.iter_mut().zip(mem::take(&mut self.positions)) {
            vertex.position = (position - origin).as_vec3();
        }
        origin
    }

    /// Such a face has no normal, and so is left out when the faces are cut.
    pub fn has_face_that_is_not_finite(&self) -> bool {
        let is_faulty = |vertex: &Vertex| !vertex.position.is_finite();
        self.vertices.iter().any(is_faulty)
            && self.corners.iter().any(|&corner| is_faulty(&self.vertices[corner as usize]))
    }

    pub fn forget_colors(&mut self) {
        self.face_colors.clear();
        for vertex in &mut self.vertices {
            vertex.color = Vec3::ONE;
        }
    }

    /// A mesh for each texture that has any triangles, with that texture's number.
    pub fn into_meshes(mut self, texture_count: usize, progress: &Progress) -> Vec<(usize, Mesh)> {
        let has_own_corners = self.split_corners();
        let has_normals = self.vertices.iter().any(|vertex| vertex.normal != Vec3::ZERO);
        let has_several_textures = texture_count > 1 && self.face_textures.len() == self.face_ends.len();
        if has_normals && !has_own_corners && !has_several_textures {
            // The file's vertices will do as they are, which is much quicker than welding.
            let mut indices = self.cut(progress, |triangle| triangle.vertices).into_flattened();
            let mut mesh = Mesh { vertices: used_vertices(&mut indices, &self.vertices), indices };
            polygons::replace_zero_normals(&mut mesh);
            return if mesh.indices.is_empty() { Vec::new() } else { vec![(0, mesh)] };
        }

        let triangles = self.cut(progress, |triangle| triangle);
        let mut of_texture = BTreeMap::<usize, Vec<usize>>::new();
        for (index, triangle) in triangles.iter().enumerate() {
            let texture = if has_several_textures { self.face_textures[triangle.polygon as usize] } else { 0 };
            of_texture.entry((texture as usize).min(texture_count)).or_default().push(index);
        }
        let mut welder = Welder::new(&self.vertices, &triangles, progress);
        of_texture
            .into_iter()
            .map(|(texture, chosen)| (texture, welder.mesh(chosen.len(), chosen.into_iter())))
            .collect()
    }

    fn corners_of(&self, face: usize) -> Range<usize> {
        let start = if face == 0 { 0 } else { self.face_ends[face - 1] };
        start as usize..self.face_ends[face] as usize
    }

    /// Gives each corner a vertex of its own, if faces have colours or texture coordinates. Returns whether they have.
    fn split_corners(&mut self) -> bool {
        // If a vertex has its own colour, that colour is used in place of its faces' colours.
        let has_colors = self.face_colors.len() == self.face_ends.len()
            && self.vertices.iter().all(|vertex| vertex.color == Vec3::ONE);
        let has_uvs = self.corner_uvs.len() == self.corners.len();
        if !has_colors && !has_uvs {
            return false;
        }
        for face in 0..self.face_ends.len() {
            for corner in self.corners_of(face) {
                let mut vertex = self.vertices[self.corners[corner] as usize];
                if has_colors {
                    vertex.color = self.face_colors[face];
                }
                if has_uvs {
                    vertex.uv = self.corner_uvs[corner];
                }
                self.corners[corner] = self.vertices.len() as u32;
                self.vertices.push(vertex);
            }
        }
        true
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
        let faces = progress.track_parallel("cutting polygons", (0..self.face_ends.len()).into_par_iter());
        // Boxed, since a fold moves its state for every face.
        faces.fold(Box::default, add).map(|work| work.2).collect::<Vec<_>>().concat()
    }
}
