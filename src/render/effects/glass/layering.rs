//! Decides where, among instances that are drawn from far to near, a new backdrop must be taken.

use glam::{Mat4, Vec2, Vec4Swizzles};

use crate::scene::bounds::Aabb;

/// Each backdrop costs a copy of the whole picture. If a frame would need more than this, the farthest glass instances
/// share one, and cannot be seen through each other.
pub const MAX_BACKDROPS: usize = 4;
/// If more areas than this have been drawn to, they are joined into one.
const MAX_AREAS: usize = 64;

/// A rectangle in clip space.
#[derive(Clone, Copy)]
pub struct ScreenArea {
    min: Vec2,
    max: Vec2,
}

impl ScreenArea {
    const EVERYWHERE: Self = Self { min: Vec2::NEG_INFINITY, max: Vec2::INFINITY };

    pub fn around(bounds: Aabb, view_projection: Mat4) -> Self {
        let mut area = Self { min: Vec2::INFINITY, max: Vec2::NEG_INFINITY };
        for corner in bounds.corners() {
            let clip = view_projection * corner.extend(1.0);
            if clip.w <= 0.0 {
                return Self::EVERYWHERE;
            }
            area = area.union(Self { min: clip.xy() / clip.w, max: clip.xy() / clip.w });
        }
        area
    }

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    fn overlaps(self, other: Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }
}

/// Takes each instance's area, and whether it is glass. Returns the number of the last backdrop that is taken before
/// each one is drawn. That is `None` up to the first glass.
pub fn backdrop_numbers(far_to_near: impl Iterator<Item = (ScreenArea, bool)>, most: usize) -> Vec<Option<usize>> {
    let mut numbers = Vec::new();
    let mut taken = 0_usize;
    let mut drawn_since: Vec<ScreenArea> = Vec::new();
    for (area, is_glass) in far_to_near {
        if is_glass && (taken == 0 || drawn_since.iter().any(|&drawn| drawn.overlaps(area))) {
            taken += 1;
            drawn_since.clear();
        }
        if drawn_since.len() == MAX_AREAS {
            let joined = drawn_since.drain(..).fold(area, ScreenArea::union);
            drawn_since.push(joined);
        }
        drawn_since.push(area);
        numbers.push(taken.checked_sub(1));
    }
    let too_many = taken.saturating_sub(most);
    numbers.into_iter().map(|number| Some(number?.saturating_sub(too_many))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(left: f32, is_glass: bool) -> (ScreenArea, bool) {
        (ScreenArea { min: Vec2::new(left, 0.0), max: Vec2::new(left + 1.0, 1.0) }, is_glass)
    }

    #[test]
    fn a_new_backdrop_is_taken_only_where_glass_covers_something_that_the_last_one_lacks() {
        let instances = [at(0.0, false), at(0.0, true), at(2.0, true), at(4.0, false), at(4.5, true), at(0.0, true)];
        assert_eq!(backdrop_numbers(instances.into_iter(), 4), [None, Some(0), Some(0), Some(0), Some(1), Some(1)]);
    }

    #[test]
    fn past_the_limit_the_farthest_share_one() {
        assert_eq!(backdrop_numbers([at(0.0, true); 5].into_iter(), 3), [0, 0, 0, 1, 2].map(Some));
    }
}
