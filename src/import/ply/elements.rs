//! Reads vertices and faces. Other elements and properties are read past.

use glam::{DVec3, Vec2, Vec3};

use super::{faces::Contents, header::Element, values::Values};
use crate::{
    Result,
    import::{
        Mesh, Vertex,
        polygons::{Extent, FACE_CORNERS},
        progress::Progress,
    },
    limits,
};

/// The mesh and its origin.
pub fn read(elements: &[Element], mut values: impl Values, progress: &Progress) -> Result<(Mesh, DVec3)> {
    let vertex_count = elements.iter().filter(|it| it.name == "vertex").map(|it| it.count).sum();
    let mut contents = Contents::default();
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        contents.read(element, &mut values, vertex_count, progress)?;
    }
    let origin = Extent::around(contents.positions.iter().copied()).origin();
    for (vertex, position) in contents.vertices.iter_mut().zip(std::mem::take(&mut contents.positions)) {
        vertex.position = (position - origin).as_vec3();
    }
    Ok((contents.into_mesh(progress), origin))
}

impl Contents {
    fn read(
        &mut self,
        element: &Element,
        values: &mut impl Values,
        vertex_count: usize,
        progress: &Progress,
    ) -> Result<()> {
        let triple = |names: [&[&str]; 3]| names.map(|names| element.find(names, false));
        let (position, normal) = (triple([&["x"], &["y"], &["z"]]), triple([&["nx"], &["ny"], &["nz"]]));
        let color =
            triple([&["red", "r", "diffuse_red"], &["green", "g", "diffuse_green"], &["blue", "b", "diffuse_blue"]]);
        let uv = triple([&["s", "u", "texture_u"], &["t", "v", "texture_v"], &[]]);
        let white =
            color[0].map(|red| element.properties[red].scalar).map(|it| if it.size() > 2 { 1.0 } else { it.largest() });
        let (corners, is_vertex, mut row) =
            (element.corners(), element.name == "vertex", vec![0.0; element.properties.len()]);
        let first_vertex = self.vertices.len();
        self.vertices.reserve(if is_vertex { element.count } else { 0 });
        self.positions.reserve(if is_vertex { element.count } else { 0 });

        for _ in progress.track("reading", element.count, 0..element.count) {
            for (place, property) in element.properties.iter().enumerate() {
                row[place] = values.next(property.length.unwrap_or(property.scalar))?;
                for _ in 0..if property.length.is_some() { row[place] as usize } else { 0 } {
                    let value = values.next(property.scalar)?;
                    if Some(place) != corners {
                        continue;
                    } else if !(0.0..vertex_count as f64).contains(&value) {
                        return Err(
                            values.fault(format_args!("index {value} is not one of its {vertex_count} vertices"))
                        );
                    }
                    self.corners.push(value as u32);
                }
            }
            let vector =
                |places: [Option<usize>; 3]| DVec3::from(places.map(|place| place.map_or(0.0, |place| row[place])));
            let finite = |places| Some(vector(places).as_vec3()).filter(|it| it.is_finite()).unwrap_or_default();
            let color = white.map(|white| finite(color) / white as f32);
            if is_vertex {
                if !vector(position).as_vec3().is_finite() {
                    return Err(
                        values.fault(format_args!("the position of vertex {} is not finite", self.vertices.len()))
                    );
                }
                self.positions.push(vector(position));
                let (normal, uv): (_, Vec2) = (finite(normal).normalize_or_zero(), finite(uv).truncate());
                self.vertices.push(Vertex { normal, uv, color: color.unwrap_or(Vec3::ONE), ..Vertex::at(Vec3::ZERO) });
            } else if let Some(corners) = corners {
                self.ends.push(self.corners.len() as u32);
                self.face_colors.extend(color);
                if row[corners] as usize > FACE_CORNERS || self.corners.len() > limits::TRIANGLES + 2 * self.ends.len()
                {
                    let (corners, triangles) = (FACE_CORNERS, limits::TRIANGLES);
                    return Err(values.fault(format_args!(
                        "it passes the limit of {corners} corners a face or {triangles} triangles"
                    )));
                }
            }
        }
        to_unit_range(self.vertices[first_vertex..].iter_mut().map(|vertex| &mut vertex.color).collect());
        to_unit_range(self.face_colors.iter_mut().collect());
        Ok(())
    }
}

/// Colours that are not bytes may still run to 255.
fn to_unit_range(colors: Vec<&mut Vec3>) {
    let white = if colors.iter().any(|color| color.max_element() > 2.0) { 255.0 } else { 1.0 };
    colors.into_iter().for_each(|color| *color = (*color / white).clamp(Vec3::ZERO, Vec3::ONE));
}
