//! The tables by which `shaders/rays/sampling/area_lights.glsl` chooses a point on a mesh that glows. Under an emissive
//! map each triangle is cut into cells, so that rays are aimed at the texels that glow.

use std::collections::HashMap;

use glam::{Mat3, Vec2, Vec3};

use super::cdf::append_cdf;
use crate::{
    import::{self, Vertex, triangle_area},
    render::{
        core::RenderScene,
        rays::{
            bvh::{Bvh, MeshTrees},
            scene::{
                geometry::MeshKey,
                instances::{Placement, Source},
            },
        },
        resources::{MaterialMap, material_set, texture::BRIGHTNESS_SIDE},
    },
};

const MOST_CELLS_IN_A_MESH: usize = 1 << 16;
/// The batches with emissive maps share this many.
const MOST_CELLS_IN_ALL: usize = 1 << 20;
/// A cell's brightness is the mean of at most this many points along each side.
const MOST_POINTS_ACROSS: u32 = 8;
/// Those points may miss something that glows. So this share of the rays is spread evenly over the whole mesh.
const EVEN_SHARE: f32 = 0.02;

#[derive(Clone, Copy)]
pub struct AreaTable {
    /// Where it begins in [`AreaTables::cdfs`].
    pub start: u32,
    /// Each triangle has the square of this many cells.
    pub cells_across: u32,
    /// The mesh's area, times the mean brightness of its emissive map.
    pub glowing_area: f32,
}

/// They are kept while the meshes and the materials stay the same.
pub struct AreaTables {
    /// Other tables come first.
    pub cdfs: Vec<f32>,
    /// By mesh, material and rough proportions. Their areas hold where the mesh's largest scale is 1.
    known: HashMap<(MeshKey, usize, [u32; 3]), AreaTable>,
}

impl AreaTables {
    pub fn after(cdfs: Vec<f32>) -> Self {
        Self { cdfs, known: HashMap::new() }
    }

    /// A mesh that is only turned or scaled evenly keeps its table.
    pub fn of(&mut self, placement: &Placement, world: &RenderScene, trees: &MeshTrees) -> AreaTable {
        let matrix = Mat3::from(placement.matrix.matrix3);
        let scales = Vec3::from([0, 1, 2].map(|axis| matrix.col(axis).length()));
        let largest = scales.max_element();
        let key = (placement.mesh, placement.material, (64.0 * scales / largest).round().as_uvec3().into());
        let table = *self.known.entry(key).or_insert_with(|| {
            let Source::Group(group) = placement.source else {
                let plane = import::plane();
                return append_table(
                    &mut self.cdfs,
                    &triangles(&plane, &Bvh::over_triangles(&plane)),
                    matrix / largest,
                    None,
                    0,
                );
            };
            let batch = &world.batches[world.groups[group].batch];
            let triangles = triangles(&batch.mesh.lods[0].mesh, trees.of(&batch.mesh));
            let map_of = |batch| world.material(batch).map(material_set::EMISSIVE_MAP);
            let most_cells = MOST_CELLS_IN_ALL / world.batches.iter().filter_map(map_of).count().max(1);
            append_table(
                &mut self.cdfs,
                &triangles,
                matrix / largest,
                map_of(batch),
                most_cells.min(MOST_CELLS_IN_A_MESH),
            )
        });
        AreaTable { glowing_area: table.glowing_area * largest * largest, ..table }
    }
}

/// In the order in which the device has them.
fn triangles<'a>(mesh: &'a import::Mesh, tree: &Bvh) -> Vec<[&'a Vertex; 3]> {
    let corners =
        |&number: &u32| mesh.indices.as_chunks().0[number as usize].map(|index| &mesh.vertices[index as usize]);
    tree.order.iter().map(corners).collect()
}

fn append_table(
    cdfs: &mut Vec<f32>,
    triangles: &[[&Vertex; 3]],
    matrix: Mat3,
    map: Option<&MaterialMap>,
    most_cells: usize,
) -> AreaTable {
    let area = |corners: &[&Vertex; 3]| triangle_area(corners.map(|vertex| matrix * vertex.position));
    let areas = Vec::from_iter(triangles.iter().map(area));
    let start = cdfs.len() as u32;
    let Some(map) = map else {
        return AreaTable { start, cells_across: 1, glowing_area: append_cdf(cdfs, &areas) as f32 };
    };

    let on_map = Vec::from_iter(triangles.iter().map(|corners| corners.map(|vertex| map.uv_of(vertex))));
    let longest_edge = on_map.iter().map(|&corners| texels_across(corners)).max().unwrap_or(1);
    let cells_across = longest_edge.min((most_cells / triangles.len()).isqrt() as u32).max(1);
    let cells_in_triangle = (cells_across * cells_across) as usize;
    let mut weights = Vec::new();
    for (&corners, area) in on_map.iter().zip(&areas) {
        for cell in 0..cells_across * cells_across {
            weights.push(area / cells_in_triangle as f32 * brightness_of_cell(map, corners, cell, cells_across));
        }
    }

    let whole_area: f32 = areas.iter().sum();
    // If no point has found any glow, the whole mesh's brightness is the best guess.
    let found: f32 = weights.iter().sum();
    let glowing_area = if found > 0.0 { found } else { whole_area * map.texture.thumbnail.mean_brightness };
    for (cell, weight) in weights.iter_mut().enumerate() {
        *weight +=
            EVEN_SHARE * glowing_area * areas[cell / cells_in_triangle] / (whole_area * cells_in_triangle as f32);
    }
    append_cdf(cdfs, &weights);
    AreaTable { start, cells_across, glowing_area }
}

/// The triangle's longest edge, in the texels of a thumbnail's brightness.
fn texels_across([a, b, c]: [Vec2; 3]) -> u32 {
    (a.distance(b).max(b.distance(c)).max(c.distance(a)) * BRIGHTNESS_SIDE as f32).ceil() as u32
}

/// The cells are a grid on the unit square, which is mapped to the triangle as the shaders' `sample_triangle` does it.
fn brightness_of_cell(map: &MaterialMap, corners: [Vec2; 3], cell: u32, cells_across: u32) -> f32 {
    let [a, b, c] = corners;
    let points_across = (texels_across(corners) / cells_across).clamp(1, MOST_POINTS_ACROSS - 2) + 2;
    let in_grid = |number: u32, side: u32| Vec2::new((number % side) as f32, (number / side) as f32);
    let mut sum = 0.0;
    for point in 0..points_across * points_across {
        // The outer points lie on the cell's edges. A cell that only touches a bright spot would otherwise seem dark.
        let within = in_grid(point, points_across) / (points_across - 1) as f32;
        let on_square = (in_grid(cell, cells_across) + within) / cells_across as f32;
        sum += map.brightness_at(a.lerp(b.lerp(c, on_square.y), on_square.x.sqrt()));
    }
    sum / (points_across * points_across) as f32
}
