//! How rays read the materials' maps: from the rasteriser's own textures where the device allows it, or else from an atlas.

mod atlas;
mod source;
mod texture_arrays;

pub use source::Maps;
