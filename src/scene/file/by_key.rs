//! Reads and changes one value of a scene by its dotted key, such as `lights.lamp.cone.2`.
//!
//! A light or an object is named by its `name` or its number, and a part of a list by its number. Numbers count from 1.

use toml_edit::{Item, Table};

use super::{
    keys::CameraTable,
    record::{self, Record},
    values,
};
use crate::{
    Error, Result,
    scene::{
        Fog, Material, Scene,
        fault::{Checked, Fault},
        suggest::{excerpt, hint},
    },
};

const TABLES: [&str; 6] = ["camera", "render", "fog", "materials", "lights", "objects"];

impl Scene {
    /// The value as the scene file would spell it. It is [`Item::None`] for an optional key that is left out.
    pub(crate) fn value_at(&self, key: &[&str]) -> Result<Item> {
        let found = match *key {
            ["camera", ref rest @ ..] => get(&CameraTable::of(self), rest),
            ["render", ref rest @ ..] => get(&self.render, rest),
            ["fog", ref rest @ ..] => get(&self.fog.unwrap_or(Fog::blank()), rest),
            ["materials", name, ref rest @ ..] => get(&self.material_called(name)?, rest),
            ["lights", name, ref rest @ ..] => get(&self.lights[self.light_called(name)?], rest),
            ["objects", name, ref rest @ ..] => get(&self.objects[self.object_called(name)?], rest),
            _ => return Err(unknown_table(key)),
        };
        found.map_err(|fault| key_error(key, &fault))
    }

    /// [`Item::None`] gives the key its default. The caller validates the scene, once all its changes are made.
    pub(crate) fn set_value_at(&mut self, key: &[&str], value: Item) -> Result<()> {
        let outcome = match *key {
            ["camera", ref rest @ ..] => {
                let mut table = CameraTable::of(self);
                set(&mut table, rest, value).map(|()| table.put_into(self))
            }
            ["render", ref rest @ ..] => set(&mut self.render, rest, value),
            ["fog", ref rest @ ..] => {
                let mut fog = self.fog.unwrap_or(Fog::blank());
                set(&mut fog, rest, value).map(|()| self.fog = Some(fog).filter(|fog| *fog != Fog::blank()))
            }
            ["materials", name, ref rest @ ..] => {
                let before = self.material_called(name)?;
                let mut material = before.clone();
                let outcome = set(&mut material, rest, value);
                // A preset becomes a material of the scene only once it is changed.
                if material != before {
                    self.materials.insert(name.to_owned(), material);
                }
                outcome
            }
            ["lights", name, ref rest @ ..] => {
                let index = self.light_called(name)?;
                set(&mut self.lights[index], rest, value)
            }
            ["objects", name, ref rest @ ..] => {
                let index = self.object_called(name)?;
                set(&mut self.objects[index], rest, value)
            }
            _ => return Err(unknown_table(key)),
        };
        outcome.map_err(|fault| key_error(key, &fault))
    }

    pub(crate) fn material_called(&self, name: &str) -> Result<Material> {
        self.material(name).ok_or_else(|| missing("material", name, self.materials.keys().map(String::as_str)))
    }

    pub(crate) fn light_called(&self, name: &str) -> Result<usize> {
        index_of("light", name, self.lights.iter().map(|light| light.name.as_deref()).collect())
    }

    fn object_called(&self, name: &str) -> Result<usize> {
        index_of("object", name, self.objects.iter().map(|object| object.name.as_deref()).collect())
    }
}

fn index_of(kind: &str, name: &str, names: Vec<Option<&str>>) -> Result<usize> {
    let by_number = || index_from_number(name).filter(|&index| index < names.len());
    let found = names.iter().position(|&own| own == Some(name)).or_else(by_number);
    found.ok_or_else(|| missing(kind, name, names.into_iter().flatten()))
}

fn index_from_number(number: &str) -> Option<usize> {
    number.parse::<usize>().ok()?.checked_sub(1)
}

fn missing<'a>(kind: &str, name: &str, names: impl Iterator<Item = &'a str>) -> Error {
    Error::new(format_args!("the scene has no {kind} `{}`{}", excerpt(name), hint(name, names)))
}

fn unknown_table(key: &[&str]) -> Error {
    let tables = TABLES.join(", ");
    Error::new(format_args!("`{}` must be a key under one of these: {tables}", excerpt(&key.join("."))))
}

fn key_error(key: &[&str], fault: &Fault) -> Error {
    Error::new(format_args!("`{}` {}", excerpt(&key.join(".")), fault.cause))
}

fn get<R: Record>(record: &R, key: &[&str]) -> Checked<Item> {
    let mut table = spelled(record, key)?;
    Ok(std::mem::take(item_within(&mut table, key)?))
}

fn set<R: Record>(record: &mut R, key: &[&str], value: Item) -> Checked {
    let mut table = spelled(record, key)?;
    match key.split_last() {
        Some((last, parents)) if value.is_none() => {
            let parent = item_within(&mut table, parents)?.as_table_like_mut();
            parent.ok_or_else(|| Fault::new("is a part of a list, and has no default of its own"))?.remove(last);
        }
        _ => *item_within(&mut table, key)? = value,
    }
    *record = record::read(&table)?;
    Ok(())
}

/// The record as a table. The first step of `key` is in it, even if it has its default.
fn spelled<R: Record>(record: &R, key: &[&str]) -> Checked<Item> {
    let first = key.first().ok_or_else(|| Fault::new("is a whole table; name one of its keys"))?;
    let known = record::key_called::<R>(first)?;
    let mut table = record::spell(Table::new(), record);
    let mut value = (known.spell)(record);
    // A list of equal parts is spelled as one number.
    if key.len() > 1 && (value.is_integer() || value.is_float()) {
        value = values::list(vec![value; if known.name == "uv_scale" { 2 } else { 3 }]);
    }
    table.insert(known.name, value);
    Ok(Item::Table(table))
}

fn item_within<'a>(mut item: &'a mut Item, key: &[&str]) -> Checked<&'a mut Item> {
    for &step in key {
        let inner = match index_from_number(step) {
            Some(index) => item.get_mut(index),
            None => item.get_mut(step),
        };
        item =
            inner.ok_or_else(|| Fault::new(format_args!("names a part, `{}`, that its value lacks", excerpt(step))))?;
    }
    Ok(item)
}

#[cfg(test)]
mod tests {
    use glam::Vec3;
    use toml_edit::value;

    use super::*;

    fn scene() -> Scene {
        Scene::from_toml("lights = [{ type = 'point' }, { type = 'spot', name = 'lamp', cone = [10, 20], range = 5 }]")
            .unwrap()
    }

    #[test]
    fn a_value_is_set_by_name_or_number_and_its_neighbours_stay() {
        let (mut scene, mut expected) = (scene(), scene());
        scene.set_value_at(&["lights", "lamp", "cone", "2"], value(30)).unwrap();
        scene.set_value_at(&["lights", "1", "orbit", "speed"], value(4.5)).unwrap();
        scene.set_value_at(&["lights", "2", "range"], Item::None).unwrap();
        scene.set_value_at(&["render", "ambient"], value(0.25)).unwrap();
        scene.set_value_at(&["lights", "1", "color", "2"], value(0)).unwrap();
        expected.lights[0].color.y = 0.0;
        expected.lights[1].cone = [10.0, 30.0];
        expected.lights[0].orbit.speed = 4.5;
        expected.lights[1].range = None;
        expected.render.ambient = Vec3::splat(0.25);
        assert_eq!(scene, expected);
        assert_eq!(scene.value_at(&["lights", "1", "intensity"]).unwrap().as_integer(), Some(1));
        assert!(scene.value_at(&["lights", "lamp", "range"]).unwrap().is_none());
    }

    #[test]
    fn a_wrong_key_is_named_and_changes_nothing() {
        for (key, words) in [
            ("lights.lmap.range", "did you mean `lamp`"),
            ("lights.3.range", "no light `3`"),
            ("lights.1.rnage", "did you mean `range`"),
            ("lights.1.cone.3", "`3`"),
            ("lights.1.type", "must be"),
            ("lights.1", "a whole table"),
            ("mist.density", "camera, render"),
        ] {
            let mut changed = scene();
            let message = changed.set_value_at(&Vec::from_iter(key.split('.')), value(1)).unwrap_err().to_string();
            assert!(message.contains(words) && changed == scene(), "{message}");
        }
    }
}
