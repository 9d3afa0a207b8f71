//! Model files. Each test writes its own, and expects what the format's specification says.

mod common;

#[path = "models/alone.rs"]
mod alone;
#[path = "models/builder.rs"]
mod builder;
#[path = "models/damage.rs"]
mod damage;
#[path = "models/flaws.rs"]
mod flaws;
#[path = "models/gltf_geometry.rs"]
mod gltf_geometry;
#[path = "models/gltf_look.rs"]
mod gltf_look;
#[path = "models/ktx2.rs"]
mod ktx2;
#[path = "models/levels_of_detail.rs"]
mod levels_of_detail;
#[path = "models/points.rs"]
mod points;
#[path = "models/scans.rs"]
mod scans;
