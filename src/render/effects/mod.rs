//! The features that change the picture.

pub mod bloom;
pub mod cookies;
pub mod environment;
pub mod floor;
pub mod fog;
pub mod glass;
pub mod indirect_light;
pub mod markers;
pub mod rect_lights;
pub mod shadows;
pub mod skinning;
pub mod tone_mapping;
