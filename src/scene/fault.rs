//! Something wrong in a scene, and the keys that lead to it.
//!
//! The keys name the place in a scene that was built in code, and find the line in one from a file.

use std::fmt;

use super::suggest::{excerpt, hint};
use crate::Error;

pub type Checked<T = ()> = Result<T, Fault>;

#[derive(Debug)]
pub struct Fault {
    /// From the top of the scene downward.
    pub path: Vec<Step>,
    /// Follows the key's name to make a sentence, as "must not be zero" does.
    pub cause: String,
}

#[derive(Debug)]
pub enum Step {
    Key(String),
    Index(usize),
}

impl Fault {
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { path: Vec::new(), cause: cause.to_string() }
    }

    /// `name` is none of `choices`. `kind` says what they are, as in "a material".
    pub fn unknown<'a>(name: &str, kind: &str, choices: impl IntoIterator<Item = &'a str>) -> Self {
        Self::new(format_args!("is \"{}\", which is not {kind}{}", excerpt(name), hint(name, choices)))
    }
}

/// A fault of `key`, unless `holds`.
pub fn require(holds: bool, key: &str, cause: impl fmt::Display) -> Checked {
    if holds { Ok(()) } else { Err(Fault::new(cause)).under(key) }
}

/// Adds a step to a fault's path as it is handed upward.
pub trait Place {
    fn under(self, key: &str) -> Self;
    fn at(self, index: usize) -> Self;
}

impl<T> Place for Checked<T> {
    fn under(mut self, key: &str) -> Self {
        if let Err(fault) = &mut self {
            fault.path.insert(0, Step::Key(key.to_owned()));
        }
        self
    }

    fn at(mut self, index: usize) -> Self {
        if let Err(fault) = &mut self {
            fault.path.insert(0, Step::Index(index));
        }
        self
    }
}

/// Reads like "light 3: `orbit.axis` must not be zero". Items count from 1, as the number keys do.
impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (item, steps) = match self.path.as_slice() {
            [Step::Key(list), Step::Index(index), rest @ ..] => {
                (Some(format!("{} {}", list.trim_end_matches('s'), index + 1)), rest)
            }
            [Step::Key(table), Step::Key(name), rest @ ..] if table == "materials" => {
                (Some(format!("material \"{}\"", excerpt(name))), rest)
            }
            steps => (None, steps),
        };
        let keys = steps.iter().filter_map(|step| match step {
            Step::Key(key) => Some(excerpt(key)),
            Step::Index(_) => None,
        });
        let (key, cause) = (keys.collect::<Vec<_>>().join("."), &self.cause);
        match item {
            Some(item) if steps.is_empty() => write!(formatter, "{item} {cause}"),
            Some(item) => write!(formatter, "{item}: `{key}` {cause}"),
            None => write!(formatter, "`{key}` {cause}"),
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::new(fault)
    }
}
