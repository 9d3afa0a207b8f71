//! The 24 classic OpenGL materials, from Silicon Graphics' teapots demo.

use std::sync::LazyLock;

use glam::Vec3;

use super::Material;

const TABLE: &str = include_str!("../../assets/data/materials.csv");

static PRESETS: LazyLock<Vec<(&str, Material)>> = LazyLock::new(|| {
    TABLE.lines().skip(1).map(|row| parse(row).expect("each row is a name and ten numbers")).collect()
});

fn parse(row: &str) -> Option<(&str, Material)> {
    let (name, numbers) = row.split_once(',')?;
    let numbers: Vec<f32> = numbers.split(',').map(|number| number.parse().ok()).collect::<Option<_>>()?;
    let (&[ambient, diffuse, specular], &[shininess]) = numbers.as_chunks::<3>() else { return None };
    let [ambient, diffuse, specular] = [ambient, diffuse, specular].map(Vec3::from);
    Some((name, Material { ambient, diffuse, specular, shininess, ..Material::default() }))
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    PRESETS.iter().map(|(name, _)| *name)
}

impl Material {
    /// One of the 24 classic OpenGL materials, such as `gold`, `jade` or `red-plastic`, in any letter case.
    ///
    /// ```
    /// let gold = tealight::scene::Material::preset("gold").unwrap();
    /// assert_eq!(gold.shininess, 51.2);
    /// ```
    pub fn preset(name: &str) -> Option<Self> {
        PRESETS.iter().find(|(preset, _)| preset.eq_ignore_ascii_case(name)).map(|(_, material)| material.clone())
    }
}
