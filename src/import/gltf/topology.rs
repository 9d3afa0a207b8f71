//! A primitive's `mode`.

use super::{file::File, json, list::Checked};

pub const POINTS: u32 = 0;
const LINES: u32 = 1;
const TRIANGLES: u32 = 4;
pub const TRIANGLE_STRIP: u32 = 5;
pub const TRIANGLE_FAN: u32 = 6;

/// What a primitive draws, and how many of them the JSON says that it has.
#[derive(Clone, Copy)]
pub enum Topology {
    Points(u64),
    Lines,
    Triangles(u64),
}

impl Topology {
    pub fn of(file: &File, json: &json::Primitive) -> Checked<Self> {
        let mode = json.mode.unwrap_or(TRIANGLES);
        if (LINES..TRIANGLES).contains(&mode) {
            return Ok(Self::Lines);
        }
        let corners = match json.indices.or(json.attributes.get("POSITION").copied()) {
            Some(accessor) => file.root.accessors.get(accessor)?.count,
            None => 0,
        };
        match mode {
            POINTS => Ok(Self::Points(corners)),
            TRIANGLES => Ok(Self::Triangles(corners / 3)),
            TRIANGLE_STRIP | TRIANGLE_FAN => Ok(Self::Triangles(corners.saturating_sub(2))),
            other => Err(format!("{other} is not a mode")),
        }
    }
}
