//! Converts between the world and the window. Places in the window are in egui's points.

use glam::{Affine3A, Vec2, Vec3};

use crate::scene::camera_view::CameraView;

#[derive(Clone, Copy)]
pub struct Viewport {
    pub camera: CameraView,
    pub origin: Vec2,
    pub size: Vec2,
    to_view: Affine3A,
}

impl Viewport {
    pub fn new(camera: CameraView, area: egui::Rect) -> Self {
        let (origin, size) = (Vec2::new(area.min.x, area.min.y), Vec2::new(area.width(), area.height()));
        Self { camera, origin, size: size.max(Vec2::ONE), to_view: Affine3A::from_mat4(camera.view()) }
    }

    pub fn view_to_world(&self) -> Affine3A {
        self.to_view.inverse()
    }

    pub fn depth(&self, point: Vec3) -> f32 {
        -self.to_view.transform_point3(point).z
    }

    /// The length in the world of one point of the window.
    pub fn point_size(&self, depth: f32) -> f32 {
        2.0 * self.camera.half_size().y * depth / self.size.y
    }

    /// `None` behind the near plane.
    pub fn project(&self, point: Vec3) -> Option<Vec2> {
        let Vec3 { x, y, z } = self.to_view.transform_point3(point);
        let at = self.origin + 0.5 * self.size + Vec2::new(x, -y) / self.point_size(-z);
        (-z >= self.camera.near && at.is_finite()).then_some(at)
    }

    /// The part of a line that is in front of the camera.
    pub fn project_line(&self, [a, b]: [Vec3; 2]) -> Option<[Vec2; 2]> {
        let [far, near] = if self.depth(a) > self.depth(b) { [a, b] } else { [b, a] };
        let (start, end) = (self.depth(far), self.depth(near));
        let limit = (2.0 * self.camera.near).max(0.01 * start);
        let near = if end < limit { far.lerp(near, (start - limit) / (start - end)) } else { near };
        Some([self.project(far)?, self.project(near)?])
    }

    /// If `point` is outside the picture, moves it at the same depth until it is `margin` inside the picture.
    pub fn brought_in(&self, point: Vec3, margin: f32) -> Vec3 {
        let (start, end) = (self.origin, self.origin + self.size);
        let outside = self.project(point).filter(|at| at.clamp(start, end) != *at);
        outside.map_or(point, |at| point + self.shift(point, at.min(end - margin).max(start + margin) - at))
    }

    pub fn ray(&self, at: Vec2) -> Vec3 {
        self.camera.ray(2.0 * (at - self.origin) / self.size - 1.0)
    }

    /// How far `point` moves in the world, at the same depth, when its image in the window moves `by`.
    pub fn shift(&self, point: Vec3, by: Vec2) -> Vec3 {
        self.view_to_world().transform_vector3(Vec3::new(by.x, -by.y, 0.0)) * self.point_size(self.depth(point))
    }
}
