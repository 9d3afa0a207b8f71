//! `facet`, three lines of `vertex`, and `endfacet`, for each triangle of each solid.

use std::path::Path;

use glam::DVec3;

use crate::{
    Error, Result,
    import::{
        Mesh, Vertex,
        polygons::Extent,
        progress::Progress,
        statements::{number, statements},
        warnings::quoted,
        weld::Unique,
    },
    limits,
};

/// The mesh and its origin.
pub fn read(path: &Path, text: &str, progress: &Progress) -> Result<(Mesh, DVec3)> {
    let (mut points, mut indices) = (Unique::<DVec3>::with_capacity(0), Vec::new());
    let (mut facet, mut is_open, mut line) = (Vec::new(), false, 1);
    for statement in progress.track("reading", text.len() / 35, statements(text)) {
        line = statement.line;
        let fault = |cause: &str| Error::at_line(path, line, format_args!("{}: {cause}", quoted(statement.text())));
        match &*statement.keyword() {
            "vertex" => {
                let mut numbers = statement.words().map(number);
                let mut next = || numbers.next().flatten().ok_or_else(|| fault("a vertex needs three numbers"));
                let position = DVec3::new(next()?, next()?, next()?);
                facet.push(points.insert(position + 0.0));
            }
            "endloop" | "endfacet" if facet.is_empty() => {}
            "endloop" | "endfacet" if facet.len() < 3 => return Err(fault("a facet needs three vertices")),
            "endloop" | "endfacet" => {
                indices.extend((2..facet.len()).flat_map(|last| [facet[0], facet[last - 1], facet[last]]));
                facet.clear();
            }
            "solid" | "facet" | "outer" | "color" => is_open = true,
            "endsolid" | "end" => is_open = !facet.is_empty(),
            _ => return Err(fault("STL has no such statement")),
        }
        if indices.len() > 3 * limits::TRIANGLES {
            return Err(fault(&format!("it passes the limit of {} triangles in a model", limits::TRIANGLES)));
        }
    }
    if is_open || !facet.is_empty() {
        return Err(Error::at_line(path, line, "it is cut short: there is no `endsolid`"));
    }
    let origin = Extent::around(points.items.iter().copied()).origin();
    Ok((
        Mesh { vertices: points.items.iter().map(|point| Vertex::at((point - origin).as_vec3())).collect(), indices },
        origin,
    ))
}
