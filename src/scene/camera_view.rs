//! The camera at one moment, with every default filled in.

use glam::{
    DAffine3, Mat4, Vec2, Vec3,
    camera::rh::{proj::vulkan, view},
};

use super::{
    Camera, Scene,
    animation::keyed::Keyed,
    bounds::{Aabb, Sphere},
    pose::Poses,
};

/// From the scene towards a framing camera: in front, and a little to the right and above.
const FRAMING_DIRECTION: Vec3 = Vec3::new(0.4, 0.35, 1.0);
/// The share of the picture that a framed scene's box may fill.
const FRAMING_FILL: f32 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraView {
    pub position: Vec3,
    pub target: Vec3,
    /// Vertical, in degrees.
    pub fov: f32,
    pub roll: f32,
    pub aspect: f32,
    pub near: f32,
    pub far: f32,
}

impl CameraView {
    /// `framed` is shown if the camera has no position. Near and far, if left out, take in all of `scene`.
    pub fn new(camera: &Camera, aspect: f32, framed: Aabb, scene: Aabb) -> Self {
        let mut view = Self {
            position: camera.position.unwrap_or(Vec3::new(0.0, 0.0, 5.0)),
            target: camera.target.unwrap_or(Vec3::ZERO),
            fov: camera.fov,
            roll: camera.roll,
            aspect,
            near: 0.1,
            far: 1000.0,
        };
        if camera.position.is_none() && !framed.is_empty() && framed.sphere().radius > 0.0 {
            view.frame(framed, camera.target.unwrap_or(framed.sphere().center), -FRAMING_DIRECTION.normalize());
        }
        if !scene.is_empty() {
            let Sphere { center, radius } = scene.sphere();
            view.far = view.far.max(2.0 * (view.position.distance(center) + radius));
            // Reversed depth loses no precision to a close near plane.
            let size = view.position.distance(view.target).min(radius);
            view.near = view.near.min(size / 1000.0).max(view.far * 1e-30);
        }
        // If only one of the two distances was given, the other one's default is moved so that near stays in front of
        // far.
        let near = camera.near.unwrap_or(view.near.min(0.5 * camera.far.unwrap_or(f32::INFINITY)));
        Self { near, far: camera.far.unwrap_or(view.far.max(2.0 * near)), ..view }
    }

    /// Looks along `forward` at `target`, from just far enough to see all of `bounds`.
    pub fn frame(&mut self, bounds: Aabb, target: Vec3, forward: Vec3) {
        let to_view = look(target, forward);
        let needed = bounds.corners().map(|corner| {
            let corner = to_view.transform_point3(corner);
            corner.z + (corner.truncate().abs() / (self.half_size() * FRAMING_FILL)).max_element()
        });
        let distance = needed.into_iter().fold(1.05 * bounds.sphere().radius, f32::max);
        (self.position, self.target) = (target - forward * distance, target);
    }

    /// `camera`, with this view's position, target, field of view and roll.
    pub fn applied_to(&self, camera: Camera) -> Camera {
        Camera { position: Some(self.position), target: Some(self.target), fov: self.fov, roll: self.roll, ..camera }
    }

    pub fn forward(&self) -> Vec3 {
        (self.target - self.position).normalize_or(Vec3::NEG_Z)
    }

    /// Half the picture's width and height, at distance 1.
    pub fn half_size(&self) -> Vec2 {
        Vec2::new(self.aspect, 1.0) * (0.5 * self.fov.to_radians()).tan()
    }

    /// From the middle of the picture to its right edge and to its bottom edge, in the world, at a depth of 1.
    pub fn right_and_down(&self) -> [Vec3; 2] {
        let (view, half_size) = (self.view(), self.half_size());
        [view.row(0).truncate() * half_size.x, -view.row(1).truncate() * half_size.y]
    }

    /// How wide a pixel is at a distance of 1, in a picture of this height.
    pub fn pixel_size(&self, height: u32) -> f32 {
        2.0 * self.half_size().y / height as f32
    }

    pub fn view(&self) -> Mat4 {
        Mat4::from_rotation_z(self.roll.to_radians()) * look(self.position, self.forward())
    }

    /// Y points down the picture. Near and far are swapped, so that depth is 1 nearest and 0 farthest.
    pub fn view_projection(&self) -> Mat4 {
        vulkan::perspective(self.fov.to_radians(), self.aspect, self.far, self.near) * self.view()
    }

    /// The direction through a point of the picture, which spans -1 to 1 from its top left.
    pub fn ray(&self, point: Vec2) -> Vec3 {
        let in_view = (point * self.half_size() * Vec2::new(1.0, -1.0)).extend(-1.0);
        self.view().transpose().transform_vector3(in_view).normalize()
    }
}

impl Scene {
    /// The camera in the world, where its keyframes and its parent have it at `time`.
    pub(crate) fn camera_at(&self, time: f64, objects: &Poses) -> Camera {
        let camera = *self.camera.following(&self.camera_motion.keyframes, time);
        self.camera_space_at(time, objects).map_or(camera, |to_world| camera.transformed(to_world))
    }

    /// From the space of the camera's parent to the world, if it has a parent.
    pub(crate) fn camera_space_at(&self, time: f64, objects: &Poses) -> Option<DAffine3> {
        objects.space_at(self.camera_motion.parent.as_ref()?, self.camera_motion.node.as_ref(), time)
    }
}

impl Camera {
    pub(crate) fn transformed(self, matrix: DAffine3) -> Self {
        let (own, matrix) = (CameraView::new(&self, 1.0, Aabb::EMPTY, Aabb::EMPTY), matrix.as_affine3a());
        let (position, target) = (matrix.transform_point3(own.position), matrix.transform_point3(own.target));
        let up = matrix.transform_vector3(own.view().row(1).truncate());
        let roll = roll_for((target - position).normalize_or(Vec3::NEG_Z), up);
        Self { position: Some(position), target: Some(target), roll, ..self }
    }
}

/// The roll, in degrees, of a camera that looks along `forward` and has `up` at the top of its picture.
pub fn roll_for(forward: Vec3, up: Vec3) -> f32 {
    let in_view = look(Vec3::ZERO, forward).transform_vector3(up);
    in_view.x.atan2(in_view.y).to_degrees()
}

/// The view matrix of an eye with Y up, or with Z along the picture's height when it looks straight up or down.
pub fn look(position: Vec3, forward: Vec3) -> Mat4 {
    let is_vertical = forward.cross(Vec3::Y).length_squared() < 1e-12;
    view::look_to_mat4(position, forward, if is_vertical { Vec3::Z * forward.y.signum() } else { Vec3::Y })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn framing_shows_all_of_a_scene_of_any_size_in_any_window() {
        for (size, aspect) in [(1e-3, 1.8), (1.0, 0.3), (1e5, 4.0)] {
            let scene = Aabb { min: Vec3::new(3.0, -1.0, 2.0) * size, max: Vec3::new(9.0, 0.0, 4.0) * size };
            let matrix = CameraView::new(&Camera::default(), aspect, scene, scene).view_projection();
            let seen = Aabb::around(scene.corners().map(|corner| matrix.project_point3(corner)));
            let widest = seen.min.truncate().abs().max(seen.max.truncate().abs()).max_element();
            assert!((widest - FRAMING_FILL).abs() < 1e-3, "{widest}");
            assert!(seen.min.z > 0.0 && seen.max.z < 1.0);
        }
    }

    #[test]
    fn looking_straight_down_puts_minus_z_at_the_top() {
        let view = CameraView::new(&Camera::new(Vec3::Y, Vec3::ZERO), 1.0, Aabb::EMPTY, Aabb::EMPTY);
        assert!(view.ray(Vec2::ZERO).abs_diff_eq(Vec3::NEG_Y, 1e-6));
        assert!(view.ray(Vec2::NEG_Y).z < 0.0 && view.ray(Vec2::X).x > 0.0);
    }
}
