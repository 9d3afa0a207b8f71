//! Changes to a buffer that stays on the device. Their staging buffers are used again, so that a scene in steady motion
//! allocates nothing.

use std::{collections::VecDeque, rc::Rc};

use ash::vk;
use bytemuck::Pod;

use crate::{
    Result,
    gpu::{Buffer, Device},
};

/// Several times what the frames in flight need.
const MOST_KEPT_BUFFERS: usize = 32;

/// New values for some of a buffer's items.
pub struct Changes<T> {
    pub(super) items: Vec<T>,
    /// From `items` to the buffer.
    pub(super) regions: Vec<vk::BufferCopy>,
}

impl<T: Pod> Changes<T> {
    /// Each value comes with its place in the buffer. No place may come twice. Neighbours are copied together.
    pub fn new(values: impl IntoIterator<Item = (usize, T)>) -> Self {
        let (mut items, mut regions) = (Vec::new(), Vec::<vk::BufferCopy>::new());
        let size = size_of::<T>() as u64;
        for (place, value) in values {
            let (src_offset, dst_offset) = (items.len() as u64 * size, place as u64 * size);
            match regions.last_mut() {
                Some(last) if last.dst_offset + last.size == dst_offset => last.size += size,
                _ => regions.push(vk::BufferCopy { src_offset, dst_offset, size }),
            }
            items.push(value);
        }
        Self { items, regions }
    }
}

#[derive(Default)]
pub(super) struct StagingPool(VecDeque<Rc<Buffer>>);

impl StagingPool {
    /// A buffer that holds `items`. It is free again once the frame that copies from it has let go of it.
    pub fn stage<T: Pod>(&mut self, device: &Rc<Device>, items: &[T]) -> Result<Rc<Buffer>> {
        let size = size_of_val(items) as u64;
        let is_suitable = |place: &usize| Rc::strong_count(&self.0[*place]) == 1 && self.0[*place].size >= size;
        let smallest = (0..self.0.len()).filter(is_suitable).min_by_key(|&place| self.0[place].size);
        let mut staging = match smallest.and_then(|place| self.0.remove(place)) {
            Some(kept) => kept,
            None => Rc::new(Buffer::for_staging(device, "staging for changes", size.next_power_of_two())?),
        };
        Rc::get_mut(&mut staging).expect("no frame holds this buffer").write(0, items);
        self.0.push_front(staging.clone());
        self.0.truncate(MOST_KEPT_BUFFERS);
        Ok(staging)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_share_a_region() {
        let changes = Changes::new([3, 4, 5, 9, 0].map(|place| (place, 1.0_f32)));
        let regions = Vec::from_iter(changes.regions.iter().map(|copy| (copy.src_offset, copy.dst_offset, copy.size)));
        assert_eq!(regions, [(0, 12, 12), (12, 36, 4), (16, 0, 4)]);
    }
}
