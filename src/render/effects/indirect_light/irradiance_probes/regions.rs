//! Which part of the scene gets the probes. It is all of it, unless the camera is in a region that lies far
//! from the other objects. A few small, distant objects would otherwise make the cells in a room larger than the room.

use std::{collections::HashMap, rc::Rc};

use glam::{UVec3, Vec3};

use super::grid::{ObjectBox, ProbeGrid, largest_flat};
use crate::{
    render::{core::RenderScene, resources::Mesh},
    scene::bounds::Aabb,
};

/// Gaps are looked for among this many slices along each axis.
const SLICES: usize = 64;
/// A gap parts two regions if it is wider than the larger one, and this many times as wide as the smaller one.
const LEAST_GAP: f32 = 4.0;
const MOST_SPLITS: u32 = 4;

#[derive(Default)]
pub struct Regions {
    /// For all the objects.
    whole: Option<ProbeGrid>,
    /// Each region's bounds and its grid. A region comes after the larger one that it was split from.
    parts: Vec<(Aabb, ProbeGrid)>,
    /// The bounds of the regions of each mesh's triangles. While a mesh is held here, no other can get its address.
    of_meshes: HashMap<*const Mesh, (Rc<Mesh>, Vec<Aabb>)>,
}

impl Regions {
    /// Ambient occlusion alone needs only a rough size, so it is not worth looking for gaps inside the meshes.
    pub fn update(&mut self, world: &RenderScene, has_probes: bool) {
        let boxes = self.object_boxes(world, has_probes);
        let glows = world.materials().iter().any(|material| material.material.emissive.max_element() > 0.0);
        self.whole = Some(ProbeGrid::over(&boxes, glows));

        // A wide ground would join all that stands on it.
        let mut others = boxes;
        let ground = largest_flat(&others, None).map(|place| others.swap_remove(place));
        self.parts.clear();
        split(others, |object| object.bounds, MOST_SPLITS, &mut |region, _| {
            let bounds = around(region, |object| object.bounds);
            // The largest flat object may also be a part of another region, such as a distant billboard.
            let own_ground = ground.filter(|ground| is_within_reach(bounds, ground.bounds));
            self.parts.push((bounds, ProbeGrid::over(&[region, own_ground.as_slice()].concat(), glows)));
        });
    }

    /// `None` before the first update.
    pub fn grid_for(&self, eye: Vec3) -> Option<ProbeGrid> {
        let near = self.parts.iter().rfind(|&&(bounds, _)| is_within_reach(bounds, Aabb::around([eye])));
        near.map(|&(_, grid)| grid).or(self.whole)
    }

    fn object_boxes(&mut self, world: &RenderScene, looks_inside_meshes: bool) -> Vec<ObjectBox> {
        let mut known = std::mem::take(&mut self.of_meshes);
        let mut boxes = Vec::new();
        for batch in world.batches.iter().filter(|batch| !batch.mesh.is_chunk()) {
            let address = Rc::as_ptr(&batch.mesh);
            let measure = || known.remove(&address).unwrap_or_else(|| (batch.mesh.clone(), regions_of(&batch.mesh)));
            let regions =
                if looks_inside_meshes { &self.of_meshes.entry(address).or_insert_with(measure).1[..] } else { &[] };
            for index in batch.groups.clone() {
                let group = &world.groups[index];
                let is_single = group.instances() == 1;
                if batch.moving_groups.contains(&index) {
                    // The grid then need not move with it.
                    let bounds = Some(group.bounds_over_time(&world.poses)).filter(|bounds| !bounds.is_empty());
                    boxes.extend(bounds.map(|bounds| ObjectBox { bounds, is_single }));
                } else if is_single && !regions.is_empty() {
                    boxes.extend(
                        regions.iter().map(|own| ObjectBox { bounds: own.transformed(group.matrix), is_single }),
                    );
                } else {
                    boxes.push(ObjectBox { bounds: group.exact_bounds(&batch.mesh), is_single });
                }
            }
        }
        boxes
    }
}

/// A model file may hold the room and the distant object in one mesh. For a mesh that has no wide gap, the list is empty.
fn regions_of(mesh: &Mesh) -> Vec<Aabb> {
    let full = &mesh.lods[0].mesh;
    let bounds_of = |triangle: &[u32; 3]| Aabb::around(triangle.map(|index| full.vertices[index as usize].position));
    let mut regions = Vec::new();
    split(full.indices.as_chunks().0.to_vec(), bounds_of, MOST_SPLITS, &mut |triangles, is_split_further| {
        regions.extend((!is_split_further).then(|| around(triangles, bounds_of)));
    });
    regions
}

/// Whether `other` is nearer to the region than the region is large.
fn is_within_reach(region: Aabb, other: Aabb) -> bool {
    let gap = (other.min - region.max).max(region.min - other.max).max(Vec3::ZERO);
    gap.length() <= region.min.distance(region.max)
}

fn around<T>(items: &[T], bounds_of: impl Fn(&T) -> Aabb) -> Aabb {
    items.iter().map(bounds_of).fold(Aabb::EMPTY, Aabb::union)
}

/// Gives `found` each side of a wide gap, and whether that side has a gap of its own. Then it goes on with that gap.
fn split<T>(
    items: Vec<T>,
    bounds_of: impl Fn(&T) -> Aabb + Copy,
    splits_left: u32,
    found: &mut impl FnMut(&[T], bool),
) {
    let Some((axis, middle)) = wide_gap(&items, bounds_of).filter(|_| splits_left > 0) else { return };
    let (before, after) = items.into_iter().partition(|item| bounds_of(item).min[axis] < middle);
    for side in [before, after] as [Vec<T>; 2] {
        found(&side, splits_left > 1 && wide_gap(&side, bounds_of).is_some());
        split(side, bounds_of, splits_left - 1, found);
    }
}

/// The axis and the middle of the widest gap, if that parts two regions.
fn wide_gap<T>(items: &[T], bounds_of: impl Fn(&T) -> Aabb + Copy) -> Option<(usize, f32)> {
    let whole = around(items, bounds_of);
    let slice_width = (whole.max - whole.min) / SLICES as f32;
    let mut filled = [0_u64; 3];
    for Aabb { min, max } in items.iter().map(bounds_of) {
        let [first, last] = [min, max]
            .map(|corner| ((corner - whole.min) / slice_width).as_uvec3().min(UVec3::splat(SLICES as u32 - 1)));
        for (axis, slices) in filled.iter_mut().enumerate() {
            *slices |= (u64::MAX << first[axis]) & (u64::MAX >> (SLICES as u32 - 1 - last[axis]));
        }
    }

    let mut widest = (0.0, 0, 0.0);
    for axis in 0..3 {
        let mut empty_slices = 0;
        for slice in 0..SLICES {
            empty_slices = if filled[axis] >> slice & 1 == 0 { empty_slices + 1 } else { 0 };
            let width = empty_slices as f32 * slice_width[axis];
            if width > widest.0 {
                widest = (width, axis, whole.min[axis] + (slice + 1) as f32 * slice_width[axis] - 0.5 * width);
            }
        }
    }
    let (width, axis, middle) = widest;
    let side = |is_before: bool| {
        let own = items.iter().map(bounds_of).filter(|bounds| (bounds.min[axis] < middle) == is_before);
        let bounds = own.fold(Aabb::EMPTY, Aabb::union);
        (bounds.max - bounds.min).max_element()
    };
    let [before, after] = [true, false].map(side);
    (width > before.max(after).max(LEAST_GAP * before.min(after)).max(0.0)).then_some((axis, middle))
}
