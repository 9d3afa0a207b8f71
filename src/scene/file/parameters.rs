//! The form of `parameters = { sigma = 40 }`. Its keys are not known until the `.brdf` file has been read.

use std::collections::BTreeMap;

use toml_edit::{InlineTable, Item, value};

use super::{
    comments,
    form::{Form, expected},
    values::{Fixed, Number},
};
use crate::scene::{
    Parameter,
    fault::{Checked, Place},
};

type Color = Fixed<Number, 3>;
type Values = BTreeMap<String, Parameter>;

pub struct Parameters;

impl Form<Values> for Parameters {
    fn read(item: &Item) -> Checked<Values> {
        let table = item.as_table_like().ok_or_else(|| expected("a table such as { sigma = 40 }", item))?;
        table.iter().map(|(name, item)| Ok((name.to_owned(), read_one(item).under(name)?))).collect()
    }

    fn spell(values: &Values) -> Item {
        let entries = values.iter().filter_map(|(name, &one)| Some((name, spell_one(one).into_value().ok()?)));
        value(InlineTable::from_iter(entries))
    }

    fn check(values: &Values) -> Checked {
        values.iter().try_for_each(|(name, one)| match one {
            Parameter::Number(number) => Number::check(number).under(name),
            Parameter::Color(color) => Color::check(color).under(name),
            Parameter::Flag(_) => Ok(()),
        })
    }

    fn update(item: &mut Item, old: &Values, new: &Values) {
        for name in old.keys().filter(|name| !new.contains_key(*name)) {
            comments::remove(item, name);
        }
        for (name, &one) in new.iter().filter(|(name, one)| old.get(*name) != Some(one)) {
            match item.as_table_like_mut().and_then(|table| table.get_mut(name)) {
                Some(present) => comments::replace(present, spell_one(one)),
                None => comments::insert(item, name, spell_one(one)),
            }
        }
    }
}

fn read_one(item: &Item) -> Checked<Parameter> {
    match item.as_bool() {
        Some(flag) => Ok(Parameter::Flag(flag)),
        None if item.is_array() => Color::read(item).map(Parameter::Color),
        None => {
            Number::read(item).map(Parameter::Number).map_err(|_| expected("a number, a colour, true or false", item))
        }
    }
}

fn spell_one(one: Parameter) -> Item {
    match one {
        Parameter::Number(number) => Number::spell(&number),
        Parameter::Flag(flag) => value(flag),
        Parameter::Color(color) => Color::spell(&color),
    }
}
