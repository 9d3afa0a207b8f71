//! Rewrites `f` for tobj, with every corner in one form and every index checked, and notes the
//! material and smoothing group of each face.

use std::fmt::Write;

use super::{
    parser::Input,
    source::Source,
    survey::{Counts, Survey},
};
use crate::{
    Error, Result,
    import::{
        mtl::{Libraries, MaterialId},
        polygons::Smoothing,
        statements::{Statement, statements},
        warnings::{Warnings, quoted},
    },
};

/// tobj keeps 100 bytes a face until its group ends. Small groups also keep its tables in the cache.
pub const FACES_PER_GROUP: usize = 8192;

/// A run of faces with the same `usemtl` and `s`.
#[derive(Clone, Copy)]
pub struct Style {
    pub material: Option<MaterialId>,
    pub smoothing: Smoothing,
    pub faces: usize,
}

/// Returns the styles of the faces that it gave to tobj, in their order.
pub fn rewrite(
    source: Source,
    survey: &Survey,
    libraries: &Libraries,
    input: &mut Input,
    warnings: &mut Warnings,
) -> Result<Vec<Style>> {
    let smoothing = if survey.has_smoothing_groups { Smoothing::Flat } else { Smoothing::UpToCrease };
    let material = libraries.only_material().filter(|_| survey.first_usemtl.is_none());
    let mut style = Style { material, smoothing, faces: 0 };
    let mut styles = Vec::new();
    let mut end_run = |style: &mut Style| {
        styles.extend((style.faces > 0).then_some(*style));
        style.faces = 0;
    };
    let (mut seen, mut faces) = (Counts::default(), 0_usize);
    for statement in source.progress.track("reading faces", survey.statements, statements(source.text)) {
        match &*statement.keyword() {
            "f" => {
                let fault = |message| Error::at_line(source.path, statement.line, message);
                if !face(&statement, seen, survey.counts, &mut input.text).map_err(fault)? {
                    warnings.add(source.path, statement.line, "faces with fewer than three corners are not drawn");
                    continue;
                }
                input.end_line();
                style.faces += 1;
                faces += 1;
                if faces.is_multiple_of(FACES_PER_GROUP) {
                    input.line("g");
                }
            }
            "usemtl" => {
                end_run(&mut style);
                style.material = libraries.find(&statement, warnings);
            }
            "s" => {
                end_run(&mut style);
                style.smoothing = Smoothing::from_word(statement.words().next().unwrap_or("off"));
            }
            keyword => seen.count(keyword),
        }
    }
    end_run(&mut style);
    Ok(styles)
}

/// Writes the face and returns true, unless it is only a line or a point.
fn face(statement: &Statement, seen: Counts, all: Counts, text: &mut String) -> Result<bool, String> {
    if is_fit_for_tobj(statement.rest(), all) {
        text.extend(["f ", statement.rest()]);
        return Ok(true);
    }
    let start = text.len();
    let mut corners = 0;
    text.push('f');
    for word in statement.words() {
        corner(word, seen, all, text).map_err(|cause| format!("the corner {} {cause}", quoted(word)))?;
        corners += 1;
    }
    if corners < 3 {
        text.truncate(start);
    }
    Ok(corners >= 3)
}

/// Whether the face is one that [`corner`] would leave as it is. Most are, and this is much quicker.
fn is_fit_for_tobj(corners: &str, all: Counts) -> bool {
    let mut bytes = corners.bytes();
    let mut count = 0;
    while bytes.len() > 0 {
        let (mut indices, mut list) = ([0_usize; 3], 0);
        for byte in bytes.by_ref() {
            match byte {
                b'0'..=b'9' if indices[list] < usize::MAX / 16 => {
                    indices[list] = indices[list] * 10 + usize::from(byte - b'0');
                }
                b'/' if list < 2 => list += 1,
                b' ' => break,
                _ => return false,
            }
        }
        let fits = |index: usize, length: usize| index <= length && (index > 0 || length == 0);
        let [position, uv, normal] = indices;
        if !(position > 0 && position <= all.positions && fits(uv, all.uvs) && fits(normal, all.normals)) {
            return false;
        }
        count += 1;
    }
    count >= 3
}

fn corner(word: &str, seen: Counts, all: Counts, text: &mut String) -> Result<(), String> {
    let (position, rest) = split_at_slash(word);
    let (uv, rest) = split_at_slash(rest);
    let (normal, rest) = split_at_slash(rest);
    if !rest.is_empty() {
        return Err("has more than three indices".into());
    }
    text.push(' ');
    index(position, "v", seen.positions, all.positions, text)?;
    // An index into a list that the file does not have at all is ignored. Exporters write those when one of their
    // options is off.
    for (word, keyword, seen, all) in [(uv, "vt", seen.uvs, all.uvs), (normal, "vn", seen.normals, all.normals)] {
        text.push('/');
        match word {
            _ if all == 0 => {}
            "" | "0" => push_index(all + 1, text),
            _ => index(word, keyword, seen, all, text)?,
        }
    }
    Ok(())
}

/// On words this short, a plain loop is several times faster than `split_once`.
fn split_at_slash(word: &str) -> (&str, &str) {
    word.bytes().position(|byte| byte == b'/').map_or((word, ""), |at| (&word[..at], &word[at + 1..]))
}

/// A negative index counts back from the last of the `seen` statements before its face.
fn index(word: &str, keyword: &str, seen: usize, all: usize, text: &mut String) -> Result<(), String> {
    let index: isize = word.parse().map_err(|_| "is not made of whole numbers, as in 1/2/3")?;
    let distance = index.unsigned_abs();
    match index {
        0 => return Err("has the index 0, but indices count from 1".into()),
        1.. if distance <= all => text.push_str(word),
        1.. => return Err(format!("needs `{keyword}` number {index}, but the file has {all}")),
        _ if distance <= seen => push_index(seen + 1 - distance, text),
        _ => return Err(format!("counts {distance} back, but only {seen} `{keyword}` come before it")),
    }
    Ok(())
}

fn push_index(index: usize, text: &mut String) {
    write!(text, "{index}").expect("a string takes any text");
}
