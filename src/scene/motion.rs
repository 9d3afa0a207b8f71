//! How one object moves within its parent's space.

use std::{f64::consts::TAU, sync::Arc};

use glam::{DAffine3, DMat3, DVec3, Vec3};

use super::{
    Keyframe, NameOrIndex, Object, Rotation,
    animation::{clip::Clip, keyframe},
    bounds::Aabb,
    rotation::turn,
};

/// A path is followed in this many steps through the keyframes, and this many through one turn of the spin.
const KEYFRAME_STEPS: u32 = 64;
const SPIN_STEPS: u32 = 24;

/// What an object's pose is made from, without the rest of the object.
pub struct Motion {
    pub parent: Option<usize>,
    spin_axis: DVec3,
    degrees_per_second: f64,
    position: Vec3,
    rotation: Rotation,
    scale: Vec3,
    /// The rotation and the scale as a matrix, so that a spinning object need not work that out in every frame.
    at_rest: DMat3,
    keyframes: Vec<Keyframe>,
    pub step: Vec3,
    /// From the grid's first instance to its last.
    span: Vec3,
    /// The middle of its model at rest, in its own space.
    pub center: Vec3,
    pub playing: Option<Box<Playing>>,
}

impl Motion {
    pub fn new(parent: Option<usize>, object: &Object) -> Self {
        Self {
            parent,
            spin_axis: object.spin.axis.as_dvec3().normalize_or(DVec3::Y),
            degrees_per_second: object.spin.speed.into(),
            position: object.position,
            rotation: object.rotation,
            scale: object.scale,
            at_rest: turned_and_scaled(object.rotation, object.scale),
            keyframes: object.keyframes.clone(),
            step: object.grid.step,
            span: (object.grid.count - 1).as_vec3() * object.grid.step,
            center: Vec3::ZERO,
            playing: None,
        }
    }

    pub fn has_keyframes(&self) -> bool {
        !self.keyframes.is_empty()
    }

    pub fn moves(&self) -> bool {
        self.degrees_per_second != 0.0 || self.has_keyframes()
    }

    /// From the first instance's space to the parent's.
    pub fn matrix_at(&self, time: f64) -> DAffine3 {
        let turns = self.degrees_per_second * time / 360.0;
        self.matrix(time, turns - turns.trunc())
    }

    /// The keyframes are at `time`, and the spin has made `turns`.
    fn matrix(&self, time: f64, turns: f64) -> DAffine3 {
        let (mut position, mut before_spin) = (self.position, self.at_rest);
        if self.has_keyframes() {
            let now = keyframe::interpolated(&self.keyframes, time);
            position = now.position.unwrap_or(position);
            before_spin = turned_and_scaled(now.rotation.unwrap_or(self.rotation), now.scale.unwrap_or(self.scale));
        }
        let spin = DMat3::from_axis_angle(self.spin_axis, turns * TAU);
        DAffine3::from_mat3_translation(spin * before_spin, position.into())
    }

    /// A box around all the places in the parent's space that `bounds`, in the first instance's space, pass through.
    pub fn sweep(&self, bounds: Aabb) -> Aabb {
        if bounds.is_empty() {
            return bounds;
        }
        let duration = f64::from(keyframe::duration(&self.keyframes));
        let steps = if self.has_keyframes() { KEYFRAME_STEPS } else { 1 };
        let even_times = (0..steps).map(|step| duration * f64::from(step) / f64::from(steps));
        let key_times = self.keyframes.iter().step_by(1 + self.keyframes.len() / KEYFRAME_STEPS as usize);
        let spin_steps = if self.degrees_per_second == 0.0 { 1 } else { SPIN_STEPS };

        let mut swept = Aabb::EMPTY;
        for time in even_times.chain(key_times.map(|keyframe| keyframe.time.into())) {
            for step in 0..spin_steps {
                let matrix = self.matrix(time, f64::from(step) / f64::from(spin_steps));
                swept = swept.union(bounds.transformed(matrix.as_affine3a()));
            }
        }
        swept
    }

    /// The same for all the instances.
    pub fn sweep_grid(&self, bounds: Aabb) -> Aabb {
        self.sweep(bounds).swept(self.span)
    }
}

fn turned_and_scaled(rotation: Rotation, scale: Vec3) -> DMat3 {
    DMat3::from_quat(turn(rotation.axis, rotation.angle.into())) * DMat3::from_diagonal(scale.into())
}

/// The clip that an object plays.
pub struct Playing {
    pub clip: Arc<Clip>,
    /// Both hold the object's `fit` and `up`. A model's space is its file's, moved near to the origin.
    pub model_to_object: DAffine3,
    pub file_to_object: DAffine3,
}

/// These are the clip's own methods, in the object's space.
impl Playing {
    pub fn bounds(&self) -> Aabb {
        let bounds = self.clip.bounds();
        if bounds.is_empty() { bounds } else { bounds.transformed(self.model_to_object.as_affine3a()) }
    }

    pub fn center_at(&self, time: f64) -> Option<Vec3> {
        Some(self.model_to_object.transform_point3(self.clip.center_at(time)?.into()).as_vec3())
    }

    pub fn motion_of(&self, node: &NameOrIndex, time: f64) -> Option<DAffine3> {
        Some(self.file_to_object * self.clip.motion_of(node, time)? * self.file_to_object.inverse())
    }
}
