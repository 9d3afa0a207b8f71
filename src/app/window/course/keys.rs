//! The dotted keys by which a lesson names settings, and their values.

use glam::Vec3;
use toml_edit::Item;

use crate::{Result, Scene};

pub type Key = Vec<String>;
pub type Changes = Vec<(Key, Item)>;

/// All that a lesson can read and change.
pub trait Settings {
    fn scene(&self) -> &Scene;

    fn setting(&self, key: &[String]) -> Result<Item>;

    /// The scene may be invalid afterwards, until another key has been set too.
    fn set_unchecked(&mut self, key: &[String], value: &Item) -> Result<()>;
}

pub fn number(item: &Item) -> Option<f64> {
    item.as_float().or(item.as_integer().map(|integer| integer as f64)).filter(|number| number.is_finite())
}

pub fn vector(item: &Item) -> Option<Vec3> {
    let component = |index: usize| item.get(index).and_then(number).map(|number| number as f32);
    Some(Vec3::new(component(0)?, component(1)?, component(2)?)).filter(|_| item.get(3).is_none())
}
