//! The forms of plain values: numbers, vectors, colours, names and switches.

use std::{marker::PhantomData, path::PathBuf};

use glam::Vec3;
use toml_edit::{Array, Item, Value, value};

use super::form::{Form, expected};
use crate::scene::{
    ENVIRONMENTS, NameOrIndex, Named, SHAPES, Target,
    fault::{Checked, Fault, Place},
};

/// Reads each element of a list, in either of TOML's two ways to write one.
pub fn read_each<T>(list: &Item, read: fn(&Item) -> Checked<T>) -> Checked<Vec<T>> {
    (0..).map_while(|index: usize| Some(read(list.get(index)?).at(index))).collect()
}

pub fn list(items: impl IntoIterator<Item = Item>) -> Item {
    value(Array::from_iter(items.into_iter().filter_map(|item| item.into_value().ok())))
}

/// A float or an integer.
pub struct Number;

impl Form<f32> for Number {
    fn read(item: &Item) -> Checked<f32> {
        let number = item.as_float().or(item.as_integer().map(|integer| integer as f64));
        number.map(|number| number as f32).ok_or_else(|| expected("a number", item))
    }

    fn spell(&number: &f32) -> Item {
        if number.fract() == 0.0 && number.abs() < 1e7 {
            return value(number as i64);
        }
        // The shortest digits can miss by one bit, because they are read back through an f64.
        let short = format!("{number:?}").parse::<Value>().map(value).ok();
        short.filter(|item| Self::read(item).ok() == Some(number)).unwrap_or_else(|| value(f64::from(number)))
    }

    fn check(number: &f32) -> Checked {
        match number {
            number if number.is_nan() => Err(Fault::new("must be a finite number, not NaN")),
            number if number.is_infinite() => Err(Fault::new("must be a finite number, within ±3.4e38")),
            _ => Ok(()),
        }
    }
}

/// Defines the form of a number that must meet a condition.
macro_rules! bounded {
    ($name:ident, $holds:expr, $cause:literal) => {
        #[doc = concat!("A number that ", $cause, ".")]
        pub struct $name;

        impl Form<f32> for $name {
            fn read(item: &Item) -> Checked<f32> {
                Number::read(item)
            }

            fn spell(number: &f32) -> Item {
                Number::spell(number)
            }

            fn check(number: &f32) -> Checked {
                Number::check(number)?;
                if $holds(*number) { Ok(()) } else { Err(Fault::new($cause)) }
            }
        }
    };
}

bounded!(Positive, |number| number > 0.0, "must be greater than 0");
bounded!(NotNegative, |number| number >= 0.0, "must not be negative");
bounded!(Fraction, |number| (0.0..=1.0).contains(&number), "must be from 0 to 1");

/// A whole number that is not negative.
pub struct Count;

impl Form<u32> for Count {
    fn read(item: &Item) -> Checked<u32> {
        let whole = item.as_float().filter(|number| number.fract() == 0.0).map(|number| number as i64);
        match item.as_integer().or(whole) {
            // A count this large is past every limit, and the limit gives the better message.
            Some(count @ 0..) => Ok(count.try_into().unwrap_or(u32::MAX)),
            _ => Err(expected("a whole number from 1 up", item)),
        }
    }

    fn spell(&count: &u32) -> Item {
        value(i64::from(count))
    }
}

/// A list of exactly `N` numbers.
pub struct Fixed<F, const N: usize>(PhantomData<F>);

/// Names the type that a form of single numbers reads.
pub trait Scalar: Form<Self::Element> {
    type Element;
}

impl Scalar for Number {
    type Element = f32;
}

impl Scalar for Count {
    type Element = u32;
}

impl<F: Scalar, T, const N: usize> Form<T> for Fixed<F, N>
where
    T: Copy + From<[F::Element; N]> + Into<[F::Element; N]>,
{
    fn read(item: &Item) -> Checked<T> {
        let numbers = <[F::Element; N]>::try_from(read_each(item, F::read)?);
        numbers.map(T::from).map_err(|_| expected(&format!("a list of {N} numbers"), item))
    }

    fn spell(&numbers: &T) -> Item {
        list(numbers.into().iter().map(F::spell))
    }

    fn check(&numbers: &T) -> Checked {
        numbers.into().iter().try_for_each(F::check)
    }
}

/// A colour or a scale: `N` numbers, or one that stands for them all.
pub struct OneOrEach<const N: usize>;

impl<T: Copy + From<[f32; N]> + Into<[f32; N]>, const N: usize> Form<T> for OneOrEach<N> {
    fn read(item: &Item) -> Checked<T> {
        if item.as_array().is_some_and(|list| list.len() == N) {
            return Fixed::<Number, N>::read(item);
        }
        let number = Number::read(item).map_err(|_| expected(&format!("one number or a list of {N}"), item))?;
        Ok([number; N].into())
    }

    fn spell(numbers: &T) -> Item {
        let each: [f32; N] = (*numbers).into();
        if each == [each[0]; N] { Number::spell(&each[0]) } else { Fixed::<Number, N>::spell(numbers) }
    }

    fn check(numbers: &T) -> Checked {
        Fixed::<Number, N>::check(numbers)
    }
}

/// Any number of colours.
pub struct Colors;

impl Form<Vec<Vec3>> for Colors {
    fn read(item: &Item) -> Checked<Vec<Vec3>> {
        if item.is_array() { read_each(item, OneOrEach::<3>::read) } else { Err(expected("a list of colours", item)) }
    }

    fn spell(colors: &Vec<Vec3>) -> Item {
        list(colors.iter().map(Fixed::<Number, 3>::spell))
    }

    fn check(colors: &Vec<Vec3>) -> Checked {
        colors.iter().enumerate().try_for_each(|(index, color)| OneOrEach::<3>::check(color).at(index))
    }
}

/// `true` or `false`.
pub struct Flag;

impl Form<bool> for Flag {
    fn read(item: &Item) -> Checked<bool> {
        item.as_bool().ok_or_else(|| expected("true or false", item))
    }

    fn spell(&flag: &bool) -> Item {
        value(flag)
    }
}

/// A name or a path, in quotes.
pub struct Text;

fn text(item: &Item) -> Checked<&str> {
    item.as_str().ok_or_else(|| expected("text in quotes", item))
}

impl Form<String> for Text {
    fn read(item: &Item) -> Checked<String> {
        text(item).map(String::from)
    }

    fn spell(text: &String) -> Item {
        value(text)
    }
}

impl Form<PathBuf> for Text {
    fn read(item: &Item) -> Checked<PathBuf> {
        text(item).map(PathBuf::from)
    }

    fn spell(path: &PathBuf) -> Item {
        value(&*path.to_string_lossy())
    }

    fn check(path: &PathBuf) -> Checked {
        if path.as_os_str().is_empty() { Err(Fault::new("must not be empty")) } else { Ok(()) }
    }
}

/// A built-in shape's or environment's name, in any letter case, or a path.
pub struct NameOrPath;

impl Form<String> for NameOrPath {
    fn read(item: &Item) -> Checked<String> {
        let written = text(item)?;
        Ok(SHAPES
            .into_iter()
            .chain(ENVIRONMENTS)
            .find(|name| name.eq_ignore_ascii_case(written))
            .unwrap_or(written)
            .to_owned())
    }

    fn spell(name: &String) -> Item {
        value(name)
    }
}

/// A name in quotes, or an index from 0.
pub struct TextOrIndex;

impl Form<NameOrIndex> for TextOrIndex {
    fn read(item: &Item) -> Checked<NameOrIndex> {
        match item.as_str() {
            Some(name) => Ok(NameOrIndex::Name(name.to_owned())),
            None => Count::read(item)
                .map(NameOrIndex::Index)
                .map_err(|_| expected("a name in quotes, or a whole number from 0 up", item)),
        }
    }

    fn spell(choice: &NameOrIndex) -> Item {
        match choice {
            NameOrIndex::Name(name) => value(name),
            NameOrIndex::Index(index) => Count::spell(index),
        }
    }
}

/// A point, or an object's name.
pub struct PointOrName;

impl Form<Target> for PointOrName {
    fn read(item: &Item) -> Checked<Target> {
        match item.as_str() {
            Some(name) => Ok(Target::Object(name.to_owned())),
            None if item.is_array() => Fixed::<Number, 3>::read(item).map(Target::Point),
            None => Err(expected("an object's name in quotes, or a list of 3 numbers", item)),
        }
    }

    fn spell(target: &Target) -> Item {
        match target {
            Target::Point(point) => Fixed::<Number, 3>::spell(point),
            Target::Object(name) => value(name),
        }
    }

    fn check(target: &Target) -> Checked {
        if let Target::Point(point) = target { Fixed::<Number, 3>::check(point) } else { Ok(()) }
    }
}

/// One of an enum's names.
pub struct Choice;

impl<T: Named> Form<T> for Choice {
    fn read(item: &Item) -> Checked<T> {
        let name = text(item)?;
        T::from_name(name).ok_or_else(|| Fault::unknown(name, "known", T::ALL.iter().map(|value| value.name())))
    }

    fn spell(choice: &T) -> Item {
        value(choice.name())
    }
}

/// `"camera"`, or left out.
pub struct Attach;

impl Form<bool> for Attach {
    fn read(item: &Item) -> Checked<bool> {
        match text(item)? {
            word if word.eq_ignore_ascii_case("camera") => Ok(true),
            other => Err(Fault::unknown(other, "something to attach to", ["camera"])),
        }
    }

    fn spell(&attached: &bool) -> Item {
        if attached { value("camera") } else { Item::None }
    }
}

/// A key that has no default, and means something else when it is left out.
pub struct Optional<F>(PhantomData<F>);

impl<T, F: Form<T>> Form<Option<T>> for Optional<F> {
    fn read(item: &Item) -> Checked<Option<T>> {
        F::read(item).map(Some)
    }

    fn spell(value: &Option<T>) -> Item {
        value.as_ref().map_or(Item::None, F::spell)
    }

    fn check(value: &Option<T>) -> Checked {
        value.as_ref().map_or(Ok(()), F::check)
    }

    fn update(item: &mut Item, old: &Option<T>, new: &Option<T>) {
        match (old, new) {
            (Some(old), Some(new)) => F::update(item, old, new),
            _ => *item = Self::spell(new),
        }
    }
}
