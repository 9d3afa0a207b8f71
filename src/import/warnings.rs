//! What an import worked around, told once for each cause however many lines share it.

use std::{collections::HashSet, fmt::Display, path::Path};

use crate::text;

pub const NOT_FINITE: &str = "triangles with a corner that is not finite are left out";

#[derive(Default)]
pub struct Warnings {
    causes: HashSet<String>,
    pub messages: Vec<String>,
}

impl Warnings {
    /// Warns at the first line that has this `message`.
    pub fn add(&mut self, file: &Path, line: usize, message: &str) {
        self.add_example(message, file, line, message);
    }

    /// Warns once, of a file that has no lines.
    pub fn add_for_file(&mut self, file: &Path, message: &str) {
        self.add_message(format!("{}: {message}", file.display()));
    }

    /// Warns once, with a message that names its file already.
    pub fn add_message(&mut self, message: String) {
        if self.causes.insert(message.clone()) {
            self.messages.push(text::escaped(message));
        }
    }

    pub fn add_all_for_file(&mut self, file: &Path, messages: Vec<String>) {
        for message in messages {
            self.add_for_file(file, &message);
        }
    }

    pub fn log(&self) {
        for message in &self.messages {
            log::warn!("{message}");
        }
    }

    /// Warns at the first line that has this `cause`, with a message that may quote that line.
    pub fn add_example(&mut self, cause: &str, file: &Path, line: usize, message: impl Display) {
        if !self.causes.contains(cause) {
            self.causes.insert(cause.to_owned());
            self.messages.push(text::escaped(format_args!("{}:{line}: {message}", file.display())));
        }
    }
}

/// Text from a file, made short enough for a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 100;
    let shown: String = text.chars().take(LONGEST).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
