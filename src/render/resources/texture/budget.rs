//! How much of the device's memory textures may take, and how small they must be to fit in it.

/// What a frame may need beside its textures: render targets at 4K with four samples, and shadow maps.
const ROOM_FOR_FRAMES: u64 = 768 << 20;
/// Textures this small are never the reason why memory has run out.
const SMALLEST_SIDE: u32 = 512;

/// Counts the textures of one try at loading a scene.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget {
    max_bytes: u64,
    /// Larger textures lose their top mip levels.
    pub max_side: u32,
    bytes: u64,
    largest_side: u32,
}

impl Budget {
    /// `own_memory` is the size of the device's own memory. Some systems never refuse an allocation, and only get
    /// very slow, so running out cannot be left for the driver to report.
    pub fn new(own_memory: u64) -> Self {
        let max_bytes = own_memory.saturating_sub(ROOM_FOR_FRAMES).max(own_memory / 2);
        Self { max_bytes, max_side: u32::MAX, bytes: 0, largest_side: 0 }
    }

    /// Counts a texture that is kept from an earlier load. It takes room, but will not be made smaller.
    pub fn count_kept(&mut self, width: u32, height: u32) {
        // A texel has four bytes, and the mip levels add a third.
        self.bytes += u64::from(width) * u64::from(height) * 16 / 3;
    }

    pub fn count(&mut self, width: u32, height: u32) {
        self.count_kept(width, height);
        self.largest_side = self.largest_side.max(width.max(height));
    }

    pub fn is_spent(&self) -> bool {
        self.bytes > self.max_bytes && self.halved().is_some()
    }

    /// How much memory should still be free once the textures are loaded. Other programs may be using some of the
    /// memory, so this is checked in a scene with many textures.
    pub fn room_to_check(&self) -> Option<u64> {
        (self.bytes > ROOM_FOR_FRAMES && self.halved().is_some()).then_some(ROOM_FOR_FRAMES)
    }

    /// The budget for another try, in which the largest textures are half as wide. `None` if that would not help.
    pub fn halved(&self) -> Option<Self> {
        let max_side = self.largest_side / 2;
        (max_side >= SMALLEST_SIDE).then_some(Self { max_side, bytes: 0, largest_side: 0, ..*self })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The side that so many textures of 4K end up with.
    fn side_on_card(gibibytes: u64, textures: u32) -> u32 {
        let mut budget = Budget::new(gibibytes << 30);
        loop {
            let side = budget.max_side.min(4096);
            for _ in 0..textures {
                budget.count(side, side);
            }
            if !budget.is_spent() {
                return side;
            }
            budget = budget.halved().unwrap();
        }
    }

    #[test]
    fn textures_lose_only_as_many_levels_as_the_card_needs() {
        // One of 4K takes 85 MiB.
        assert_eq!([side_on_card(4, 36), side_on_card(4, 45), side_on_card(8, 45)], [4096, 2048, 4096]);
        assert_eq!([side_on_card(2, 100), side_on_card(1, 10_000)], [1024, 512]);
    }
}
