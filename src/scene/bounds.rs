//! Volumes that enclose things, and the test of whether they can be seen.

use glam::{Affine3A, BVec3, Mat4, Vec3, Vec4};

/// An axis-aligned bounding box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aabb {
    pub min: Vec3,
    pub max: Vec3,
}

impl Aabb {
    pub const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let (min, max) = (self.min.max(other.min), self.max.min(other.max));
        min.cmple(max).all().then_some(Self { min, max })
    }

    /// All that the box passes through on its way along `path`.
    pub fn swept(self, path: Vec3) -> Self {
        Self { min: self.min + path.min(Vec3::ZERO), max: self.max + path.max(Vec3::ZERO) }
    }

    pub fn transformed(self, matrix: Affine3A) -> Self {
        Self::around(self.corners().map(|corner| matrix.transform_point3(corner)))
    }

    pub fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|i| Vec3::select(BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), self.max, self.min))
    }

    pub fn sphere(self) -> Sphere {
        Sphere { center: self.min.midpoint(self.max), radius: 0.5 * self.min.distance(self.max) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    pub center: Vec3,
    pub radius: f32,
}

/// Six planes that face inward, each with a unit normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    pub planes: [Vec4; 6],
}

impl Frustum {
    pub const EVERYTHING: Self = Self { planes: [Vec4::W; 6] };

    /// Where -w <= x <= w, -w <= y <= w and 0 <= z <= w after `view_projection`.
    pub fn new(view_projection: Mat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| view_projection.row(row));
        let planes = [w + x, w - x, w + y, w - y, z, w - z].map(|plane| plane / plane.truncate().length());
        // A plane at infinity has no normal, and rejects nothing.
        Self { planes: planes.map(|plane| if plane.is_finite() { plane } else { Vec4::W }) }
    }

    pub fn touches(&self, sphere: Sphere) -> bool {
        self.planes.iter().all(|plane| plane.truncate().dot(sphere.center) + plane.w >= -sphere.radius)
    }

    pub fn holds(&self, sphere: Sphere) -> bool {
        self.planes.iter().all(|plane| plane.truncate().dot(sphere.center) + plane.w >= sphere.radius)
    }

    pub fn touches_box(&self, bounds: Aabb) -> bool {
        let deepest = |plane: &Vec4| Vec3::select(plane.truncate().cmpge(Vec3::ZERO), bounds.max, bounds.min);
        self.planes.iter().all(|plane| plane.dot(deepest(plane).extend(1.0)) >= 0.0)
    }
}
