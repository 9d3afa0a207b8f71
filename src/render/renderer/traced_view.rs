//! What the renderer keeps of a path-traced picture.

use crate::render::{
    effects::{bloom::Bloom, tone_mapping::ToneMapper},
    rays::path_tracer::PathTracer,
};

/// It has a bloom of its own, so that a traced picture and a drawn one can be shown side by side.
pub struct TracedView {
    pub tracer: PathTracer,
    pub bloom: Bloom,
    pub tone_mapper: ToneMapper,
}
