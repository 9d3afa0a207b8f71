//! A quick first pass over an OBJ file, which enforces the limits and learns what the others need.

use glam::DVec3;

use super::source::Source;
use crate::{
    Error, Result,
    import::{
        polygons::{Extent, FACE_CORNERS},
        statements::{Statement, number, statements},
        warnings::{Warnings, quoted},
    },
    limits,
};

/// How many `v`, `vt` and `vn` statements there are.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub positions: usize,
    pub uvs: usize,
    pub normals: usize,
}

impl Counts {
    pub fn count(&mut self, keyword: &str) {
        match keyword {
            "v" => self.positions += 1,
            "vt" => self.uvs += 1,
            "vn" => self.normals += 1,
            _ => {}
        }
    }
}

#[derive(Default)]
pub struct Survey {
    pub statements: usize,
    pub counts: Counts,
    pub has_colors: bool,
    pub has_smoothing_groups: bool,
    /// The line and text of each `mtllib`.
    pub libraries: Vec<(usize, String)>,
    /// The line of the first `usemtl`.
    pub first_usemtl: Option<usize>,
    /// What to subtract from positions before they are rounded to `f32`.
    pub origin: DVec3,
    triangles: usize,
    has_face_statements: bool,
    has_point_statements: bool,
    has_lines_or_curves: bool,
}

pub fn survey(source: Source, warnings: &mut Warnings) -> Result<Survey> {
    let mut survey = Survey::default();
    let mut bounds = Extent::EMPTY;
    // The bar needs a total before the lines are counted. They are about 40 bytes long.
    for statement in source.progress.track("measuring", source.text.len() / 40, statements(source.text)) {
        let keyword = statement.keyword();
        survey.statements += 1;
        survey.counts.count(&keyword);
        match &*keyword {
            "v" => {
                survey.has_colors = survey.has_colors || statement.word_count() >= 6;
                if !bounds.is_near {
                    bounds.include(position(&statement));
                }
            }
            "f" => survey.add_face(source, &statement)?,
            "s" => survey.has_smoothing_groups = true,
            "mtllib" => survey.libraries.push((statement.line, statement.rest().to_owned())),
            "usemtl" => survey.first_usemtl = survey.first_usemtl.or(Some(statement.line)),
            "p" => survey.has_point_statements = true,
            "vt" | "vn" => {}
            other => {
                survey.has_lines_or_curves |= matches!(other, "l" | "curv" | "surf");
                warn_if_visible(source, &statement, warnings);
            }
        }
    }
    let Counts { positions, uvs, normals } = survey.counts;
    if positions.max(uvs).max(normals) > 3 * limits::TRIANGLES {
        let message = format!("more than the limit of {} vertices in a model", 3 * limits::TRIANGLES);
        return Err(Error::in_file(source.path, message));
    }
    if !survey.has_faces() && !survey.has_points() {
        return Err(Error::in_file(
            source.path,
            "nothing to draw: it has no faces (`f` with three corners) and no points",
        ));
    }
    survey.origin = bounds.origin();
    Ok(survey)
}

impl Survey {
    pub fn has_faces(&self) -> bool {
        self.triangles > 0
    }

    /// Vertices that no face uses are drawn as points only if the file has nothing else to draw.
    pub fn has_points(&self) -> bool {
        self.has_point_statements
            || (self.counts.positions > 0 && !self.has_face_statements && !self.has_lines_or_curves)
    }

    fn add_face(&mut self, source: Source, face: &Statement) -> Result<()> {
        self.has_face_statements = true;
        let corners = face.word_count();
        self.triangles += corners.saturating_sub(2);
        let excess = if corners > FACE_CORNERS {
            format!("{FACE_CORNERS} corners in a face")
        } else if self.triangles > limits::TRIANGLES {
            format!("{} triangles in a model", limits::TRIANGLES)
        } else {
            return Ok(());
        };
        Err(Error::at_line(source.path, face.line, format_args!("more than the limit of {excess}")))
    }
}

/// Warns of a statement that is ignored, unless it could not have changed the picture.
fn warn_if_visible(source: Source, statement: &Statement, warnings: &mut Warnings) {
    match &*statement.keyword() {
        "o" | "g" | "mg" | "lod" | "bevel" | "c_interp" | "d_interp" | "shadow_obj" | "trace_obj" => {}
        "l" => warnings.add(source.path, statement.line, "lines are not drawn"),
        "vp" | "cstype" | "deg" | "bmat" | "step" | "curv" | "curv2" | "surf" | "parm" | "trim" | "hole" | "scrv"
        | "sp" | "end" | "con" | "ctech" | "stech" => {
            warnings.add(source.path, statement.line, "free-form curves and surfaces are not drawn");
        }
        unknown => warnings.add_example(
            "unknown OBJ statement",
            source.path,
            statement.line,
            format_args!("unknown statements such as {} are ignored", quoted(unknown)),
        ),
    }
}

fn position(vertex: &Statement) -> DVec3 {
    let mut numbers = vertex.words().map(number);
    DVec3::from_array([(); 3].map(|()| numbers.next().flatten().unwrap_or(f64::NAN)))
}
