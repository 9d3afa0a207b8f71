//! The arguments of a map statement: a file name, with options before or after it.

use std::{iter, path::Path};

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

/// The most ways to read one statement that are tried against the disk.
const MAX_NAMES: usize = 16;

/// The map with the path of the image that was found `beside` these files.
pub fn resolve(rest: &str, beside: &[&Path], locator: &mut Locator, warn: impl FnOnce(&str)) -> Option<MapStatement> {
    for reading in readings(rest) {
        let (phrases, mut statement) = parse(reading);
        let mut names = phrases.iter().flat_map(|phrase| possible_names(phrase)).take(MAX_NAMES);
        let Some(file) = names.find_map(|name| locator.image(name, beside)) else { continue };
        let path = file.to_string_lossy().to_lowercase();
        let mut unknown =
            phrases.iter().flat_map(|phrase| phrase.split_ascii_whitespace()).filter(|word| looks_like_option(word));
        // A word of the file's own name is no option, whatever the extension that was found.
        if let Some(option) =
            unknown.find(|word| !path.contains(word.to_lowercase().split(['.', '/', '\\']).next().unwrap_or_default()))
        {
            warn(&format!("the unknown map option {} is ignored", quoted(option)));
        }
        statement.map.file = file;
        return Some(statement);
    }
    let (phrases, _) = parse(readings(rest).next().unwrap_or(rest));
    warn(&format!("cannot find the image {}; the map is left out", quoted(&phrases.join(" "))));
    None
}

/// The known options, and the runs of words between them.
fn parse(mut text: &str) -> (Vec<&str>, MapStatement) {
    let mut statement = MapStatement { map: Map::new(""), bump_strength: 1.0 };
    let mut phrases = Vec::new();
    while !text.is_empty() {
        let (word, rest) = first_word(text);
        if let Some(most) = max_arguments(word) {
            let option = word.to_ascii_lowercase();
            let arguments;
            (arguments, text) = take_arguments(&option, most, rest, phrases.is_empty());
            statement.apply(&option, &arguments);
        } else {
            let words;
            (words, text) = split_before(text, |word| max_arguments(word).is_some());
            phrases.push(words);
        }
    }
    (phrases, statement)
}

/// Returns the phrase itself, and the parts of it that remain without unknown options. There are several, because the
/// number of arguments of an unknown option is not known.
fn possible_names(phrase: &str) -> impl Iterator<Item = &str> {
    let (before, options) = split_before(phrase, looks_like_option);
    let tails = iter::successors(Some(options), |tail| (!tail.is_empty()).then(|| first_word(tail).1));
    let between = tails.map(|tail| split_before(tail, looks_like_option).0);
    iter::once(phrase).chain((before != phrase).then_some(before)).chain(between).filter(|name| !name.is_empty())
}

fn looks_like_option(word: &str) -> bool {
    word.starts_with('-') && word.trim_start_matches('-').starts_with(|letter: char| letter.is_ascii_alphabetic())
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

/// The words before the first that `is_option`, with their spaces as written, and the rest.
fn split_before(text: &str, is_option: fn(&str) -> bool) -> (&str, &str) {
    let mut rest = text;
    while !rest.is_empty() && !is_option(first_word(rest).0) {
        rest = first_word(rest).1;
    }
    (text[..text.len() - rest.len()].trim_ascii_end(), rest)
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(|letter: char| letter.is_ascii_whitespace()).unwrap_or((text, ""));
    (word, rest.trim_ascii_start())
}
