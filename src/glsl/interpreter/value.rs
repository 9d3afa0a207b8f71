//! A value with its type, as text for a person and as JSON.

use std::{
    fmt::{self, Display},
    sync::Arc,
};

use serde::{Serialize, Serializer};

use super::types::{Scalar, Shape, Type};

#[derive(Clone, Debug)]
pub struct Value {
    of_type: Arc<Type>,
    pub numbers: Vec<f64>,
}

impl Value {
    pub fn new(of_type: &Arc<Type>, numbers: &[f64]) -> Self {
        assert_eq!(of_type.size, numbers.len());
        Self { of_type: of_type.clone(), numbers: numbers.to_vec() }
    }

    /// The items of a list, or the members of a struct.
    fn parts(&self) -> impl Iterator<Item = Self> {
        let parts = (0..).map_while(|index| self.of_type.part(index));
        parts.map(|(offset, of_type)| Self::new(&of_type, &self.numbers[offset..][..of_type.size]))
    }

    /// A label and a text for the value. A matrix or an array gets one row for each of its columns or items.
    pub fn in_short_rows(&self, label: &str) -> Vec<(String, String)> {
        match &self.of_type.shape {
            Shape::List { item, .. } if item.size > 1 => {
                self.parts().enumerate().map(|(index, part)| (format!("{label}[{index}]"), part.to_string())).collect()
            }
            _ => vec![(label.to_owned(), self.to_string())],
        }
    }

    /// A struct's members, with their names.
    pub fn members(&self) -> Vec<(String, Self)> {
        let Shape::Struct(members) = &self.of_type.shape else { return Vec::new() };
        members.iter().map(|(name, _)| name.clone()).zip(self.parts()).collect()
    }
}

/// The formatter's precision is the number of decimals, which is 3 if it is not given.
impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = out.precision().unwrap_or(3);
        match (&self.of_type.shape, self.numbers.as_slice()) {
            (Shape::Scalar(_), [number]) if number.is_nan() => write!(out, "undefined"),
            (Shape::Scalar(Scalar::Bool), [number]) => write!(out, "{}", *number != 0.0),
            (Shape::Scalar(Scalar::Float), [number]) if number.abs() >= 1e6 => write!(out, "{number:.decimals$e}"),
            (Shape::Scalar(Scalar::Float), [number]) => {
                let digits = format!("{:.decimals$}", number.abs());
                let is_negative = *number < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit));
                write!(out, "{}{digits}", if is_negative { "-" } else { "" })
            }
            (Shape::Scalar(_), [number]) => write!(out, "{number}"),
            (Shape::Struct(_), _) => {
                let members = self.members().into_iter().map(|(name, member)| format!("{name} {member:.decimals$}"));
                write!(out, "{{ {} }}", Vec::from_iter(members).join(", "))
            }
            _ => write!(out, "({})", Vec::from_iter(self.parts().map(|item| format!("{item:.decimals$}"))).join(", ")),
        }
    }
}

/// JSON writes an undefined or an infinite number as `null`.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (&self.of_type.shape, self.numbers.as_slice()) {
            (Shape::Scalar(_), [number]) if number.is_nan() => serializer.serialize_none(),
            (Shape::Scalar(Scalar::Bool), [number]) => serializer.serialize_bool(*number != 0.0),
            (Shape::Scalar(Scalar::Float), [number]) => serializer.serialize_f32(*number as f32),
            (Shape::Scalar(_), [number]) => serializer.serialize_i64(*number as i64),
            (Shape::Struct(_), _) => serializer.collect_map(self.members()),
            _ => serializer.collect_seq(self.parts()),
        }
    }
}
