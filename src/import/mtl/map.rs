//! The arguments of a map statement: a file name, with options before or after it.

use std::path::Path;

use glam::Vec2;

use crate::{
    import::{
        locate::Locator,
        statements::{finite_number, readings},
        warnings::quoted,
    },
    scene::Map,
};

pub struct MapStatement {
    pub map: Map,
    /// The `-bm` option.
    pub bump_strength: f32,
}

/// The map with the path of the image that was found `beside` these files, or else a warning.
pub fn resolve(rest: &str, beside: &[&Path], locator: &mut Locator) -> Result<MapStatement, String> {
    for reading in readings(rest) {
        let (name, mut statement) = parse(reading);
        if !name.is_empty()
            && let Some(file) = locator.image(name, beside)
        {
            statement.map.file = file;
            return Ok(statement);
        }
    }
    let (name, _) = parse(readings(rest).next().unwrap_or(rest));
    Err(format!("cannot find the image {}; the map is left out", quoted(name)))
}

fn parse(mut text: &str) -> (&str, MapStatement) {
    let mut statement = MapStatement { map: Map::new(""), bump_strength: 1.0 };
    let mut name = "";
    while !text.is_empty() {
        let (word, rest) = first_word(text);
        if let Some(most) = max_arguments(word) {
            let option = word.to_ascii_lowercase();
            let arguments;
            (arguments, text) = take_arguments(&option, most, rest, name.is_empty());
            statement.apply(&option, &arguments);
        } else {
            let words;
            (words, text) = split_at_option(text);
            name = if name.is_empty() { words } else { name };
        }
    }
    (name, statement)
}

impl MapStatement {
    fn apply(&mut self, option: &str, arguments: &[&str]) {
        let number = |index: usize, default| arguments.get(index).copied().and_then(finite_number).unwrap_or(default);
        match option {
            "-s" => self.map.scale = Vec2::new(number(0, 1.0), number(1, 1.0)),
            "-o" => self.map.offset = Vec2::new(number(0, 0.0), number(1, 0.0)),
            "-bm" => self.bump_strength = number(0, 1.0),
            "-clamp" => {
                self.map.clamp = !arguments.iter().any(|word| word.eq_ignore_ascii_case("off") || *word == "0");
            }
            _ => {}
        }
    }
}

/// How many arguments `word` can take, if it is an option.
fn max_arguments(word: &str) -> Option<usize> {
    match word.strip_prefix('-')?.to_ascii_lowercase().as_str() {
        "s" | "o" | "t" => Some(3),
        "mm" => Some(2),
        "bm" | "clamp" | "blendu" | "blendv" | "cc" | "boost" | "texres" | "imfchan" | "type" | "colorspace" => Some(1),
        _ => None,
    }
}

/// Arguments may be left out, so they end at the first word that cannot be one or must be the name.
fn take_arguments<'a>(option: &str, most: usize, mut text: &'a str, needs_name: bool) -> (Vec<&'a str>, &'a str) {
    let mut arguments = Vec::new();
    while arguments.len() < most {
        let (word, rest) = first_word(text);
        let fits = match option {
            "-imfchan" | "-type" | "-colorspace" => true,
            "-clamp" | "-blendu" | "-blendv" | "-cc" => {
                ["on", "off", "1", "0"].iter().any(|switch| word.eq_ignore_ascii_case(switch))
            }
            _ => finite_number(word).is_some(),
        };
        if !fits || (needs_name && rest.is_empty()) {
            break;
        }
        arguments.push(word);
        text = rest;
    }
    (arguments, text)
}

/// The words before the next option, with their spaces as written, and the rest.
fn split_at_option(text: &str) -> (&str, &str) {
    let mut rest = text;
    while !rest.is_empty() && max_arguments(first_word(rest).0).is_none() {
        rest = first_word(rest).1;
    }
    (text[..text.len() - rest.len()].trim_ascii_end(), rest)
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(|letter: char| letter.is_ascii_whitespace()).unwrap_or((text, ""));
    (word, rest.trim_ascii_start())
}
