//! Reading, checking and updating any struct whose fields are the keys of a table.

use toml_edit::{Item, TableLike};

use super::{comments, form::expected};
use crate::scene::{
    fault::{Checked, Fault, Place, require},
    suggest::hint,
};

/// A key of a table, tied to one field of `R` and to that field's [`Form`].
pub struct Key<R> {
    pub name: &'static str,
    pub read: fn(&mut R, &Item) -> Checked,
    pub spell: fn(&R) -> Item,
    pub check: fn(&R) -> Checked,
    pub update: fn(&mut Item, &R, &R),
    pub same: fn(&R, &R) -> bool,
}

/// A struct that is written as a table.
pub trait Record: Sized + PartialEq + 'static {
    const KEYS: &'static [Key<Self>];
    /// A key that may not be left out.
    const REQUIRED: Option<&'static str> = None;
    /// A key that has no field of its own, and that [`Self::start`] reads before all other keys.
    const OPENING: Option<&'static str> = None;

    /// The value with every key left out.
    fn blank() -> Self;

    /// The value that the other keys then change. It depends on the value of the [`Self::OPENING`] key.
    fn start(_opening: &Item) -> Checked<Self> {
        Ok(Self::blank())
    }
}

pub fn read<R: Record>(item: &Item) -> Checked<R> {
    let table = item.as_table_like().ok_or_else(|| {
        let names: Vec<_> = R::KEYS.iter().take(3).map(|key| key.name).collect();
        expected(&format!("a table with keys such as {}", names.join(", ")), item)
    })?;
    let mut record = match R::OPENING.and_then(|name| table.get_key_value(name)) {
        Some((name, opening)) => R::start(opening).under(name)?,
        None => R::blank(),
    };
    for (name, item) in table.iter().filter(|(name, _)| Some(*name) != R::OPENING) {
        key_called::<R>(name).and_then(|key| (key.read)(&mut record, item)).under(name)?;
    }
    if let Some(name) = R::REQUIRED {
        require(table.contains_key(name), name, "is missing")?;
    }
    Ok(record)
}

pub fn key_called<R: Record>(name: &str) -> Checked<&'static Key<R>> {
    let names = R::OPENING.into_iter().chain(R::KEYS.iter().map(|key| key.name));
    let found = R::KEYS.iter().find(|key| key.name == name);
    found.ok_or_else(|| Fault::new(format_args!("is an unknown key{}", hint(name, names))))
}

pub fn check<R: Record>(record: &R) -> Checked {
    R::KEYS.iter().try_for_each(|key| (key.check)(record).under(key.name))
}

/// `table`, with the keys of `record` that are not at their defaults.
pub fn spell<R: Record, T: TableLike>(mut table: T, record: &R) -> T {
    let blank = R::blank();
    for key in R::KEYS.iter().filter(|key| !(key.same)(&blank, record) || Some(key.name) == R::REQUIRED) {
        table.insert(key.name, (key.spell)(record));
    }
    table
}

/// Rewrites only the keys that differ, so the rest keep their spelling, and a preset stays a preset.
pub fn update<R: Record>(item: &mut Item, old: &R, new: &R) {
    for key in R::KEYS.iter().filter(|key| !(key.same)(old, new)) {
        let present = item.as_table_like_mut().and_then(|table| table.get_mut(key.name));
        match (present, (key.spell)(new)) {
            (Some(_), Item::None) => comments::remove(item, key.name),
            (Some(value), _) => (key.update)(value, old, new),
            (None, value) => comments::insert(item, key.name, value),
        }
    }
}

/// How many keys differ.
pub fn differences<R: Record>(old: &R, new: &R) -> usize {
    R::KEYS.iter().filter(|key| !(key.same)(old, new)).count()
}
