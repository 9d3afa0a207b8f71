//! Where each object is at time t. In double precision, so that large offsets cancel exactly.

use std::{collections::HashMap, iter, sync::Arc};

use glam::{DAffine3, DMat3, DVec3, Vec3};

use super::{
    NameOrIndex, Scene,
    animation::clip::Clip,
    bounds::Aabb,
    motion::{Motion, Playing},
};
use crate::Result;

#[derive(Clone, Copy, Debug, Default)]
pub struct Pose {
    /// From the first instance's space to the world.
    pub matrix: DAffine3,
    /// The columns lead from one instance to the next along the grid's three axes.
    pub steps: DMat3,
    /// Whether the object, or one of its ancestors, spins or has keyframes.
    pub moves: bool,
}

#[derive(Default)]
pub struct Poses {
    /// Each object's pose at time 0, or for a parent at the time last given to `advance`.
    pub of_object: Vec<Pose>,
    motions: Vec<Motion>,
    /// The parents that move. Each comes after its own parent.
    moving_parents: Vec<usize>,
    by_name: HashMap<String, usize>,
    /// For each object that keyframes or a clip move, a box around all the places where its model goes.
    paths: HashMap<usize, Aabb>,
    time: f64,
}

impl Poses {
    /// The poses at time 0.
    pub fn new(scene: &Scene) -> Result<Self> {
        let (count, parents) = (scene.objects.len(), scene.parents()?);
        let motions = scene.objects.iter().zip(&parents).map(|(object, &parent)| Motion::new(parent, object)).collect();
        let names = scene.objects.iter().enumerate().filter_map(|(index, object)| Some((object.name.clone()?, index)));
        let mut poses =
            Self { of_object: vec![Pose::default(); count], motions, by_name: names.collect(), ..Self::default() };
        let (mut is_posed, mut is_parent) = (vec![false; count], vec![false; count]);
        parents.iter().flatten().for_each(|&parent| is_parent[parent] = true);
        for object in 0..count {
            let waiting: Vec<_> = poses.ancestry(object).take_while(|&index| !is_posed[index]).collect();
            for index in waiting.into_iter().rev() {
                poses.of_object[index] = poses.now(index);
                is_posed[index] = true;
                poses.moving_parents.extend((is_parent[index] && poses.of_object[index].moves).then_some(index));
            }
        }
        Ok(poses)
    }

    /// Says what an object's model is like, once that is loaded. `bounds` hold it at rest, in the object's space.
    pub fn set_model(&mut self, object: usize, bounds: Aabb, playing: Option<Playing>) {
        let moves = self.of_object[object].moves;
        let has_keyframes = moves && self.ancestry(object).any(|index| self.motions[index].has_keyframes());
        if has_keyframes || playing.is_some() {
            let of_clip = playing.as_ref().map_or(Aabb::EMPTY, Playing::bounds);
            let in_parent = self.motions[object].sweep_grid(if moves { of_clip.union(bounds) } else { of_clip });
            self.paths.insert(object, self.sweep(self.parent(object), in_parent));
        }
        self.motions[object].center = bounds.sphere().center;
        self.motions[object].playing = playing.map(Box::new);
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn advance(&mut self, time: f64) {
        self.time = time;
        for &parent in &self.moving_parents {
            self.of_object[parent] = self.now(parent);
        }
    }

    pub fn parent(&self, object: usize) -> Option<usize> {
        self.motions[object].parent
    }

    /// The object, then its parent, and so on.
    pub fn ancestry(&self, object: usize) -> impl Iterator<Item = usize> {
        iter::successors(Some(object), |&child| self.parent(child))
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub fn clip(&self, object: usize) -> Option<&Arc<Clip>> {
        self.motions[object].playing.as_ref().map(|playing| &playing.clip)
    }

    /// The length of the longest clip that is played, or 0.
    pub fn clip_duration(&self) -> f32 {
        self.paths.keys().filter_map(|&object| self.clip(object)).map(|clip| clip.duration).fold(0.0, f32::max)
    }

    /// Whether time changes the object of this name, or moves it.
    pub fn is_animated(&self, name: &str) -> bool {
        self.find(name).is_some_and(|object| self.of_object[object].moves || self.clip(object).is_some())
    }

    /// An object's pose at the time last given to `advance`.
    pub fn now(&self, object: usize) -> Pose {
        let motion = &self.motions[object];
        let (matrix, steps) = (motion.matrix_at(self.time), DMat3::from_diagonal(motion.step.into()));
        match motion.parent.map(|parent| &self.of_object[parent]) {
            Some(parent) => Pose {
                matrix: parent.matrix * matrix,
                steps: parent.matrix.matrix3 * steps,
                moves: motion.moves() || parent.moves,
            },
            None => Pose { matrix, steps, moves: motion.moves() },
        }
    }

    /// Like `now`, for one of the nodes of the object's clip. Without a node, it is the object's own pose.
    pub fn of_node(&self, object: usize, node: Option<u32>) -> Pose {
        let pose = self.now(object);
        let Some((playing, node)) = self.motions[object].playing.as_ref().zip(node) else { return pose };
        let node_to_object = playing.file_to_object * playing.clip.matrices_at(self.time)[node as usize];
        Pose { matrix: pose.matrix * node_to_object, moves: true, ..pose }
    }

    /// From the space of a light or a camera with this `parent` and `node` to the world, at any time.
    pub fn space_at(&self, parent: &str, node: Option<&NameOrIndex>, time: f64) -> Option<DAffine3> {
        let object = self.find(parent)?;
        let playing = self.motions[object].playing.as_ref();
        let of_node = playing.zip(node).and_then(|(playing, node)| playing.motion_of(node, time));
        Some(self.matrix_at(object, time) * of_node.unwrap_or_default())
    }

    /// The middle of an object's first instance, in the world, at any time.
    pub fn center_at(&self, name: &str, time: f64) -> Option<Vec3> {
        let object = self.find(name)?;
        let Motion { center, playing, .. } = &self.motions[object];
        let center = playing.as_ref().and_then(|playing| playing.center_at(time)).unwrap_or(*center);
        Some(self.matrix_at(object, time).transform_point3(DVec3::from(center)).as_vec3())
    }

    fn matrix_at(&self, object: usize, time: f64) -> DAffine3 {
        self.ancestry(object).fold(DAffine3::IDENTITY, |below, index| self.motions[index].matrix_at(time) * below)
    }

    /// A box around all the places where keyframes and clips take the object's model. `None` if it has neither.
    pub fn path_of(&self, object: usize) -> Option<Aabb> {
        self.paths.get(&object).copied()
    }

    /// A box around all the places in the world that `bounds`, in the space of `parent`, pass through.
    pub fn sweep(&self, parent: Option<usize>, bounds: Aabb) -> Aabb {
        let ancestry = parent.into_iter().flat_map(|parent| self.ancestry(parent));
        ancestry.fold(bounds, |bounds, index| self.motions[index].sweep(bounds))
    }
}
