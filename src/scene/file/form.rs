//! How a value is read from the file and written to it.

use toml_edit::{Item, Value};

use super::comments;
use crate::scene::{
    fault::{Checked, Fault},
    suggest::excerpt,
};

/// One way to write a `T` in the file. A type may have several: a colour can be one number, a position cannot.
pub trait Form<T> {
    fn read(item: &Item) -> Checked<T>;

    /// [`Item::None`] if the value is written by leaving its key out.
    fn spell(value: &T) -> Item;

    /// Refuses what no key of this form can mean, such as NaN.
    fn check(_value: &T) -> Checked {
        Ok(())
    }

    /// Changes `item` from the value `old` to the value `new`, and disturbs as little of its text as possible.
    fn update(item: &mut Item, _old: &T, new: &T) {
        comments::replace(item, Self::spell(new));
    }
}

/// `found` is not of the kind that was `wanted`.
pub fn expected(wanted: &str, found: &Item) -> Fault {
    let found = match found {
        Item::Value(Value::String(text)) => format!("the text \"{}\"", excerpt(text.value())),
        Item::Value(Value::Integer(number)) => number.value().to_string(),
        Item::Value(Value::Float(number)) => format!("{:?}", number.value()),
        Item::Value(Value::Boolean(flag)) => flag.value().to_string(),
        Item::Value(Value::Datetime(_)) => "a date".to_owned(),
        Item::Value(Value::Array(list)) => format!("a list of {}", list.len()),
        Item::ArrayOfTables(_) => "a list of tables, as double brackets make".to_owned(),
        _ => "a table".to_owned(),
    };
    Fault::new(format_args!("must be {wanted}, not {found}"))
}
