//! A small orthographic rasteriser, with which levels of detail are compared with the full mesh. It knows nothing of
//! lights or textures. It records what they would depend on.

use std::ops::Range;

use glam::{Affine3A, Mat3A, Vec2, Vec3, Vec3A, Vec4, swizzles::*};

use crate::import::{Mesh, Vertex};

/// How plainly a change of normal shows in a lit picture, against a change of colour.
const NORMAL_CONTRAST: f32 = 0.35;
/// How plainly an outline shows against its background.
const OUTLINE_CONTRAST: f32 = 0.75;
/// The pattern that stands in for a texture repeats this often across it.
const STRIPES_PER_TEXTURE: f32 = 4.0;
/// In a triangle this narrow, trying every sample of a row is quicker than finding its ends.
const NARROW_SPAN: usize = 6;

/// What is known of a material before its textures are read.
#[derive(Clone, Copy)]
pub struct Look {
    /// In sRGB.
    pub color: Vec3,
    pub has_texture: bool,
    pub is_double_sided: bool,
    /// It is drawn at every other sample, so that what lies behind it counts too.
    pub is_transparent: bool,
}

pub struct Drawn<'a> {
    pub mesh: &'a Mesh,
    pub look: Look,
    /// Into a space where x and y count samples, and z grows towards the viewer.
    pub to_picture: Affine3A,
}

/// What one sample shows, in numbers whose differences are about those of a picture from 0 to 1.
#[derive(Clone, Copy, Default)]
pub struct Appearance {
    /// The last number is for being covered at all.
    pub color: Vec4,
    pub normal: Vec3A,
}

impl Appearance {
    pub fn add(&mut self, other: Self) {
        self.color += other.color;
        self.normal += other.normal;
    }

    pub fn is_covered(self) -> bool {
        self.color.w > 0.0
    }

    pub fn color_difference(self, other: Self) -> f32 {
        (self.color - other.color).abs().max_element()
    }

    pub fn difference(self, other: Self) -> f32 {
        self.color_difference(other).max((self.normal - other.normal).abs().max_element())
    }
}

/// A visibility buffer: the nearest triangle at each sample.
pub struct Picture<'a> {
    width: usize,
    height: usize,
    samples: Vec<Nearest>,
    drawn: Vec<Drawn<'a>>,
    normal_matrices: Vec<Mat3A>,
}

#[derive(Clone, Copy)]
struct Nearest {
    depth: f32,
    /// Its place among the drawn meshes.
    mesh: u32,
    triangle: u32,
    /// The barycentric weights of the second and third corners, in 65,535ths.
    weights: [u16; 2],
}

const NOTHING: Nearest = Nearest { depth: f32::NEG_INFINITY, mesh: u32::MAX, triangle: 0, weights: [0; 2] };

impl<'a> Picture<'a> {
    pub fn draw(width: usize, height: usize, drawn: Vec<Drawn<'a>>) -> Self {
        let mut picture = Self {
            width,
            height,
            samples: vec![NOTHING; width * height],
            drawn: Vec::new(),
            normal_matrices: Vec::new(),
        };
        let mut positions = Vec::new();
        for (mesh_index, Drawn { mesh, look, to_picture }) in drawn.iter().enumerate() {
            positions.clear();
            positions.extend(mesh.vertices.iter().map(|vertex| to_picture.transform_point3a(vertex.position.into())));
            let front_sign = to_picture.matrix3.determinant().signum();
            for (triangle, indices) in mesh.indices.as_chunks::<3>().0.iter().enumerate() {
                let corners =
                    [positions[indices[0] as usize], positions[indices[1] as usize], positions[indices[2] as usize]];
                let owner = Nearest { mesh: mesh_index as u32, triangle: triangle as u32, ..NOTHING };
                picture.draw_triangle(corners, look, front_sign, owner);
            }
            picture.normal_matrices.push(to_picture.matrix3.inverse().transpose());
        }
        Self { drawn, ..picture }
    }

    /// Samples lie at whole coordinates, and no corner lies below zero.
    #[inline]
    fn draw_triangle(&mut self, [a, b, c]: [Vec3A; 3], look: &Look, front_sign: f32, owner: Nearest) {
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        let columns = (low.x as usize).saturating_add(1)..(high.x as usize).min(self.width - 1) + 1;
        let rows = (low.y as usize).saturating_add(1)..(high.y as usize).min(self.height - 1) + 1;
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let (to_b, to_c) = (b - a, c - a);
        let doubled_area = to_b.xy().perp_dot(to_c.xy());
        let is_back_face = doubled_area * front_sign < 0.0;
        if doubled_area == 0.0 || (is_back_face && !look.is_double_sided) {
            return;
        }
        // How the weights of b and c change from one sample to the next.
        let step_x = Vec2::new(to_c.y, -to_b.y) / doubled_area;
        let step_y = Vec2::new(-to_c.x, to_b.x) / doubled_area;
        for y in rows {
            let weights_at = |x: usize| step_x * (x as f32 - a.x) + step_y * (y as f32 - a.y);
            let mut span = columns.clone();
            if span.len() > NARROW_SPAN {
                let inside = steps_inside(weights_at(span.start), step_x);
                span.end = span.end.min(span.start.saturating_add(inside.end));
                span.start = span.end.min(span.start.saturating_add(inside.start));
            }
            let mut weights = weights_at(span.start);
            for (x, sample) in span.clone().zip(&mut self.samples[y * self.width..][span]) {
                let is_inside = weights.x >= 0.0 && weights.y >= 0.0 && weights.x + weights.y <= 1.0;
                let is_left_open = look.is_transparent && (x + y) % 2 == 1;
                if is_inside && !is_left_open {
                    let depth = a.z + weights.x * to_b.z + weights.y * to_c.z;
                    if depth > sample.depth {
                        let weights = [(weights.x * 65_535.0) as u16, (weights.y * 65_535.0) as u16];
                        *sample = Nearest { depth, weights, ..owner };
                    }
                }
                weights += step_x;
            }
        }
    }

    /// The place among the drawn meshes of the one that shows at a sample.
    pub fn mesh_at(&self, x: usize, y: usize) -> Option<usize> {
        let mesh = self.samples[y * self.width + x].mesh;
        (mesh != NOTHING.mesh).then_some(mesh as usize)
    }

    /// Adds up the 2 × 2 samples from this one on. As with MSAA, they are shaded once if one triangle covers them all.
    #[inline]
    pub fn add_pixel(&self, x: usize, y: usize, sum: &mut Appearance) {
        let samples = [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)];
        let owners = samples.map(|(x, y)| {
            let nearest = &self.samples[y * self.width + x];
            (nearest.mesh, nearest.triangle)
        });
        if owners != [owners[0]; 4] {
            for (x, y) in samples {
                sum.add(self.appearance_at(x, y));
            }
        } else if self.mesh_at(x, y).is_some() {
            let Appearance { color, normal } = self.appearance_at(x, y);
            sum.add(Appearance { color: 4.0 * color, normal: 4.0 * normal });
        }
    }

    #[inline]
    pub fn appearance_at(&self, x: usize, y: usize) -> Appearance {
        let nearest = self.samples[y * self.width + x];
        let Some(Drawn { mesh, look, .. }) = self.drawn.get(nearest.mesh as usize) else {
            return Appearance::default();
        };
        let indices = mesh.indices.as_chunks::<3>().0[nearest.triangle as usize];
        let [a, b, c]: [&Vertex; 3] = [
            &mesh.vertices[indices[0] as usize],
            &mesh.vertices[indices[1] as usize],
            &mesh.vertices[indices[2] as usize],
        ];
        let weight_b = f32::from(nearest.weights[0]) / 65_535.0;
        let weight_c = f32::from(nearest.weights[1]) / 65_535.0;
        let weight_a = 1.0 - weight_b - weight_c;

        let mut color = look.color * (weight_a * a.color + weight_b * b.color + weight_c * c.color);
        if look.has_texture {
            color *= stripes(weight_a * a.uv + weight_b * b.uv + weight_c * c.uv).extend(1.0);
        }
        let mut normal = weight_a * a.normal + weight_b * b.normal + weight_c * c.normal;
        if normal == Vec3::ZERO {
            normal = (b.position - a.position).cross(c.position - a.position);
        }
        let normal = (self.normal_matrices[nearest.mesh as usize] * Vec3A::from(normal)).normalize_or_zero();
        // A back face is lit as a front face is, so only the normal's slant matters.
        let towards_viewer = if normal.z < 0.0 { -normal } else { normal };
        Appearance { color: OUTLINE_CONTRAST * color.extend(1.0), normal: NORMAL_CONTRAST * towards_viewer }
    }
}

/// About which steps along a row lie inside a triangle, with a step to spare. There all three weights are positive.
#[inline]
fn steps_inside(first: Vec2, step: Vec2) -> Range<usize> {
    let first = Vec3A::new(first.x, first.y, 1.0 - first.x - first.y);
    let step = Vec3A::new(step.x, step.y, -step.x - step.y);
    let zero_at = -first / step;
    let start = Vec3A::select(step.cmpgt(Vec3A::ZERO), zero_at, Vec3A::ZERO).max_element();
    let end = Vec3A::select(step.cmplt(Vec3A::ZERO), zero_at, Vec3A::INFINITY).min_element();
    start as usize..(end + 2.0) as usize
}

/// A triangle wave along each axis, from 0.4 to 1.
fn stripes(uv: Vec2) -> Vec2 {
    let phase = (STRIPES_PER_TEXTURE * uv).abs();
    let fraction = phase - phase.as_uvec2().as_vec2();
    0.4 + 1.2 * (fraction.min(Vec2::ONE) - 0.5).abs()
}
