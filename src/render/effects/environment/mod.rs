//! Image-based lighting. An environment is prefiltered once, so that a fragment needs only three lookups to add up
//! the light from every direction. It can also be the background.

mod background;
mod maps;
mod prefilter;
mod state;

pub use state::Environment;
