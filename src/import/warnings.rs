//! What an import worked around, told once for each cause however many lines share it.

use std::{collections::HashSet, fmt::Display, path::Path};

use crate::text;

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
        if self.causes.insert(message.to_owned()) {
            self.messages.push(text::escaped(format_args!("{}: {message}", file.display())));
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
