//! A BVH for each of the world's meshes. Each is built once, and kept for as long as its mesh is in use.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use rayon::prelude::*;

use super::build::Bvh;
use crate::render::{core::RenderScene, resources::Mesh};

#[derive(Default)]
pub struct MeshTrees {
    /// Each mesh once, in the order of the batches, and without the chunks that large meshes are also drawn in. While
    /// they are held here, no other mesh can get one of their addresses.
    pub meshes: Vec<Rc<Mesh>>,
    trees: HashMap<*const Mesh, Bvh>,
    /// It rises whenever the meshes are other ones.
    pub version: u64,
}

impl MeshTrees {
    pub fn update(&mut self, world: &RenderScene) {
        let mut wanted = HashSet::new();
        let all = world.batches.iter().map(|batch| &batch.mesh);
        let meshes = Vec::from_iter(all.filter(|mesh| !mesh.is_chunk() && wanted.insert(Rc::as_ptr(mesh))).cloned());
        let new = Vec::from_iter(meshes.iter().filter(|mesh| !self.trees.contains_key(&Rc::as_ptr(mesh))));
        if new.is_empty() && meshes.len() == self.meshes.len() {
            return;
        }
        self.trees.retain(|address, _| wanted.contains(address));
        let sources = Vec::from_iter(new.iter().map(|mesh| &mesh.lods[0].mesh));
        let trees: Vec<Bvh> = sources.into_par_iter().map(Bvh::over_triangles).collect();
        self.trees.extend(new.into_iter().map(Rc::as_ptr).zip(trees));
        self.meshes = meshes;
        self.version += 1;
    }

    pub fn clear(&mut self) {
        *self = Self { version: self.version + 1, ..Self::default() };
    }

    pub fn of(&self, mesh: &Rc<Mesh>) -> &Bvh {
        &self.trees[&Rc::as_ptr(mesh)]
    }
}
