//! Follows a ray through a BVH on the CPU.

use glam::{Affine3A, Vec3};

use super::build::{Bvh, Node};

/// Its direction need not have unit length. Distances are measured in that length.
#[derive(Clone, Copy)]
pub struct Ray {
    pub origin: Vec3,
    pub direction: Vec3,
    pub reach: f32,
}

impl Ray {
    pub fn transformed(self, matrix: Affine3A) -> Self {
        Self {
            origin: matrix.transform_point3(self.origin),
            direction: matrix.transform_vector3(self.direction),
            ..self
        }
    }

    /// The distance to a triangle, by Möller and Trumbore's method.
    pub fn distance_to(self, [a, b, c]: [Vec3; 3]) -> Option<f32> {
        let (to_b, to_c, from_a) = (b - a, c - a, self.origin - a);
        let (across_c, across_b) = (self.direction.cross(to_c), from_a.cross(to_b));
        let scale = to_b.dot(across_c).recip();
        let (weight_b, weight_c) = (from_a.dot(across_c) * scale, self.direction.dot(across_b) * scale);
        let distance = to_c.dot(across_b) * scale;
        let is_inside = weight_b >= 0.0 && weight_c >= 0.0 && weight_b + weight_c <= 1.0;
        (is_inside && distance > 0.0 && distance < self.reach).then_some(distance)
    }

    fn enters(self, node: Node) -> bool {
        let to_min = (node.bounds.min - self.origin) / self.direction;
        let to_max = (node.bounds.max - self.origin) / self.direction;
        let entry = to_min.min(to_max).max_element().max(0.0);
        let exit = to_min.max(to_max).min_element().min(self.reach);
        // The factor covers rounding, which would let a ray slip past a box that has no thickness.
        entry <= exit * 1.000_001
    }
}

impl Bvh {
    /// Gives `visit` the number of each box that the ray may enter.
    pub fn walk(&self, ray: Ray, visit: &mut impl FnMut(usize)) {
        if let Some(root) = self.root {
            self.walk_from(root, ray, visit);
        }
    }

    fn walk_from(&self, node: Node, ray: Ray, visit: &mut impl FnMut(usize)) {
        if !ray.enters(node) {
            return;
        }
        match self.children(node) {
            Some(children) => children.into_iter().for_each(|child| self.walk_from(child, ray, visit)),
            None => {
                for &number in &self.order[node.first as usize..][..node.count as usize] {
                    visit(number as usize);
                }
            }
        }
    }
}
