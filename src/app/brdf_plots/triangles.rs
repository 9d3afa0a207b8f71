//! Draws egui's triangles on the CPU, so that a plot needs no Vulkan device.

use egui::{
    Color32,
    epaint::{Primitive, Vertex},
};
use glam::{Vec2, Vec3, Vec4};

use crate::{Picture, render::Overlay};

/// `size` is in points.
pub fn draw(overlay: &Overlay, size: egui::Vec2, background: Color32) -> Picture {
    let size = Vec2::new(size.x, size.y) * overlay.pixels_per_point;
    let mut pixels = vec![as_vector(background.to_array()).truncate(); size.element_product() as usize];
    for clipped in &overlay.primitives {
        let Primitive::Mesh(mesh) = &clipped.primitive else { continue };
        for triangle in mesh.triangles() {
            draw_triangle(overlay, triangle.map(|index| mesh.vertices[index as usize]), size, &mut pixels);
        }
    }
    let levels = pixels.iter().map(|color| (255.0 * color).round().as_u8vec3().into());
    Picture::from_pixels(size.x as u32, levels.collect())
}

fn as_vector(color: [u8; 4]) -> Vec4 {
    Vec4::from(color.map(f32::from)) / 255.0
}

fn nearest_texel(overlay: &Overlay, uv: Vec2) -> [u8; 4] {
    let atlas = &overlay.textures[&egui::TextureId::default()];
    let size = atlas.size;
    let [x, y] = [0, 1].map(|axis| ((uv[axis] * size[axis] as f32) as usize).min(size[axis] - 1));
    atlas.texels[y * size[0] + x]
}

fn draw_triangle(overlay: &Overlay, vertices: [Vertex; 3], size: Vec2, pixels: &mut [Vec3]) {
    let [a, b, c] = vertices.map(|vertex| Vec2::new(vertex.pos.x, vertex.pos.y) * overlay.pixels_per_point);
    let (first, end) = (a.min(b).min(c).as_uvec2(), a.max(b).max(c).ceil().min(size).as_uvec2());
    for y in first.y..end.y {
        for x in first.x..end.x {
            // A point a little off the pixel's centre never lies on an edge, where two triangles would both draw it.
            let at = Vec2::new(x as f32 + 0.503, y as f32 + 0.507);
            let areas = Vec3::new((b - at).perp_dot(c - at), (c - at).perp_dot(a - at), (a - at).perp_dot(b - at));
            let weights = areas / areas.element_sum();
            if !weights.cmpge(Vec3::ZERO).all() || !weights.is_finite() {
                continue;
            }
            let (mut color, mut uv) = (Vec4::ZERO, Vec2::ZERO);
            for (vertex, weight) in vertices.iter().zip(weights.to_array()) {
                color += weight * as_vector(vertex.color.to_array());
                uv += weight * Vec2::new(vertex.uv.x, vertex.uv.y);
            }
            // egui's colours are premultiplied by their alpha.
            color *= as_vector(nearest_texel(overlay, uv));
            let pixel = &mut pixels[(y * size.x as u32 + x) as usize];
            *pixel = color.truncate() + *pixel * (1.0 - color.w);
        }
    }
}
