//! Changes to a buffer that stays on the device. Their staging buffers are used again, so that a scene in steady motion
//! allocates nothing.

use std::rc::Rc;

use ash::vk;
use bytemuck::Pod;

use crate::{
    Result,
    gpu::{Buffer, Device},
};

/// A staging buffer that has not been used for this many frames is freed.
const MOST_IDLE_FRAMES: u32 = 100;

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

/// Each buffer comes with the number of frames since it was last used.
#[derive(Default)]
pub(super) struct StagingPool(Vec<(Rc<Buffer>, u32)>);

impl StagingPool {
    /// A buffer that holds `items`. It is free again once the frame that copies from it has let go of it.
    pub fn stage<T: Pod>(&mut self, device: &Rc<Device>, items: &[T]) -> Result<Rc<Buffer>> {
        let size = size_of_val(items) as u64;
        let suitable =
            self.0.iter().enumerate().filter(|(_, (kept, _))| Rc::strong_count(kept) == 1 && kept.size >= size);
        let mut staging = match suitable.min_by_key(|(_, (kept, _))| kept.size) {
            Some((place, _)) => self.0.swap_remove(place).0,
            None => Rc::new(Buffer::for_staging(device, "staging for changes", size.next_power_of_two())?),
        };
        Rc::get_mut(&mut staging).expect("no frame holds this buffer").write(0, items);
        self.0.push((staging.clone(), 0));
        Ok(staging)
    }

    pub fn note_frame(&mut self) {
        self.0.iter_mut().for_each(|(_, idle_frames)| *idle_frames += 1);
        self.0.retain(|&(_, idle_frames)| idle_frames <= MOST_IDLE_FRAMES);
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
