//! The forms of tables and of lists of them. Each reads any of TOML's spellings, and writes the usual one.

use std::{collections::BTreeMap, mem};

use toml_edit::{ArrayOfTables, InlineTable, Item, Table, value};

use super::{
    align, comments,
    form::{Form, expected},
    record::{self, Record},
    values::{Text, read_each},
};
use crate::scene::{
    Map,
    fault::{Checked, Place},
};

/// `[camera]`, or with `INLINE`, `spin = { speed = 20 }`.
pub struct Nested<const INLINE: bool>;
pub type Section = Nested<false>;
pub type Inline = Nested<true>;

impl<R: Record, const INLINE: bool> Form<R> for Nested<INLINE> {
    fn read(item: &Item) -> Checked<R> {
        record::read(item)
    }

    fn spell(record: &R) -> Item {
        if INLINE { value(record::spell(InlineTable::new(), record)) } else { Item::Table(section(record)) }
    }

    fn check(record: &R) -> Checked {
        record::check(record)
    }

    fn update(item: &mut Item, old: &R, new: &R) {
        record::update(item, old, new);
    }
}

fn section<R: Record>(record: &R) -> Table {
    record::spell(Table::new(), record)
}

/// A path, or `{ file, scale, offset, clamp, filter }`.
pub struct Image;

impl Form<Map> for Image {
    fn read(item: &Item) -> Checked<Map> {
        match item.as_str() {
            Some(file) => Ok(Map::new(file)),
            None if item.is_table_like() => record::read(item),
            None => Err(expected("a path in quotes, or a table with `file`", item)),
        }
    }

    fn spell(map: &Map) -> Item {
        if *map == Map::new(&map.file) { Text::spell(&map.file) } else { Inline::spell(map) }
    }

    fn check(map: &Map) -> Checked {
        record::check(map)
    }

    fn update(item: &mut Item, old: &Map, new: &Map) {
        if item.is_table_like() { record::update(item, old, new) } else { comments::replace(item, Self::spell(new)) }
    }
}

/// `[materials.NAME]`, for each name.
pub struct SectionsByName;

impl<R: Record> Form<BTreeMap<String, R>> for SectionsByName {
    fn read(item: &Item) -> Checked<BTreeMap<String, R>> {
        let table = item.as_table_like().ok_or_else(|| expected("tables such as [materials.NAME]", item))?;
        table.iter().map(|(name, item)| Ok((name.to_owned(), record::read(item).under(name)?))).collect()
    }

    fn spell(records: &BTreeMap<String, R>) -> Item {
        let mut table: Table = records.iter().map(|(name, record)| (name, Section::spell(record))).collect();
        table.set_implicit(true);
        Item::Table(table)
    }

    fn check(records: &BTreeMap<String, R>) -> Checked {
        records.iter().try_for_each(|(name, record)| record::check(record).under(name))
    }

    fn update(item: &mut Item, old: &BTreeMap<String, R>, new: &BTreeMap<String, R>) {
        let Some(table) = item.as_table_like_mut() else { return };
        for name in old.keys().filter(|name| !new.contains_key(*name)) {
            table.remove(name);
        }
        for (name, record) in new {
            match (table.get_mut(name), old.get(name)) {
                (Some(item), Some(old)) => record::update(item, old, record),
                _ => drop(table.insert(name, Section::spell(record))),
            }
        }
    }
}

/// `[[lights]]`, for each light.
pub struct SectionList;

impl<R: Record> Form<Vec<R>> for SectionList {
    fn read(item: &Item) -> Checked<Vec<R>> {
        if item.is_array_of_tables() || item.is_array() {
            read_each(item, record::read)
        } else {
            Err(expected("a list of tables, each under a header in double brackets", item))
        }
    }

    fn spell(records: &Vec<R>) -> Item {
        Item::ArrayOfTables(records.iter().map(section).collect())
    }

    fn check(records: &Vec<R>) -> Checked {
        records.iter().enumerate().try_for_each(|(index, record)| record::check(record).at(index))
    }

    fn update(list: &mut Item, old: &Vec<R>, new: &Vec<R>) {
        // If the first table has a line of its own, so does each new one.
        let first_prefix =
            list.get(0).and_then(|first| first.as_value()?.decor().prefix()?.as_str()).unwrap_or_default();
        let new_line = first_prefix.rfind('\n').map(|start| first_prefix[start..].to_owned());
        let items = new.iter().zip(align::origins(old, new)).map(|(record, origin)| {
            let Some(index) = origin else { return Section::spell(record) };
            let mut item = mem::take(&mut list[index]);
            record::update(&mut item, &old[index], record);
            item
        });
        let items = items.collect::<Vec<_>>().into_iter();
        if let Some(array) = list.as_array_mut() {
            array.clear();
            for mut table in items.filter_map(|item| item.into_value().ok()) {
                if let Some(new_line) = new_line.as_ref().filter(|_| table.decor().prefix().is_none()) {
                    table.decor_mut().set_prefix(new_line);
                }
                array.push_formatted(table);
            }
        } else {
            let mut tables: ArrayOfTables = items.filter_map(|item| item.into_table().ok()).collect();
            // A new table is written after the one before it, so a new first one needs a place of its own.
            let place = tables.iter().find_map(Table::position);
            tables.iter_mut().take(1).for_each(|first| first.set_position(place));
            *list = Item::ArrayOfTables(tables);
        }
    }
}
