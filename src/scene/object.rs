//! Meshes and groups, and where they stand.

use std::path::Path;

use glam::{UVec3, Vec3};

use super::{Keyframe, ModelFormat, NameOrIndex, Rotation, Spin};

/// The names of the built-in meshes. Any other `mesh` is a path.
pub(crate) const SHAPES: [&str; 5] = ["teapot", "sphere", "cylinder", "cube", "plane"];

/// A mesh or a group. Its matrix is `parent × translate(position + index × step) × spin × rotation × scale`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// The name by which the object's children and the pixel probe refer to it.
    pub name: Option<String>,
    /// The object in whose space this one stands. If that parent is a grid, the space is that of its first instance.
    pub parent: Option<String>,
    /// `teapot`, `sphere`, `cylinder`, `cube`, `plane` or a model file's path. `None` makes a group.
    pub mesh: Option<String>,
    /// Centres the mesh and scales it to the teapot's size, whatever its own units and origin.
    pub fit: bool,
    /// The mesh's own axis that should point up. It does not turn the object's children.
    pub up: Up,
    /// One of the scene's materials, or a preset. `None` keeps a model file's own.
    pub material: Option<String>,
    /// Where the first instance stands.
    pub position: Vec3,
    /// A fixed turn.
    pub rotation: Rotation,
    /// The scale along each axis. It may differ between the axes, and may be negative.
    pub scale: Vec3,
    /// A steady turn.
    pub spin: Spin,
    /// Repeats the object as a grid of instances.
    pub grid: Grid,
    /// Which of the window's keys turn it.
    pub turn_keys: Option<TurnKeys>,
    /// The clip of its glTF model that it plays. With `None`, the model stays at rest.
    pub animation: Option<NameOrIndex>,
    /// They change its `position`, `rotation` and `scale` over time.
    pub keyframes: Vec<Keyframe>,
}

/// The axis that points up in a model's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Up {
    /// Y points up, as in Tealight's own space.
    Y,
    /// Z points up, as in CAD and 3ds Max. The model's -Y side becomes its front.
    Z,
}

/// A pair of keys that turn an object about its parent's Y axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TurnKeys {
    /// The Z and X keys.
    Ground,
    /// The C and V keys.
    Model,
}

impl Default for Object {
    fn default() -> Self {
        Self {
            name: None,
            parent: None,
            mesh: None,
            fit: false,
            up: Up::Y,
            material: None,
            position: Vec3::ZERO,
            rotation: Rotation::new(Vec3::Y, 0.0),
            scale: Vec3::ONE,
            spin: Spin::new(Vec3::Y, 0.0),
            grid: Grid::default(),
            turn_keys: None,
            animation: None,
            keyframes: Vec::new(),
        }
    }
}

impl Object {
    /// One instance of `mesh` at the origin.
    pub fn new(mesh: impl Into<String>) -> Self {
        Self { mesh: Some(mesh.into()), ..Self::default() }
    }

    /// Its mesh's path, unless that is a built-in shape.
    pub(crate) fn model_file(&self) -> Option<&str> {
        self.mesh.as_deref().filter(|mesh| !SHAPES.contains(mesh))
    }

    /// Its mesh's path, if that is a glTF file. No other format has clips.
    pub(crate) fn gltf_file(&self) -> Option<&Path> {
        self.model_file().map(Path::new).filter(|file| ModelFormat::of(file) == Some(ModelFormat::Gltf))
    }

    /// Whether time changes it, leaving its parent aside.
    pub(crate) fn is_animated(&self) -> bool {
        self.spin.speed != 0.0 || self.animation.is_some() || !self.keyframes.is_empty()
    }
}

/// Instances at `position + index × step`. X varies fastest, then Y.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// Instances along each axis.
    pub count: UVec3,
    /// The distance between neighbours along each axis.
    pub step: Vec3,
}

impl Default for Grid {
    fn default() -> Self {
        Self::new(UVec3::ONE, Vec3::ZERO)
    }
}

impl Grid {
    /// `count` instances, `step` apart.
    pub fn new(count: UVec3, step: Vec3) -> Self {
        Self { count, step }
    }

    pub(crate) fn instances(&self) -> u64 {
        self.count.to_array().into_iter().fold(1, |product, count| product.saturating_mul(count.into()))
    }
}
