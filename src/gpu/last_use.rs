//! An image's memory of how it was last used. Commands are submitted in the order in which they are recorded, on one
//! queue, so the last use that was recorded is also the last that the device makes.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use ash::vk::ImageSubresourceRange as Range;

use super::Access;

/// The last use of each subresource, which is one mip level of one layer. A clone shares them.
#[derive(Clone)]
pub struct LastUses {
    uses: Rc<[Cell<Access>]>,
    layer_count: u32,
}

impl LastUses {
    pub fn new(whole: Range, last_use: Access) -> Self {
        let count = (whole.level_count * whole.layer_count) as usize;
        Self { uses: vec![Cell::new(last_use); count].into(), layer_count: whole.layer_count }
    }

    /// `range` with its last use. If its subresources were not all used alike, each comes by itself.
    pub fn within(&self, range: Range) -> Vec<(Range, Access)> {
        let each = Vec::from_iter(subresources(range).map(|one| (one, self.cell(one).get())));
        let (_, first_use) = each[0];
        if each.iter().all(|&(_, last_use)| last_use == first_use) { vec![(range, first_use)] } else { each }
    }

    fn set(&self, range: Range, last_use: Access) {
        for one in subresources(range) {
            self.cell(one).set(last_use);
        }
    }

    fn cell(&self, subresource: Range) -> &Cell<Access> {
        &self.uses[(subresource.base_mip_level * self.layer_count + subresource.base_array_layer) as usize]
    }
}

fn subresources(range: Range) -> impl Iterator<Item = Range> {
    let levels = range.base_mip_level..range.base_mip_level + range.level_count;
    levels.flat_map(move |level| {
        let layers = range.base_array_layer..range.base_array_layer + range.layer_count;
        layers.map(move |layer| range.base_mip_level(level).level_count(1).base_array_layer(layer).layer_count(1))
    })
}

/// The uses in a command buffer that is being recorded. If it cannot be submitted, the images must forget them.
#[derive(Default)]
pub struct UnsubmittedUses {
    /// Each holds the use that was remembered before.
    replaced: RefCell<Vec<(LastUses, Range, Access)>>,
}

impl UnsubmittedUses {
    /// All of `range` must have had the same last use.
    pub fn note(&self, image: &LastUses, range: Range, new_use: Access) {
        self.replaced.borrow_mut().push((image.clone(), range, image.cell(range).get()));
        image.set(range, new_use);
    }

    pub fn keep(&mut self) {
        self.replaced.get_mut().clear();
    }

    pub fn forget(&mut self) {
        for (image, range, earlier_use) in self.replaced.get_mut().drain(..).rev() {
            image.set(range, earlier_use);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::access::{FRAGMENT_SAMPLE, NOTHING, TRANSFER_WRITE};

    #[test]
    fn each_level_has_its_own_last_use_until_a_failed_submission_is_forgotten() {
        let whole = Range::default().level_count(2).layer_count(1);
        let image = LastUses::new(whole, NOTHING);
        let uses = || Vec::from_iter(image.within(whole).into_iter().map(|(range, used)| (range.level_count, used)));
        let mut recorded = UnsubmittedUses::default();
        recorded.note(&image, whole, TRANSFER_WRITE);
        recorded.keep();

        recorded.note(&image, whole.base_mip_level(1).level_count(1), FRAGMENT_SAMPLE);
        assert_eq!(uses(), [(1, TRANSFER_WRITE), (1, FRAGMENT_SAMPLE)]);
        recorded.note(&image, whole.level_count(1), FRAGMENT_SAMPLE);
        assert_eq!(uses(), [(2, FRAGMENT_SAMPLE)]);
        recorded.forget();
        assert_eq!(uses(), [(2, TRANSFER_WRITE)]);
    }
}
