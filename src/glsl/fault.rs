//! What can be wrong with a user's GLSL.

use std::{
    fmt::Display,
    path::{Path, PathBuf},
};

use crate::{Error, text};

/// Something wrong in a user's GLSL.
#[derive(Clone, Debug)]
pub struct Fault {
    pub path: PathBuf,
    /// It counts from 1. It is `None` if the fault is in no one line of the file.
    pub line: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn new(path: &Path, line: Option<usize>, cause: impl Display) -> Self {
        Self { path: path.to_owned(), line, cause: text::escaped(cause) }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault.line {
            Some(line) => Self::at_line(&fault.path, line, fault.cause),
            None => Self::in_file(&fault.path, fault.cause),
        }
    }
}

/// Why there is no program.
#[derive(Debug)]
pub enum Refusal {
    Faulty(Fault),
    /// The compiler took too much time or memory.
    TooHeavy(Fault),
    /// The compiler could not be run.
    Failed(Error),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::Faulty(fault)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Faulty(fault) | Refusal::TooHeavy(fault) => fault.into(),
            Refusal::Failed(error) => error,
        }
    }
}
