//! glTF, STL and PLY files. Each test writes its own, and expects what the format's specification says.

mod common;

#[path = "models/builder.rs"]
mod builder;
#[path = "models/damage.rs"]
mod damage;
#[path = "models/gltf_geometry.rs"]
mod gltf_geometry;
#[path = "models/gltf_look.rs"]
mod gltf_look;
#[path = "models/scans.rs"]
mod scans;
