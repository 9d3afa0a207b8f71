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
    /// Whether the object, or one of its ancestors, spins.
    pub moves: bool,
}

/// What an object's pose is made from, without the rest of the object.
struct Motion {
    parent: Option<usize>,
    spin_axis: DVec3,
    degrees_per_second: f64,
    /// Its rotation and scale, which the spin follows.
    at_rest: DMat3,
    position: Vec3,
    step: Vec3,
}

pub struct Poses {
    /// Each object's pose at time 0, or for a parent at the time last given to `advance`.
    pub of_object: Vec<Pose>,
    motions: Vec<Motion>,
    /// The parents that move. Each comes after its own parent.
    moving_parents: Vec<usize>,
    time: f64,
}

impl Poses {
    /// The poses at time 0.
    pub fn new(scene: &Scene) -> Result<Self> {
        let (count, parents) = (scene.objects.len(), scene.parents()?);
        let motions = scene.objects.iter().zip(&parents).map(|(object, &parent)| Motion::new(parent, object)).collect();
        let mut poses =
            Self { of_object: vec![Pose::default(); count], motions, moving_parents: Vec::new(), time: 0.0 };
        let (mut is_posed, mut is_parent) = (vec![false; count], vec![false; count]);
        parents.iter().flatten().for_each(|&parent| is_parent[parent] = true);
        for object in 0..count {
            let ancestry = std::iter::successors(Some(object), |&child| parents[child]);
            let waiting: Vec<_> = ancestry.take_while(|&index| !is_posed[index]).collect();
            for index in waiting.into_iter().rev() {
                poses.of_object[index] = poses.now(index);
                is_posed[index] = true;
                poses.moving_parents.extend((is_parent[index] && poses.of_object[index].moves).then_some(index));
            }
        }
        Ok(poses)
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn advance(&mut self, time: f64) {
        self.time = time;
        for &parent in &self.moving_parents {
            self.of_object[parent] = self.motions[parent].pose(&self.of_object, time);
        }
    }

    pub fn parent(&self, object: usize) -> Option<usize> {
        self.motions[object].parent
    }

    /// An object's pose at the time last given to `advance`.
    pub fn now(&self, object: usize) -> Pose {
        self.motions[object].pose(&self.of_object, self.time)
    }
}

impl Motion {
    fn new(parent: Option<usize>, object: &Object) -> Self {
        let rotation = DMat3::from_quat(turn(object.rotation.axis, object.rotation.angle.into()));
        Self {
            parent,
            spin_axis: object.spin.axis.as_dvec3().normalize_or(DVec3::Y),
            degrees_per_second: object.spin.speed.into(),
            at_rest: rotation * DMat3::from_diagonal(object.scale.into()),
            position: object.position,
            step: object.grid.step,
        }
    }

    fn pose(&self, poses: &[Pose], time: f64) -> Pose {
        let turns = self.degrees_per_second * time / 360.0;
        let spin = DMat3::from_axis_angle(self.spin_axis, (turns - turns.trunc()) * std::f64::consts::TAU);
        let matrix = DAffine3::from_mat3_translation(spin * self.at_rest, self.position.into());
        let (steps, moves) = (DMat3::from_diagonal(self.step.into()), self.degrees_per_second != 0.0);
        match self.parent.map(|parent| &poses[parent]) {
            Some(parent) => Pose {
                matrix: parent.matrix * matrix,
                steps: parent.matrix.matrix3 * steps,
                moves: moves || parent.moves,
            },
            None => Pose { matrix, steps, moves },
        }
    }
}

pub fn turn(axis: Vec3, degrees: f64) -> DQuat {
    DQuat::from_axis_angle(axis.as_dvec3().normalize_or(DVec3::Y), (degrees % 360.0).to_radians())
}
