//! Tells a texture with holes from one that is transparent, which costs sorting and blending.

/// Compression leaves alpha a little off its two ends.
pub(super) const CLEAR: u8 = 15;
const OPAQUE: u8 = 240;
/// How many texels a soft edge may take to go from a hole to the surface.
const RIM_WIDTH: usize = 3;

/// What a texture's alpha holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// It is opaque everywhere.
    Opaque,
    /// It is on or off, apart from the smoothed rims of the holes.
    Cutout,
    /// Some of it is translucent.
    Translucent,
}

impl Coverage {
    pub(super) fn of(texels: &[[u8; 4]], width: usize) -> Self {
        let alpha = |index: usize| texels[index][3];
        match (0..texels.len()).map(alpha).min() {
            None | Some(254..) => return Self::Opaque,
            Some(least) if least > CLEAR => return Self::Translucent,
            Some(_) => {}
        }
        let is_rim = |index: usize| {
            let near = || neighbours(index, width, texels.len()).map(alpha);
            near().any(|alpha| alpha <= CLEAR) && near().any(|alpha| alpha >= 192)
        };
        let (mut visible, mut translucent, mut away_from_rims) = (0_u64, 0_u64, 0_u64);
        for index in (0..texels.len()).filter(|&index| alpha(index) > CLEAR) {
            visible += 1;
            if alpha(index) < OPAQUE {
                translucent += 1;
                away_from_rims += u64::from(!is_rim(index));
            }
        }
        if translucent * 2 > visible || away_from_rims * 20 > visible { Self::Translucent } else { Self::Cutout }
    }
}

/// The texels within [`RIM_WIDTH`] of `index` in its row and in its column.
fn neighbours(index: usize, width: usize, count: usize) -> impl Iterator<Item = usize> {
    let (x, y) = (index % width, index / width);
    let around = |at: usize, size: usize| at.saturating_sub(RIM_WIDTH)..size.min(at + RIM_WIDTH + 1);
    around(x, width).map(move |x| y * width + x).chain(around(y, count / width).map(move |y| y * width + x))
}
