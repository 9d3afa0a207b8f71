//! What the renderer keeps of a path-traced picture.

use std::rc::Rc;

use crate::{
    Result,
    render::{
        effects::{bloom::Bloom, tone_mapping::ToneMapper},
        frame::Targets,
        rays::{denoiser::Denoiser, path_tracer::PathTracer},
        resources::Layouts,
    },
};

/// It has a bloom of its own, so that a traced picture and a drawn one can be shown side by side.
pub struct TracedView {
    pub tracer: PathTracer,
    /// The denoiser for the window, and the targets that it writes. It is made when it is first needed.
    pub denoised: Option<(Denoiser, Rc<Targets>)>,
    pub bloom: Bloom,
    pub tone_mapper: ToneMapper,
}

impl TracedView {
    pub fn new(tracer: PathTracer) -> Self {
        Self { tracer, denoised: None, bloom: Bloom::default(), tone_mapper: ToneMapper::default() }
    }

    /// The targets whose light is to be shown.
    pub fn targets(&mut self, is_denoised: bool, layouts: &Layouts) -> Result<Rc<Targets>> {
        let images = &self.tracer.images;
        if !is_denoised {
            return Ok(images.targets.clone());
        }
        let (_, targets) = match &mut self.denoised {
            Some(denoised) => denoised,
            empty => {
                let targets = Rc::new(Targets::new(&layouts.device, images.targets.desc)?);
                let output = targets.colors[0].resolved.image.clone();
                empty.insert((Denoiser::new(images.samples.clone(), output, layouts)?, targets))
            }
        };
        Ok(targets.clone())
    }
}
