//! An OBJ file's points: those that `p` statements name, or else all its vertices, if it has nothing else to draw.

use glam::{DVec3, Vec3};

use super::{assemble::white_level, source::Source, survey::Survey};
use crate::{
    Error, Result,
    import::{
        Vertex,
        statements::{Statement, number, statements},
        warnings::quoted,
    },
};

pub fn read(source: Source, survey: &Survey) -> Result<Vec<Vertex>> {
    let mut vertices = Vec::with_capacity(survey.counts.positions);
    let mut normals = Vec::new();
    let mut named = Vec::new();
    for statement in source.progress.track("reading points", survey.statements, statements(source.text)) {
        let fault = |cause: String| Error::at_line(source.path, statement.line, cause);
        match &*statement.keyword() {
            "v" => vertices.push(vertex(&statement, survey.origin).map_err(fault)?),
            "vn" => normals.push(triple(&mut statement.words()).unwrap_or_default().normalize_or_zero().as_vec3()),
            "p" => {
                for word in statement.words() {
                    named.push(index(word, vertices.len(), survey.counts.positions).map_err(fault)?);
                }
            }
            _ => {}
        }
    }
    // A point names no normal. Programs that write clouds write one for each vertex, in the same order.
    if normals.len() == vertices.len() && !survey.has_faces() {
        for (vertex, normal) in vertices.iter_mut().zip(normals) {
            vertex.normal = normal;
        }
    }
    let white = white_level(vertices.iter().map(|vertex| vertex.color.max_element()));
    for vertex in &mut vertices {
        let is_given = vertex.color.is_finite();
        vertex.color = if is_given { (vertex.color / white).clamp(Vec3::ZERO, Vec3::ONE) } else { Vec3::ONE };
    }
    if named.is_empty() && !survey.has_faces() {
        return Ok(vertices);
    }
    Ok(named.into_iter().map(|index| vertices[index]).collect())
}

/// Its colour is NaN if it has none.
fn vertex(statement: &Statement, origin: DVec3) -> Result<Vertex, String> {
    let mut words = statement.words();
    let position = triple(&mut words).ok_or("`v` needs three numbers")?;
    let color = triple(&mut words).map_or(Vec3::NAN, |color| color.as_vec3());
    Ok(Vertex { color, ..Vertex::at((position - origin).as_vec3()) })
}

fn triple<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<DVec3> {
    let mut next = || number(words.next()?);
    Some(DVec3::new(next()?, next()?, next()?))
}

/// A negative index counts back from the last of the `seen` vertices before it.
fn index(word: &str, seen: usize, all: usize) -> Result<usize, String> {
    let position = word.split('/').next().unwrap_or(word);
    match position.parse::<isize>() {
        Ok(index) if index > 0 && index.unsigned_abs() <= all => Ok(index.unsigned_abs() - 1),
        Ok(index) if index < 0 && index.unsigned_abs() <= seen => Ok(seen - index.unsigned_abs()),
        _ => Err(format!("the point {} is not one of the file's {all} vertices", quoted(word))),
    }
}
