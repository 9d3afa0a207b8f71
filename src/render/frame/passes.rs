//! The passes of a frame, in order. Every frame is recorded here, whether it is for the window, for a file, for one
//! tile of a large picture or for the pixel probe. Each pass holds its own barriers.

use std::rc::Rc;

use glam::UVec2;

use super::read_back::ReadBack;
use crate::{
    Result,
    gpu::Recorder,
    render::{
        core::lit::{LitPart, LitPass},
        effects::{
            bloom::BloomPass, environment::Prefilter, glass::Backdrops, indirect_light::IndirectPasses,
            shadows::ShadowPass, tone_mapping::ToneMapPass,
        },
        rays::{
            path_tracer::{Dispatch, TracePass},
            scene::Preparation,
        },
        resources::upload::Uploads,
        speed::{
            culling::{CullPass, Round},
            occlusion_culling::OcclusionPass,
            prepass::Prepass,
        },
    },
};

/// The passes of one frame, each with all that it needs. A pass that is `None` does not run in this frame.
pub struct Passes<'a> {
    pub uploads: &'a Uploads,
    pub prefilter: Option<Prefilter<'a>>,
    pub indirect: Option<IndirectPasses<'a>>,
    pub rounds: &'a [Round],
    pub cull: CullPass<'a>,
    pub shadows: ShadowPass<'a>,
    pub prepass: Option<Prepass<'a>>,
    pub lit: LitPass<'a>,
    pub occlusion: Option<OcclusionPass<'a>>,
    pub backdrops: Option<&'a Backdrops>,
    pub bloom: Option<BloomPass<'a>>,
    pub tone_map: Option<ToneMapPass<'a>>,
    pub read_backs: &'a [Rc<ReadBack>],
}

impl Passes<'_> {
    /// A Phong lesson's frame is one cull pass and one lit pass.
    pub fn record(&self, recorder: &mut Recorder) -> Result<()> {
        record_new_resources(recorder, self.uploads, self.prefilter.as_ref())?;
        if let Some(indirect) = &self.indirect {
            record_indirect_light(recorder, indirect)?;
        }

        // There is one round, with one part of the lit pass, unless the scene is huge or the frame is heavy.
        for round in self.rounds {
            recorder.pass("cull", |commands| self.cull.record(commands, round))?;
            if round.has_shadow_maps() {
                recorder.pass("shadows", |commands| self.shadows.record(commands, round))?;
            }
            if let (Some(prepass), Some(camera)) = (&self.prepass, round.camera) {
                recorder.pass("depth prepass", |commands| prepass.record(commands, camera.place))?;
            }
            for part in self.lit.parts_after(round) {
                recorder.pass("lit", |commands| self.lit.record(commands, &part))?;
            }
        }
        if let Some(occlusion) = &self.occlusion {
            for phase in &occlusion.late_phases {
                recorder.pass("occlusion", |commands| occlusion.record(commands, &self.cull, phase))?;
                recorder.pass("lit", |commands| self.lit.record(commands, &LitPart::after_occlusion(&phase.round)))?;
            }
        }

        if let Some(backdrops) = self.backdrops {
            for number in 0..self.lit.draws.transparent.backdrop_count() {
                recorder.pass("backdrop", |commands| backdrops.record(commands, number, self.lit.targets))?;
                for part in self.lit.division.parts_after_backdrop(number) {
                    recorder.pass("glass", |commands| self.lit.record(commands, &part))?;
                }
            }
        }
        record_finishing(recorder, self.bloom.as_ref(), self.tone_map.as_ref(), self.read_backs)
    }
}

/// Records the passes whose results the lit pass reads in place of the ambient term.
fn record_indirect_light(recorder: &mut Recorder, passes: &IndirectPasses) -> Result<()> {
    record_ray_tracing_preparation(recorder, passes.preparation.as_ref())?;
    if let Some(probes) = &passes.probes {
        for round in probes.rounds {
            recorder.pass("trace probes", |commands| probes.record(commands, round))?;
        }
    }
    for round in &passes.rounds {
        recorder.pass("cull", |commands| passes.cull.record(commands, round))?;
        recorder.pass("G-buffer", |commands| passes.g_buffer.record(commands, round))?;
    }
    if let Some(ambient_occlusion) = &passes.ambient_occlusion {
        recorder.pass("ambient occlusion", |commands| ambient_occlusion.record(commands))?;
    }
    if let Some(gather) = &passes.gather {
        recorder.pass("gather probes", |commands| gather.record(commands))?;
    }
    if let Some(reflections) = &passes.reflections {
        recorder.pass("reflections", |commands| reflections.record(commands))?;
    }
    Ok(())
}

/// The path tracer replaces all those passes except the last few. A traced picture takes many submissions, and each
/// submission has only some of the passes below.
#[derive(Default)]
pub struct TracedPasses<'a> {
    pub trace: Option<(&'a TracePass<'a>, &'a [Dispatch])>,
    /// Records the paths of one pixel. The last value says whether the images already hold a picture.
    pub paths: Option<(&'a TracePass<'a>, UVec2, bool)>,
    pub bloom: Option<BloomPass<'a>>,
    pub tone_map: Option<ToneMapPass<'a>>,
    pub read_backs: &'a [Rc<ReadBack>],
}

impl TracedPasses<'_> {
    pub fn record(&self, recorder: &mut Recorder) -> Result<()> {
        if let Some((pass, dispatches)) = self.trace {
            recorder.pass("path trace", |commands| pass.record(commands, dispatches))?;
        }
        if let Some((pass, pixel, has_picture)) = self.paths {
            recorder.pass("record paths", |commands| pass.record_paths(commands, pixel, has_picture))?;
        }
        record_finishing(recorder, self.bloom.as_ref(), self.tone_map.as_ref(), self.read_backs)
    }
}

/// Turns the light into a picture, and reads the picture back if that was asked for.
fn record_finishing(
    recorder: &mut Recorder,
    bloom: Option<&BloomPass>,
    tone_map: Option<&ToneMapPass>,
    read_backs: &[Rc<ReadBack>],
) -> Result<()> {
    if let Some(bloom) = bloom {
        recorder.pass("bloom", |commands| bloom.record(commands))?;
    }
    if let Some(tone_map) = tone_map {
        recorder.pass("tone map", |commands| tone_map.record(commands))?;
    }
    for read_back in read_backs {
        recorder.pass("read picture", |commands| read_back.record(commands))?;
    }
    Ok(())
}

/// This must run before the first ray is traced through a scene that has changed.
pub fn record_ray_tracing_preparation(recorder: &mut Recorder, preparation: Option<&Preparation>) -> Result<()> {
    let Some(preparation) = preparation else { return Ok(()) };
    if let Some(atlas) = preparation.atlas {
        recorder.pass("fill atlas", |commands| atlas.record_copies(commands))?;
    }
    if preparation.has_builds() {
        recorder.pass("build acceleration structures", |commands| preparation.record_builds(commands))?;
    }
    Ok(())
}

/// Records the start of a frame, where new resources are uploaded and prefiltered. Most frames have nothing to do here.
/// During a load, this may also be submitted early, by itself.
pub fn record_new_resources(recorder: &mut Recorder, uploads: &Uploads, prefilter: Option<&Prefilter>) -> Result<()> {
    if !uploads.is_empty() {
        recorder.pass("upload", |commands| uploads.record(commands))?;
    }
    if let Some(prefilter) = prefilter {
        recorder.pass("irradiance", |commands| prefilter.record_irradiance(commands))?;
        recorder.pass("specular chain", |commands| prefilter.record_specular_chain(commands))?;
        recorder.pass("split-sum table", |commands| prefilter.record_split_sum_table(commands))?;
    }
    Ok(())
}
