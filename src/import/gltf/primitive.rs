//! One primitive, as a mesh of triangles or as points.

use std::sync::atomic::AtomicUsize;

use glam::{Vec2, Vec3, Vec4, swizzles::*};
use rayon::prelude::*;

use super::{
    accessor::Accessor,
    deform::{Deformer, Rig},
    draco,
    file::File,
    json,
    list::Checked,
    topology::{POINTS, TRIANGLE_FAN, TRIANGLE_STRIP, Topology},
};
use crate::import::{
    Mesh, Vertex,
    deformation::{Deformation, VertexFrame},
    polygons,
    progress::Progress,
    srgb, weld,
};

/// A primitive, and all else that decides its vertices.
pub struct Source<'a> {
    pub file: &'a File,
    pub json: &'a json::Primitive,
    pub topology: Topology,
    pub rig: &'a Rig<'a>,
    /// If a clip bends the mesh, this counts the bytes of the model's tables for that.
    pub deformation_bytes: Option<&'a AtomicUsize>,
    /// The sets of texture coordinates that its material reads.
    pub uv_sets: &'a [usize],
    pub has_normal_map: bool,
}

impl<'a> Source<'a> {
    /// The vertices that it uses, as they are at rest, and its indices. It may have none, and positions may not be
    /// finite.
    pub fn read(&self, progress: &Progress) -> Checked<(Mesh, Option<Deformation>)> {
        let file = self.file;
        let packed =
            self.json.extensions.draco.as_ref().map(|it| draco::decode(file, it, self.topology)).transpose()?;
        let Some(positions) = self.attribute(&packed, "POSITION", &[3])? else { return Ok(Default::default()) };
        let mut indices = match (&packed, self.topology) {
            (Some(_), Topology::Points(_)) => (0..positions.count as u32).collect(),
            (Some(mesh), _) => mesh.faces().as_flattened().iter().map(|point| point.0).collect(),
            (None, _) => self.indices(positions.count)?,
        };
        let Some(&last) = indices.iter().max() else { return Ok(Default::default()) };
        if last as usize >= positions.count {
            return Err(format!("index {last} is past its {} vertices", positions.count));
        }
        // Primitives often share one large accessor, and each uses a little of it.
        let used = weld::renumber(&mut indices);

        let covering = |name: &str, accessor: Option<Accessor<'a>>| match accessor {
            Some(short) if short.count <= last as usize => {
                Err(format!("{name} has {} elements, but vertex {last} is used", short.count))
            }
            accessor => Ok(accessor),
        };
        let attribute = |name: &str, widths| covering(name, self.attribute(&packed, name, widths)?);
        let (normals, colors) = (attribute("NORMAL", &[3])?, attribute("COLOR_0", &[3, 4])?);
        let tangents = if normals.is_some() && self.has_normal_map { attribute("TANGENT", &[4])? } else { None };
        // A material from the scene file reads the first set, so that is kept even if its own does not.
        let uv_set = |set: Option<&usize>| set.map_or(Ok(None), |set| attribute(&format!("TEXCOORD_{set}"), &[2]));
        let uvs = [uv_set(self.uv_sets.first().or(Some(&0)))?, uv_set(self.uv_sets.get(1))?];

        let mut deformer = Deformer { rig: self.rig, targets: Vec::new(), joint_sets: Vec::new() };
        for (number, target) in self.json.targets.iter().enumerate().filter(|(number, _)| self.rig.uses_target(*number))
        {
            let offsets = |name| covering(name, target.get(name).map(|&it| Accessor::new(file, it, &[3])).transpose()?);
            // Without normals the mesh is flat, and must stay so.
            let to_normals = offsets("NORMAL")?.filter(|_| normals.is_some());
            deformer.targets.push((number, [offsets("POSITION")?, to_normals, offsets("TANGENT")?]));
        }
        for set in (0..).take_while(|_| !self.rig.skeleton.joints.is_empty()) {
            let [joints, weights] = ["JOINTS", "WEIGHTS"].map(|name| attribute(&format!("{name}_{set}"), &[4]));
            let Some((joints, weights)) = joints?.zip(weights?) else { break };
            deformer.joint_sets.push([joints, weights]);
        }

        let finite =
            |accessor: &Option<Accessor>, index| Some(accessor.as_ref()?.vector(index)).filter(|it| it.is_finite());
        let frame = |index| VertexFrame {
            position: positions.vector(index).xyz(),
            normal: finite(&normals, index).unwrap_or_default().xyz(),
            tangent: finite(&tangents, index).unwrap_or_default(),
        };
        let vertex = |index: &u32| -> Checked<Vertex> {
            let index = *index as usize;
            let read = |accessor| finite(accessor, index);
            let VertexFrame { position, normal, tangent } = deformer.at_rest(index, frame(index))?;
            // glTF's v runs down the image, and ours up.
            let [uv, second_uv] =
                uvs.each_ref().map(|uvs| read(uvs).map_or(Vec2::ZERO, |uv| Vec2::new(uv.x, 1.0 - uv.y)));
            let color = read(&colors).map(|color| color.clamp(Vec4::ZERO, Vec4::ONE));
            Ok(Vertex {
                position,
                normal: normal.normalize_or_zero(),
                uv,
                color: color.map_or(Vec3::ONE, |color| color.xyz().map(srgb::encode)),
                second_uv,
                transparency: color.map_or(0.0, |color| 1.0 - color.w),
                tangent: (127.0 * tangent.xyz().normalize_or_zero().extend(tangent.w)).round().as_i8vec4().into(),
            })
        };
        // A faulty vertex is read again, so that the error is the first one whichever core found it.
        let or_faulty = |index| vertex(index).unwrap_or(Vertex::at(Vec3::NAN));
        let vertices: Vec<_> = progress.track_parallel("reading vertices", used.par_iter()).map(or_faulty).collect();
        for (place, _) in vertices.iter().enumerate().filter(|(_, vertex)| vertex.position.is_nan()) {
            vertex(&used[place])?;
        }
        let frames = used.iter().map(|&index| (index as usize, frame(index as usize)));
        let deformation = self.deformation_bytes.map(|bytes| deformer.tables(frames, bytes)).transpose()?;
        Ok((Mesh { vertices, indices }, deformation))
    }

    /// The last steps for a mesh of triangles, once all its positions are finite.
    pub fn finish(&self, mut mesh: Mesh) -> Mesh {
        if self.json.attributes.contains_key("NORMAL") {
            polygons::replace_zero_normals(&mut mesh);
        }
        // Loose triangles cannot be simplified, and take three times the room. But a deformation counts on the order of
        // the vertices.
        let is_loose = mesh.vertices.len() == mesh.indices.len();
        if is_loose && self.deformation_bytes.is_none() { weld::welded(&mesh) } else { mesh }
    }

    fn attribute(
        &self,
        packed: &Option<draco_core::Mesh>,
        name: &str,
        widths: &[usize],
    ) -> Checked<Option<Accessor<'a>>> {
        let Some(&index) = self.json.attributes.get(name) else { return Ok(None) };
        let id = self.json.extensions.draco.as_ref().and_then(|draco| draco.attributes.get(name));
        let accessor = match packed.as_ref().zip(id) {
            None => Accessor::new(self.file, index, widths),
            Some((mesh, &id)) => {
                let values = mesh.attribute_by_unique_id(id).ok_or_else(|| format!("its Draco data lacks {name}"))?;
                Accessor::decoded(self.file, index, widths, |width| values.read_f32s(mesh.num_points(), width))
            }
        };
        accessor.map(Some).map_err(|cause| format!("{name}: {cause}"))
    }

    /// Three for each triangle, or one for each point.
    fn indices(&self, vertex_count: usize) -> Checked<Vec<u32>> {
        let mut corners: Vec<u32> = match self.json.indices {
            Some(accessor) => {
                let indices = Accessor::new(self.file, accessor, &[1]).map_err(|cause| format!("indices: {cause}"))?;
                (0..indices.count).map(|at| indices.raw(at, 0) as u32).collect()
            }
            None => (0..vertex_count as u32).collect(),
        };
        let firsts = 0..corners.len().saturating_sub(2);
        Ok(match self.json.mode {
            Some(POINTS) => corners,
            Some(TRIANGLE_STRIP) => {
                firsts.flat_map(|at| [at, at + 1 + at % 2, at + 2 - at % 2]).map(|at| corners[at]).collect()
            }
            Some(TRIANGLE_FAN) => firsts.flat_map(|at| [at + 1, at + 2, 0]).map(|at| corners[at]).collect(),
            _ => {
                corners.truncate(corners.len() / 3 * 3);
                corners
            }
        })
    }
}
