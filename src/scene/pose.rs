//! Where each object is at time t. In double precision, so that large offsets cancel exactly.

use glam::{DAffine3, DMat3, DQuat, DVec3, Vec3};

use super::{Object, Scene};
use crate::Result;

#[derive(Clone, Copy, Debug, Default)]
pub struct Pose {
    /// From the first instance's space to the world.
    pub matrix: DAffine3,
    /// The columns lead from one instance to the next along the grid's three axes.
    pub steps: DMat3,
    /// It or an ancestor spins.
    pub moves: bool,
}

pub struct Poses {
    pub of_object: Vec<Pose>,
    parents: Vec<Option<usize>>,
    /// The objects that move, parents first. The others are posed only once.
    moving: Vec<usize>,
}

impl Poses {
    /// The poses at time 0.
    pub fn new(scene: &Scene) -> Result<Self> {
        let count = scene.objects.len();
        let mut poses = Self { of_object: vec![Pose::default(); count], parents: scene.parents()?, moving: Vec::new() };
        let mut is_posed = vec![false; count];
        for object in 0..count {
            let ancestry = std::iter::successors(Some(object), |&child| poses.parents[child]);
            let waiting: Vec<_> = ancestry.take_while(|&index| !is_posed[index]).collect();
            for index in waiting.into_iter().rev() {
                poses.pose(index, &scene.objects[index], 0.0);
                is_posed[index] = true;
                if poses.of_object[index].moves {
                    poses.moving.push(index);
                }
            }
        }
        Ok(poses)
    }

    /// `scene` must have the objects that `new` was given.
    pub fn advance(&mut self, scene: &Scene, time: f64) {
        for place in 0..self.moving.len() {
            let index = self.moving[place];
            self.pose(index, &scene.objects[index], time);
        }
    }

    fn pose(&mut self, index: usize, object: &Object, time: f64) {
        let parent = self.parents[index].map_or(Pose::default(), |parent| self.of_object[parent]);
        let rotation = turn(object.spin.axis, f64::from(object.spin.speed) * time)
            * turn(object.rotation.axis, object.rotation.angle.into());
        let local = DAffine3::from_scale_rotation_translation(object.scale.into(), rotation, object.position.into());
        self.of_object[index] = Pose {
            matrix: parent.matrix * local,
            steps: parent.matrix.matrix3 * DMat3::from_diagonal(object.grid.step.into()),
            moves: parent.moves || object.spin.speed != 0.0,
        };
    }
}

pub fn turn(axis: Vec3, degrees: f64) -> DQuat {
    DQuat::from_axis_angle(axis.as_dvec3().normalize_or(DVec3::Y), (degrees % 360.0).to_radians())
}
