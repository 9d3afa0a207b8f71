//! Each form that exporters write is compared with a clean file, whose values are written out here.

mod errors;
mod geometry;
mod libraries;
mod maps;
mod normals;
mod properties;
mod text;
mod values;

use std::{fs, path::PathBuf};

use glam::{DVec3, Vec2, Vec3, vec2, vec3};
use tempfile::TempDir;

use crate::{
    Result,
    import::{Model, Vertex, warnings::Warnings},
    scene::{Map, Material},
};

const CORNERS: &str = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\n";
const RED: &str = "newmtl red\nKd 1 0 0\n";

/// A scratch folder for `model.obj` and the files that it names.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn try_load(&self, obj: impl AsRef<[u8]>) -> Result<(Model, Vec<String>)> {
        fs::write(self.path("model.obj"), obj).unwrap();
        let mut warnings = Warnings::default();
        let model =
            super::load_obj(&self.path("model.obj"), &super::Progress::new("model.obj".as_ref()), &mut warnings)?;
        Ok((model, warnings.messages.iter().map(|message| self.shorten(message)).collect()))
    }

    /// Loads a file that must cause no warning.
    fn load(&self, obj: impl AsRef<[u8]>) -> Model {
        let (model, warnings) = self.try_load(obj).unwrap();
        assert_eq!(warnings, [""; 0]);
        model
    }

    /// The material that `statements` define, and the warnings.
    fn try_material(&self, statements: &str) -> (Material, Vec<String>) {
        fs::write(self.path("a.mtl"), format!("newmtl a\n{statements}\n")).unwrap();
        let (model, warnings) = self.try_load(format!("mtllib a.mtl\nusemtl a\n{CORNERS}f 1 2 3")).unwrap();
        (model.parts[0].material.clone().unwrap().1, warnings)
    }

    fn material(&self, statements: &str) -> Material {
        let (material, warnings) = self.try_material(statements);
        assert_eq!(warnings, [""; 0], "{statements}");
        material
    }

    /// `message` without the path of this folder.
    fn shorten(&self, message: &str) -> String {
        message.replace(&self.path("").display().to_string(), "")
    }
}

fn load(obj: impl AsRef<[u8]>) -> Model {
    Folder::new().load(obj)
}

fn triangles(model: &Model) -> Vec<[Vertex; 3]> {
    let meshes = model.parts.iter().map(|part| &part.mesh);
    meshes
        .flat_map(|mesh| mesh.indices.as_chunks().0.iter().map(|at| at.map(|at| mesh.vertices[at as usize])))
        .collect()
}

fn corners(model: &Model) -> Vec<Vertex> {
    triangles(model).concat()
}

/// The two triangles of `f 1 2 3 4` on [`CORNERS`].
fn rectangle(uvs: [Vec2; 4]) -> Vec<[Vertex; 3]> {
    let positions = [vec3(0.0, 0.0, 0.0), vec3(2.0, 0.0, 0.0), vec3(2.0, 1.0, 0.0), vec3(0.0, 1.0, 0.0)];
    let vertex = |at: usize| Vertex { normal: Vec3::Z, uv: uvs[at], ..Vertex::at(positions[at]) };
    vec![[0, 1, 2].map(vertex), [0, 2, 3].map(vertex)]
}

fn plain_rectangle() -> Vec<[Vertex; 3]> {
    rectangle([Vec2::ZERO; 4])
}

/// The name and colour of each part's material.
fn colors(model: &Model) -> Vec<Option<(&str, Vec3)>> {
    let materials = model.parts.iter().map(|part| part.material.as_ref());
    materials.map(|material| material.map(|(name, material)| (name.as_str(), material.color))).collect()
}
