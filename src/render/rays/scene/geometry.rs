//! The bottom level: the triangles of every mesh at full detail, and a tree for each mesh. It is kept while things move.

use std::{collections::HashMap, ops::Range, rc::Rc};

use ash::vk::BufferUsageFlags as Usage;

use super::shader_types::{BvhNode, LINK_COUNT_SHIFT, NOTHING, TracedVertex, Triangle};
use crate::{
    Result,
    gpu::{self, AccelerationStructure, Access, BUILD_INPUT, Buffer, Build, Contents, Device, access},
    import::{self, Vertex},
    render::{
        rays::bvh::{Bvh, MeshTrees, Node},
        resources::{Changes, Mesh, Uploads},
    },
    scene::{MarkerShape, Named, bounds::Aabb},
};

/// Software drivers read the buffers as texels.
pub const READ_BY_RAYS: Access = access::COMPUTE_READ.and(access::COMPUTE_SAMPLE);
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
    pub vertices: Range<u32>,
    /// A box around it at rest.
    pub bounds: Aabb,
    /// The link at which its BVH begins.
    pub root: u32,
    /// With ray queries, the address of its structure.
    pub address: Option<u64>,
}

/// The meshes that clips bend. `refit.rs` keeps them up to date.
pub struct DeformedGeometry {
    pub meshes: Vec<DeformedMesh>,
    /// The places of their BVHs' nodes, from the top down, and the part of that list that each depth takes.
    pub nodes_by_depth: Rc<Buffer>,
    pub depths: Vec<Range<u32>>,
    /// With ray queries, their structures.
    pub structures: Option<Build>,
}

pub struct DeformedMesh {
    pub mesh: Rc<Mesh>,
    pub triangles: Range<u32>,
    pub vertices: Range<u32>,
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
    /// With ray queries, the driver's trees take the place of those nodes. These are for the meshes that keep their
    /// shape.
    structures: Vec<AccelerationStructure>,
    pub deformed: Option<DeformedGeometry>,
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
            let first_vertex = vertices.len() as u32;
            triangles.extend(tree.order.iter().map(|&number| triangle(mesh, number, first_vertex)));
            vertices.extend(mesh.vertices.iter().map(packed));
            let links = Links { first_node: nodes.len() as u32, leaf_index: |place| first_triangle + place };
            nodes.extend(tree.nodes.iter().map(|&node| links.node(node)));
            let root = links.root(tree);
            let triangles = first_triangle..triangles.len() as u32;
            let vertices = first_vertex..vertices.len() as u32;
            meshes.insert(key, TracedMesh { triangles, vertices, bounds: mesh.bounds(), root, address: None });
        }

        let mut geometry = Self {
            deformed: DeformedGeometry::new(trees, &meshes, &nodes, uploads)?,
            version: trees.version,
            meshes,
            triangles: upload_triangles(&triangles, uploads)?,
            vertices: upload("traced vertices", &vertices, uploads)?,
            nodes,
            structures: Vec::new(),
            depth: sources.iter().map(|(_, _, tree)| tree.depth()).max().unwrap_or(0),
        };
        if uploads.device.physical.uses_ray_queries {
            uploads.submit()?;
            geometry.build_structures(sources.iter().map(|&(key, ..)| key).collect(), &uploads.device)?;
        }
        Ok(geometry)
    }

    /// The triangles must be on the device.
    fn build_structures(&mut self, mut rigid: Vec<MeshKey>, device: &Rc<Device>) -> Result<()> {
        let deformed_meshes = self.deformed.iter().flat_map(|deformed| &deformed.meshes);
        let bent = Vec::from_iter(deformed_meshes.map(|own| MeshKey::OfObject(Rc::as_ptr(&own.mesh))));
        rigid.retain(|key| !bent.contains(key));
        let contents = |key| Contents::triangles(&self.triangles, CORNER_STRIDE, self.meshes[key].triangles.clone());
        self.structures = gpu::build_bottom_levels(device, &Vec::from_iter(rigid.iter().map(contents)))?;
        let mut addresses = Vec::from_iter(self.structures.iter().map(AccelerationStructure::address));
        if let Some(deformed) = &mut self.deformed {
            let build = gpu::build_for_updates(device, bent.iter().map(contents))?;
            addresses.extend(build.structures.iter().map(AccelerationStructure::address));
            deformed.structures = Some(build);
        }
        for (key, address) in rigid.iter().chain(&bent).zip(addresses) {
            self.meshes.entry(*key).and_modify(|mesh| mesh.address = Some(address));
        }
        self.nodes = Vec::new();
        Ok(())
    }
}

impl DeformedGeometry {
    /// `None` if no mesh is deformed.
    fn new(
        trees: &MeshTrees,
        traced: &HashMap<MeshKey, TracedMesh>,
        nodes: &[BvhNode],
        uploads: &mut Uploads,
    ) -> Result<Option<Self>> {
        let (mut meshes, mut links) = (Vec::new(), Vec::new());
        for mesh in trees.meshes.iter().filter(|mesh| mesh.deformation.is_some()) {
            let own = &traced[&MeshKey::OfObject(Rc::as_ptr(mesh))];
            meshes.push(DeformedMesh {
                mesh: mesh.clone(),
                triangles: own.triangles.clone(),
                vertices: own.vertices.clone(),
            });
            links.push(own.root);
        }
        if meshes.is_empty() {
            return Ok(None);
        }
        let (mut places, mut depths) = (Vec::new(), Vec::new());
        while !links.is_empty() {
            let start = places.len();
            let branches = links.iter().filter(|&link| link >> LINK_COUNT_SHIFT == 0);
            places.extend(branches.flat_map(|&first_child| [first_child, first_child + 1]));
            links = places[start..].iter().map(|&place| nodes[place as usize].link).collect();
            depths.extend((!links.is_empty()).then_some(start as u32..places.len() as u32));
        }
        Ok(Some(Self {
            meshes,
            nodes_by_depth: upload("BVH nodes by depth", &places, uploads)?,
            depths,
            structures: None,
        }))
    }
}

/// Turns the nodes of one tree into those that the shader reads.
pub struct Links<F> {
    /// Where the tree begins in the buffer.
    pub first_node: u32,
    /// It is given a place in the tree's order, and returns what the shader is to find there.
    pub leaf_index: F,
}

impl<F: Fn(u32) -> u32> Links<F> {
    fn link(&self, node: Node) -> u32 {
        match node.count {
            0 => self.first_node + node.first,
            count => count << LINK_COUNT_SHIFT | (self.leaf_index)(node.first),
        }
    }

    pub fn node(&self, node: Node) -> BvhNode {
        BvhNode { low: node.bounds.min, link: self.link(node), high: node.bounds.max, padding: 0 }
    }

    /// A walk starts with what is inside the root, so the root's own box is left out.
    pub fn root(&self, tree: &Bvh) -> u32 {
        tree.root.map_or(NOTHING, |root| self.link(root))
    }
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
    uploads.buffer(name, items, usage, READ_BY_RAYS)
}

/// Makes `items` the start of a buffer from `upload`. The buffer is replaced only if it is too small.
pub fn refill<T: bytemuck::Pod>(buffer: &mut Rc<Buffer>, items: &[T], uploads: &mut Uploads) -> Result<()> {
    if size_of_val(items) as u64 > buffer.size {
        *buffer = upload(&buffer.name, items, uploads)?;
        return Ok(());
    }
    uploads.change(buffer, Changes::new(items.iter().copied().enumerate()), READ_BY_RAYS)
}

/// With ray queries, the builds read the triangles too.
fn upload_triangles(triangles: &[Triangle], uploads: &mut Uploads) -> Result<Rc<Buffer>> {
    let mut usage = Usage::STORAGE_BUFFER | uploads.device.physical.texel_view_usage();
    let mut first_use = READ_BY_RAYS;
    if uploads.device.physical.uses_ray_queries {
        usage |= BUILD_INPUT;
        first_use = first_use.and(access::BUILD_INPUT_READ);
    }
    uploads.buffer("traced triangles", triangles, usage, first_use)
}
