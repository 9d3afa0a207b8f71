//! The bottom level: the triangles of every mesh at full detail, and a tree for each mesh. It is kept while things move.

use std::{collections::HashMap, ops::Range, rc::Rc};

use ash::vk::BufferUsageFlags as Usage;

use super::shader_types::{BvhNode, LINK_COUNT_SHIFT, NOTHING, TracedVertex, Triangle};
use crate::{
    Result,
    gpu::{AccelerationStructure, BUILD_INPUT, Buffer, Contents, access},
    import::{self, Vertex},
    render::{
        rays::bvh::{Bvh, MeshTrees, Node},
        resources::{Mesh, Uploads},
    },
    scene::{MarkerShape, Named, bounds::Aabb},
};

/// The bytes from one corner of a [`Triangle`] to the next.
const CORNER_STRIDE: u64 = size_of::<Triangle>() as u64 / 3;

/// Which mesh an instance has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MeshKey {
    OfObject(*const Mesh),
    Rectangle,
    Marker(MarkerShape),
}

pub struct TracedMesh {
    /// Its place among the triangles of all the meshes.
    pub triangles: Range<u32>,
    pub bounds: Aabb,
    /// The link at which its BVH begins.
    pub root: u32,
    /// With ray queries, the driver's tree takes the place of that BVH.
    pub structure: Option<AccelerationStructure>,
}

pub struct Geometry {
    /// The version of the [`MeshTrees`] that it was made from.
    pub version: u64,
    pub meshes: HashMap<MeshKey, TracedMesh>,
    pub triangles: Rc<Buffer>,
    pub vertices: Rc<Buffer>,
    /// They stay on the CPU, since they share a buffer with the top level, which changes.
    pub nodes: Vec<BvhNode>,
    /// The depth of the deepest mesh's BVH.
    pub depth: u32,
}

impl Geometry {
    pub fn new(trees: &MeshTrees, uploads: &mut Uploads) -> Result<Self> {
        let of_lights =
            Vec::from_iter(meshes_of_lights().into_iter().map(|(key, mesh)| (Bvh::over_triangles(&mesh), key, mesh)));
        let mut sources = Vec::from_iter(of_lights.iter().map(|(tree, key, mesh)| (*key, mesh, tree)));
        for mesh in &trees.meshes {
            sources.push((MeshKey::OfObject(Rc::as_ptr(mesh)), &mesh.lods[0].mesh, trees.of(mesh)));
        }

        let mut meshes = HashMap::new();
        let (mut triangles, mut vertices, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for &(key, mesh, tree) in &sources {
            // The triangles are stored so that each leaf's triangles are neighbours. Some drivers' own trees are also
            // far faster with this order.
            let first_triangle = triangles.len() as u32;
            triangles.extend(tree.order.iter().map(|&number| triangle(mesh, number, vertices.len() as u32)));
            vertices.extend(mesh.vertices.iter().map(packed));
            let root = append_nodes(tree, &mut nodes, |place| first_triangle + place);
            let triangles = first_triangle..triangles.len() as u32;
            meshes.insert(key, TracedMesh { triangles, bounds: mesh.bounds(), root, structure: None });
        }

        let mut geometry = Self {
            version: trees.version,
            meshes,
            triangles: upload_triangles(&triangles, uploads)?,
            vertices: upload("traced vertices", &vertices, uploads)?,
            nodes,
            depth: sources.iter().map(|(_, _, tree)| tree.depth()).max().unwrap_or(0),
        };
        if uploads.device.physical.uses_ray_queries {
            for mesh in geometry.meshes.values_mut() {
                let contents = Contents::triangles(&geometry.triangles, CORNER_STRIDE, mesh.triangles.clone());
                mesh.structure = Some(AccelerationStructure::new(&uploads.device, "bottom level", contents)?);
            }
            geometry.nodes = Vec::new();
        }
        Ok(geometry)
    }
}

/// Adds the tree to `nodes`, and returns the link at which it begins. `leaf_index` is given a place in the tree's
/// order, and returns what the shader is to find there.
pub fn append_nodes(tree: &Bvh, nodes: &mut Vec<BvhNode>, leaf_index: impl Fn(u32) -> u32) -> u32 {
    let start = nodes.len() as u32;
    let link = |node: Node| match node.count {
        0 => start + node.first,
        count => count << LINK_COUNT_SHIFT | leaf_index(node.first),
    };
    let packed = |&node: &Node| BvhNode { low: node.bounds.min, link: link(node), high: node.bounds.max, padding: 0 };
    nodes.extend(tree.nodes.iter().map(packed));
    // A walk starts with what is inside the root, so the root's own box is left out.
    tree.root.map_or(NOTHING, link)
}

fn meshes_of_lights() -> Vec<(MeshKey, import::Mesh)> {
    let mut meshes = vec![(MeshKey::Rectangle, import::plane())];
    meshes.extend(MarkerShape::ALL.iter().map(|&shape| (MeshKey::Marker(shape), import::marker_mesh(shape))));
    meshes
}

fn triangle(mesh: &import::Mesh, number: u32, first_vertex: u32) -> Triangle {
    let corners = [0, 1, 2].map(|corner| mesh.indices[3 * number as usize + corner]);
    let [a, b, c] = corners.map(|corner| mesh.vertices[corner as usize].position);
    let [vertex_a, vertex_b, vertex_c] = corners.map(|corner| first_vertex + corner);
    Triangle { a, vertex_a, b, vertex_b, c, vertex_c }
}

fn packed(vertex: &Vertex) -> TracedVertex {
    TracedVertex {
        normal: (vertex.normal * f32::from(i16::MAX)).round().as_i16vec3().extend(0).into(),
        tangent: vertex.tangent,
        color: (vertex.color.extend(1.0 - vertex.transparency) * 255.0).round().as_u8vec4().into(),
        uv: [vertex.uv, vertex.second_uv],
    }
}

/// Uploads `items` to a buffer that the compute shaders read.
pub fn upload<T: bytemuck::Pod>(name: &str, items: &[T], uploads: &mut Uploads) -> Result<Rc<Buffer>> {
    let usage = Usage::STORAGE_BUFFER | uploads.device.physical.texel_view_usage();
    uploads.buffer(name, items, usage, access::COMPUTE_READ.and(access::COMPUTE_SAMPLE))
}

/// With ray queries, the builds read the triangles too.
fn upload_triangles(triangles: &[Triangle], uploads: &mut Uploads) -> Result<Rc<Buffer>> {
    let mut usage = Usage::STORAGE_BUFFER | uploads.device.physical.texel_view_usage();
    let mut first_use = access::COMPUTE_READ.and(access::COMPUTE_SAMPLE);
    if uploads.device.physical.uses_ray_queries {
        usage |= BUILD_INPUT;
        first_use = first_use.and(access::BUILD_INPUT_READ);
    }
    uploads.buffer("traced triangles", triangles, usage, first_use)
}
