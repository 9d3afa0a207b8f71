//! Sorts points into the leaves of a k-d tree: small groups that lie close together.

use glam::Vec3;

use crate::scene::bounds::Aabb;

/// Halves the numbered points across their longest side, until no part has more than `max_length`.
pub fn into_leaves(points: &mut [(Vec3, u32)], max_length: usize) -> Vec<&mut [(Vec3, u32)]> {
    if points.len() <= max_length {
        return vec![points];
    }
    let bounds = Aabb::around(points.iter().map(|(position, _)| *position));
    let axis = (bounds.max - bounds.min).max_position();
    let middle = points.len() / 2;
    points.select_nth_unstable_by(middle, |(a, a_number), (b, b_number)| {
        a[axis].total_cmp(&b[axis]).then(a_number.cmp(b_number))
    });
    let (first, second) = points.split_at_mut(middle);
    let (mut leaves, more) = rayon::join(|| into_leaves(first, max_length), || into_leaves(second, max_length));
    leaves.extend(more);
    leaves
}
