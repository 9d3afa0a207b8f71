//! The tables that `scripts/fit_tables.py` makes: the twin of `shaders/resources/brdf_tables.glsl`.

use std::sync::LazyLock;

use glam::{Vec2, Vec4};

pub const TABLE_SIDE: u32 = 32;

const TEXT: &str = include_str!("../../assets/data/brdf-tables.csv");

/// Each table has a row for each roughness, and a column for each square root of N·V.
pub struct Tables {
    pub ltc: Vec<Vec4>,
    /// GGX's scale and bias, and the sheen's albedo.
    pub albedo: Vec<Vec4>,
}

pub static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let mut tables = Tables { ltc: Vec::new(), albedo: Vec::new() };
    for line in TEXT.lines().skip(1) {
        let numbers = Vec::from_iter(line.split(',').map(|text| text.parse().expect("the script writes numbers")));
        tables.ltc.push(Vec4::from_slice(&numbers));
        tables.albedo.push(Vec4::new(numbers[4], numbers[5], numbers[6], 0.0));
    }
    tables
});

fn look_up(table: &[Vec4], n_dot_v: f32, roughness: f32) -> Vec4 {
    let last = (TABLE_SIDE - 1) as f32;
    let at = Vec2::new(n_dot_v.abs().sqrt(), roughness).clamp(Vec2::ZERO, Vec2::ONE) * last;
    let corner = at.floor().min(Vec2::splat(last - 1.0));
    let share = at - corner;
    let in_row = |row: f32| {
        let first = (row * TABLE_SIDE as f32 + corner.x) as usize;
        table[first].lerp(table[first + 1], share.x)
    };
    in_row(corner.y).lerp(in_row(corner.y + 1.0), share.y)
}

pub fn ltc_fit(n_dot_v: f32, roughness: f32) -> Vec4 {
    look_up(&TABLES.ltc, n_dot_v, roughness)
}

/// The GGX lobe's integral is f0 × x + y.
pub fn ggx_albedo(n_dot_v: f32, roughness: f32) -> Vec2 {
    look_up(&TABLES.albedo, n_dot_v, roughness).truncate().truncate()
}

pub fn sheen_albedo(n_dot_v: f32, roughness: f32) -> f32 {
    look_up(&TABLES.albedo, n_dot_v, roughness).z
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_albedo_has_its_closed_forms() {
        assert_eq!(TABLES.albedo.len() as u32, TABLE_SIDE * TABLE_SIDE);
        // A mirror loses nothing, and its bias is Schlick's weight.
        assert!(ggx_albedo(0.5, 0.0).abs_diff_eq(Vec2::new(31.0, 1.0) / 32.0, 2e-3));
        // With alpha = 1 and V = N, the integral is that of cos / (1 + cos) from 0 to 1.
        assert!((ggx_albedo(1.0, 1.0).element_sum() - (1.0 - 2_f32.ln())).abs() < 1e-3);
    }
}
