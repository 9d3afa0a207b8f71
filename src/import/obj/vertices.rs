//! Rewrites `v`, `vt` and `vn` for tobj: every one complete, and ahead of all the faces.

use std::fmt::Write;

use super::{parser::Input, source::Source, survey::Survey};
use crate::{
    Error, Result,
    import::{
        statements::{Statement, number, statements},
        warnings::{Warnings, quoted},
    },
};

/// Marks a vertex that has no colour, in a file where others have one. White cannot be used for that, since it may be
/// written as 1 or as 255.
const NO_COLOR: &str = " NaN NaN NaN";

pub fn rewrite(source: Source, survey: &Survey, input: &mut Input, warnings: &mut Warnings) -> Result<()> {
    for statement in source.progress.track("reading vertices", survey.statements, statements(source.text)) {
        let fault = |message: String| Error::at_line(source.path, statement.line, message);
        let mut warn = |message| warnings.add(source.path, statement.line, message);
        let text = &mut input.text;
        let start = text.len();
        let finite = match &*statement.keyword() {
            "v" => position(&statement, survey, text).map(|()| true),
            "vt" => attribute(&statement, "vt", 1, 2, text),
            "vn" => attribute(&statement, "vn", 3, 3, text),
            _ => continue,
        };
        if !finite.map_err(fault)? {
            text.truncate(start);
            if statement.keyword() == "vn" {
                warn("a normal is not finite, so one is generated in its place");
                text.push_str("vn 0 0 0");
            } else {
                warn("a texture coordinate is not finite, so it is taken as 0");
                text.push_str("vt 0 0");
            }
        }
        input.end_line();
    }
    // Corners that have no `vt` or `vn` are given these, so that all faces have the same form.
    if survey.counts.uvs > 0 {
        input.line("vt 0 0");
    }
    if survey.counts.normals > 0 {
        input.line("vn 0 0 0");
    }
    Ok(())
}

fn position(statement: &Statement, survey: &Survey, text: &mut String) -> Result<(), String> {
    let mut words = statement.words();
    text.push('v');
    for origin in survey.origin.to_array() {
        let word = words.next().ok_or("`v` needs three coordinates")?;
        // If it is not finite, the faces that use it are left out later.
        copy_number(word, origin, text)?;
    }
    // A lone fourth number is a weight, which only curves use. A seventh is alpha.
    if let (Some(red), Some(green), Some(blue)) = (words.next(), words.next(), words.next()) {
        for word in [red, green, blue] {
            copy_number(word, 0.0, text)?;
        }
    } else if survey.has_colors {
        text.push_str(NO_COLOR);
    }
    Ok(())
}

/// Writes exactly `length` numbers, of which the first `required` must be there. True if all are finite.
fn attribute(
    statement: &Statement,
    keyword: &str,
    required: usize,
    length: usize,
    text: &mut String,
) -> Result<bool, String> {
    let mut words = statement.words();
    let mut finite = true;
    text.push_str(keyword);
    for index in 0..length {
        let word = words.next().or((index >= required).then_some("0"));
        let word = word.ok_or_else(|| format!("`{keyword}` has {index} of its {length} numbers"))?;
        finite &= copy_number(word, 0.0, text)?;
    }
    Ok(finite)
}

/// Writes `word` minus `origin`, and tells whether it is finite.
fn copy_number(word: &str, origin: f64, text: &mut String) -> Result<bool, String> {
    text.push(' ');
    // Printing a number costs more than parsing it, so one that tobj can read is only copied.
    if origin == 0.0 && (is_plain_decimal(word) || word.parse().is_ok_and(f32::is_finite)) {
        text.push_str(word);
        return Ok(true);
    }
    let value = number(word).ok_or_else(|| format!("{} is not a number", quoted(word)))?;
    let value = (value - origin) as f32;
    write!(text, "{value}").expect("a string takes any text");
    Ok(value.is_finite())
}

/// Whether `word` is like `-12.5` and too short to overflow. Most are, and then only tobj parses them.
fn is_plain_decimal(word: &str) -> bool {
    let digits = word.strip_prefix('-').unwrap_or(word).as_bytes();
    let whole = digits.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let fraction = digits[whole..].strip_prefix(b".").unwrap_or(&digits[whole..]);
    (1..30).contains(&whole) && fraction.iter().all(u8::is_ascii_digit)
}
