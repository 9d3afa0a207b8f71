//! Model files. Each test writes its own, and expects what the format's specification says.

mod alone;
pub mod builder;
mod clips;
mod damage;
mod flaws;
mod gltf_geometry;
mod gltf_look;
mod ktx2;
mod levels_of_detail;
mod points;
mod scans;
