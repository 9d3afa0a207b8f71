//! A light's marker: a small unlit shape that shows where the light is.

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, Mat3, Vec3};

use super::{LightKind, MarkerShape, Scene, world_light::WorldLight};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Marker {
    pub center: Vec3,
    pub size: f32,
    pub direction: Vec3,
    pub color: Vec3,
}

impl Marker {
    /// The light's marker and its shape. A light that gives no light, such as a sun that has set, has no marker.
    pub fn of(scene: &Scene, light: &WorldLight) -> Option<(MarkerShape, Self)> {
        let source = &scene.lights[light.source as usize];
        if !source.marker {
            return None;
        }
        let usual = if light.kind == LightKind::Point { MarkerShape::Sphere } else { MarkerShape::Cone };
        let shape = source.marker_shape.unwrap_or(usual);
        // The hue is the light's, at full brightness.
        let color =
            [light.diffuse, light.specular, light.ambient].into_iter().find(|color| color.max_element() > 0.0)?;
        let color = color / color.max_element();
        let direction = if shape == MarkerShape::Cone { light.direction.normalize_or(Vec3::Z) } else { Vec3::Z };
        Some((shape, Self { center: light.position, size: source.marker_size, direction, color }))
    }

    /// The matrix from the marker's shape to the world, as `shaders/effects/markers/marker.vert` computes it.
    pub fn matrix(&self) -> Affine3A {
        let z = self.direction;
        let x = if z.y.abs() < 0.9 { Vec3::Y } else { Vec3::X }.cross(z).normalize();
        Affine3A::from_mat3_translation(Mat3::from_cols(x, z.cross(x), z) * self.size, self.center)
    }
}
