//! Alpha bleeding. Filtering blends a hidden texel's colour into its visible neighbours', at every mip level,
//! so each hidden texel is given the colour of the visible ones nearest to it.

use glam::UVec4;

/// Replaces the colours of the texels that are not `visible`, and leaves every alpha as it is.
pub fn dilate(texels: &mut [[u8; 4]], width: usize, mut visible: Vec<bool>) {
    if !visible.contains(&true) || !visible.contains(&false) {
        return;
    }
    let height = texels.len() / width;
    // One ring around what is visible. It wraps at the edges, since maps repeat.
    let inner = visible.clone();
    for index in (0..texels.len()).filter(|&index| !inner[index]) {
        let around =
            |at: usize, size: usize| [if at == 0 { size } else { at } - 1, at, if at + 1 == size { 0 } else { at + 1 }];
        let (columns, rows) = (around(index % width, width), around(index / width, height));
        let neighbours = rows.into_iter().flat_map(|y| columns.map(|x| y * width + x));
        if let Some(mean) = mean(neighbours.filter(|&at| inner[at]).map(|at| texels[at])) {
            texels[index][..3].copy_from_slice(&mean[..3]);
            visible[index] = true;
        }
    }

    // The rest comes from an image of half the size, filled in the same way.
    let half_width = width.div_ceil(2);
    let shrink = |index: usize| {
        let pair = |at: usize, size: usize| 2 * at..size.min(2 * at + 2);
        let block =
            pair(index / half_width, height).flat_map(|y| pair(index % half_width, width).map(move |x| y * width + x));
        let mean = mean(block.filter(|&at| visible[at]).map(|at| texels[at]));
        (mean.unwrap_or_default(), mean.is_some())
    };
    let (mut half, half_visible): (Vec<_>, Vec<_>) = (0..half_width * height.div_ceil(2)).map(shrink).unzip();
    dilate(&mut half, half_width, half_visible);
    for index in (0..texels.len()).filter(|&index| !visible[index]) {
        texels[index][..3].copy_from_slice(&half[index / width / 2 * half_width + index % width / 2][..3]);
    }
}

fn mean(texels: impl Iterator<Item = [u8; 4]>) -> Option<[u8; 4]> {
    let sum: UVec4 = texels.map(|[red, green, blue, _]| UVec4::new(red.into(), green.into(), blue.into(), 1)).sum();
    (sum.w > 0).then(|| ((sum + sum.w / 2) / sum.w).as_u8vec4().to_array())
}
