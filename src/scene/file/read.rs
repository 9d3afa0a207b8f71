//! From text to a checked [`Scene`], or to an error that points at a line.

use std::{
    fmt::Display,
    path::{Path, PathBuf},
};

use toml_edit::{Document, Item, TomlError};

use super::record;
use crate::{
    Error, Result,
    scene::{Scene, fault::Step, suggest::excerpt, validate},
    text,
};

impl Scene {
    /// Reads the text of a scene file. Its paths start from the current directory, unless
    /// [`folder`](Self::folder) is set afterwards.
    ///
    /// ```
    /// let scene = tealight::Scene::from_toml("[[objects]]\nmesh = 'teapot'\nmaterial = 'gold'")?;
    /// assert_eq!(scene.objects[0].material.as_deref(), Some("gold"));
    /// # Ok::<(), tealight::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a valid scene. The message gives the line and cause.
    pub fn from_toml(text: &str) -> Result<Self> {
        parse(&text::decode(text.as_bytes()), None, PathBuf::new())
    }
}

/// `file` is only for messages.
pub fn parse(text: &str, file: Option<&Path>, folder: PathBuf) -> Result<Scene> {
    let error = |offset: usize, message: &dyn Display| {
        let line = text::line_at(text, offset);
        match file {
            Some(file) => Error::at_line(file, line, message),
            None => Error::new(format_args!("line {line}: {message}")),
        }
    };
    let document = Document::parse(text).map_err(|syntax| {
        let offset = syntax.span().map_or(0, |span| span.start).min(text.trim_end().len());
        error(offset, &explain(&syntax, text, offset))
    })?;
    let root = document.as_item();
    record::read(root)
        .and_then(|scene| validate::check(&scene).map(|()| Scene { folder, ..scene }))
        .map_err(|fault| error(locate(root, &fault.path), &fault))
}

/// The line of `text`, a valid scene file, that has the key at `path`.
pub fn line_of(text: &str, path: &[Step]) -> usize {
    Document::parse(text).map_or(1, |document| text::line_at(text, locate(document.as_item(), path)))
}

/// Quotes the line, since the TOML parser's own message does not name the key.
fn explain(syntax: &TomlError, text: &str, offset: usize) -> String {
    let start = text[..text.floor_char_boundary(offset)].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default().trim();
    let advice = match line {
        _ if line.contains('\\') => "; write a path with / between its folders",
        _ if line.contains(['“', '”', '‘', '’']) => "; TOML's quotes are the straight kind",
        _ => "",
    };
    format!("not valid TOML at `{}`: {}{advice}", excerpt(line), syntax.message())
}

/// Where the last item on `path` that the file has begins.
fn locate(root: &Item, path: &[Step]) -> usize {
    let (mut item, mut offset) = (root, 0);
    for step in path {
        let (child, key) = match step {
            Step::Key(name) => (item.get(name), item.as_table_like().and_then(|table| table.key(name))),
            Step::Index(index) => (item.get(index), None),
        };
        let Some(child) = child else { break };
        offset = key.and_then(|key| key.span()).or(child.span()).map_or(offset, |span| span.start);
        item = child;
    }
    offset
}
