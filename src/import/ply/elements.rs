//! Reads vertices, faces and triangle strips. Other elements and properties are read past.

use glam::{DVec3, Vec2, Vec3};

use super::{faces::Contents, header::Element, values::Values};
use crate::{
    Result,
    import::{Vertex, polygons::FACE_CORNERS, progress::Progress},
    limits,
};

/// Gaussian splats give their colour as the constant term of spherical harmonics, which has this factor.
const SH_CONSTANT: f32 = 0.282_094_8;

pub fn read(elements: &[Element], mut values: impl Values, progress: &Progress) -> Result<Contents> {
    let vertex_count = elements.iter().filter(|element| element.name == "vertex").map(|element| element.count).sum();
    let mut contents = Contents::default();
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        let places = Places::within(element);
        let mut row = Row { numbers: vec![0.0; element.properties.len()], corners: Vec::new(), corner_uvs: Vec::new() };
        let is_vertex = element.name == "vertex";
        let is_strip = element.name == "tristrips";
        if is_vertex {
            contents.vertices.reserve(element.count);
            contents.positions.reserve(element.count);
            contents.has_uvs |= places.uv[0].is_some();
        }
        for _ in progress.track("reading", element.count, 0..element.count) {
            row.read(element, &places, &mut values, vertex_count, is_strip)?;
            if is_vertex {
                add_vertex(&mut contents, &row, &places);
            } else if places.corners.is_none() {
                continue;
            } else if is_strip {
                add_strips(&mut contents, &row);
            } else {
                add_face(&mut contents, &row, &places);
            }
            let has_too_many_corners = !is_strip && row.corners.len() > FACE_CORNERS;
            if has_too_many_corners || contents.corners.len() > limits::TRIANGLES + 2 * contents.face_ends.len() {
                let triangles = limits::TRIANGLES;
                let limit =
                    format_args!("it passes the limit of {FACE_CORNERS} corners a face or {triangles} triangles");
                return Err(values.fault(limit));
            }
        }
    }
    to_unit_range(contents.vertices.iter_mut().map(|vertex| &mut vertex.color).collect());
    to_unit_range(contents.face_colors.iter_mut().collect());
    Ok(contents)
}

/// The places among an element's properties of those that we read.
struct Places {
    position: [Option<usize>; 3],
    normal: [Option<usize>; 3],
    color: [Option<usize>; 3],
    /// The number that stands for full brightness in `color`.
    white: f32,
    harmonics: [Option<usize>; 3],
    /// The third is always `None`.
    uv: [Option<usize>; 3],
    corners: Option<usize>,
    corner_uvs: Option<usize>,
    texture: Option<usize>,
}

impl Places {
    fn within(element: &Element) -> Self {
        let triple = |names: [&[&str]; 3]| names.map(|names| element.find(names, false));
        let color =
            triple([&["red", "r", "diffuse_red"], &["green", "g", "diffuse_green"], &["blue", "b", "diffuse_blue"]]);
        let color_scalar = color[0].map(|red| element.properties[red].scalar);
        Self {
            position: triple([&["x"], &["y"], &["z"]]),
            normal: triple([&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]]),
            color,
            white: color_scalar.filter(|scalar| scalar.size() <= 2).map_or(1.0, |scalar| scalar.largest() as f32),
            harmonics: triple([&["f_dc_0"], &["f_dc_1"], &["f_dc_2"]]),
            uv: triple([&["s", "u", "texture_u", "texture_s"], &["t", "v", "texture_v", "texture_t"], &[]]),
            corners: element.corners(),
            corner_uvs: element.find(&["texcoord"], true),
            texture: element.find(&["texnumber"], false),
        }
    }
}

/// One element's values.
struct Row {
    /// One for each property. For a list, that is its length.
    numbers: Vec<f64>,
    /// In a strip, `None` starts a new one.
    corners: Vec<Option<u32>>,
    corner_uvs: Vec<f32>,
}

impl Row {
    #[inline]
    fn read(
        &mut self,
        element: &Element,
        places: &Places,
        values: &mut impl Values,
        vertex_count: usize,
        is_strip: bool,
    ) -> Result<()> {
        self.corners.clear();
        self.corner_uvs.clear();
        for (place, property) in element.properties.iter().enumerate() {
            self.numbers[place] = values.next(property.length.unwrap_or(property.scalar))?;
            if property.length.is_none() {
                continue;
            }
            for _ in 0..self.numbers[place] as usize {
                let value = values.next(property.scalar)?;
                if Some(place) == places.corner_uvs {
                    self.corner_uvs.push(value as f32);
                } else if Some(place) != places.corners {
                    continue;
                } else if (0.0..vertex_count as f64).contains(&value) {
                    self.corners.push(Some(value as u32));
                } else if is_strip && (value == -1.0 || value == property.scalar.largest()) {
                    self.corners.push(None);
                } else {
                    return Err(values.fault(format_args!("index {value} is not one of its {vertex_count} vertices")));
                }
            }
        }
        Ok(())
    }

    fn vector(&self, places: [Option<usize>; 3]) -> DVec3 {
        places.map(|place| place.map_or(0.0, |place| self.numbers[place])).into()
    }

    /// Zero if it is not finite.
    fn finite_vector(&self, places: [Option<usize>; 3]) -> Vec3 {
        let vector = self.vector(places).as_vec3();
        if vector.is_finite() { vector } else { Vec3::ZERO }
    }

    fn color(&self, places: &Places) -> Option<Vec3> {
        if places.color[0].is_some() {
            Some(self.finite_vector(places.color) / places.white)
        } else if places.harmonics[0].is_some() {
            Some((0.5 + SH_CONSTANT * self.finite_vector(places.harmonics)).clamp(Vec3::ZERO, Vec3::ONE))
        } else {
            None
        }
    }
}

fn add_vertex(contents: &mut Contents, row: &Row, places: &Places) {
    contents.positions.push(row.vector(places.position));
    contents.vertices.push(Vertex {
        normal: row.finite_vector(places.normal).normalize_or_zero(),
        uv: row.finite_vector(places.uv).truncate(),
        color: row.color(places).unwrap_or(Vec3::ONE),
        ..Vertex::default()
    });
}

fn add_face(contents: &mut Contents, row: &Row, places: &Places) {
    contents.corners.extend(row.corners.iter().flatten());
    contents.face_ends.push(contents.corners.len() as u32);
    contents.face_colors.extend(row.color(places));
    contents.face_textures.extend(places.texture.map(|place| row.numbers[place] as u32));
    if places.corner_uvs.is_some() {
        contents.has_uvs = true;
        // A face without a texture has an empty list.
        let given = row.corner_uvs.as_chunks::<2>().0;
        for corner in 0..row.corners.len() {
            let uv = given.get(corner).map(|&uv| Vec2::from(uv)).filter(|uv| uv.is_finite());
            contents.corner_uvs.push(uv.unwrap_or_default());
        }
    }
}

/// Each three neighbours in a strip make a triangle, and every second triangle is wound backwards.
fn add_strips(contents: &mut Contents, row: &Row) {
    for strip in row.corners.split(Option::is_none) {
        for (number, triple) in strip.windows(3).enumerate() {
            let order = if number % 2 == 0 { [0, 1, 2] } else { [1, 0, 2] };
            contents.corners.extend(order.into_iter().filter_map(|corner| triple[corner]));
            contents.face_ends.push(contents.corners.len() as u32);
        }
    }
}

/// Colours that are not bytes may still run to 255.
fn to_unit_range(colors: Vec<&mut Vec3>) {
    let white = if colors.iter().any(|color| color.max_element() > 2.0) { 255.0 } else { 1.0 };
    for color in colors {
        *color = (*color / white).clamp(Vec3::ZERO, Vec3::ONE);
    }
}
