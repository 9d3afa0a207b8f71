//! How a scene names a clip or a node of a glTF file.

use std::fmt;

use crate::scene::suggest::{excerpt, hint};

/// One of a glTF file's clips or nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NameOrIndex {
    /// The first that has this name. If none has it, and it is a number, it is taken as an index.
    Name(String),
    /// Counted from 0, as in the file.
    Index(u32),
}

impl NameOrIndex {
    /// The item at `index`, by its name if that finds it again.
    pub(crate) fn of(index: usize, names: &[Option<String>]) -> Self {
        let by_name = names[index].clone().map(Self::Name);
        by_name.filter(|name| name.find(names) == Some(index)).unwrap_or(Self::Index(index as u32))
    }

    /// Its place among the items that have these names.
    pub(crate) fn find(&self, names: &[Option<String>]) -> Option<usize> {
        let index = match self {
            Self::Index(index) => *index as usize,
            Self::Name(name) => names.iter().position(|own| own.as_ref() == Some(name)).or(name.parse().ok())?,
        };
        (index < names.len()).then_some(index)
    }

    /// Like `find`. The error follows the file's name in a sentence. `kind` is "clip" or "node".
    pub(crate) fn require(&self, kind: &str, names: &[Option<String>]) -> Result<usize, String> {
        self.find(names).ok_or_else(|| {
            let advice = hint(&self.to_string(), names.iter().flatten().map(String::as_str));
            match names.len() {
                0 => format!("has no {kind}s"),
                _ if matches!(self, Self::Name(_)) && !advice.is_empty() => format!("has no {kind} `{self}`{advice}"),
                count => format!("has no {kind} `{self}`; it has {count}, counted from 0"),
            }
        })
    }
}

impl fmt::Display for NameOrIndex {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => out.write_str(&excerpt(name)),
            Self::Index(index) => write!(out, "{index}"),
        }
    }
}
