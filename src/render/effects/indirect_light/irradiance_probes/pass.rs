//! One round of the probes' update: rays are traced into a buffer, and then summed into the atlases.

use ash::vk;

use super::{
    schedule::ProbeRound,
    shader_types::{MAX_PROBES, PROBES_PER_WORKGROUP, ProbeUpdate, RayKind, irradiance_probe_set},
    state::IrradianceProbes,
};
use crate::{
    Result,
    gpu::{Commands, Image, Pipeline, access},
    render::{
        core::{Plan, find},
        effects::indirect_light::work::RayWork,
        frame::Passes,
        rays::scene::{RayScene, ray_shader, shader_types::traced_scene_set, variants},
        resources::{Layout, PipelineKey, Specialization, Techniques, TracingConstants},
        speed::heavy_frames::{Step, add_steps},
    },
};

pub const LAYOUT: Layout = Layout::compute(&[traced_scene_set::SET, irradiance_probe_set::SET]);

/// Adds a pass for each of the `rounds`. A window's frame has one at most. `constants` describe the traced scene.
pub fn add_update_passes(
    probes: Option<&IrradianceProbes>,
    probe_count: u32,
    rounds: &[ProbeRound],
    constants: Specialization,
    plan: &Plan,
    passes: &mut Passes,
) -> Result<()> {
    let shader =
        ray_shader(variants!("effects/indirect_light/irradiance_probes/rays.comp"), plan.desc.device, &constants);
    let mut pipeline = |shader, constants| {
        passes.pipeline("irradiance probes", PipelineKey { constants, ..PipelineKey::compute(LAYOUT, shader) })
    };
    let mut ray_pipelines = Vec::new();
    for kind in RayKind::all_for(constants.tracing) {
        let tracing = TracingConstants { probe_ray_kind: kind as u32, ..constants.tracing };
        let constants = Specialization { tracing, indirect: Techniques::default(), ..constants };
        ray_pipelines.push((kind, pipeline(shader, constants)));
    }
    let store_distances =
        pipeline("effects/indirect_light/irradiance_probes/distances.comp", Specialization::default());
    let sum_irradiance =
        pipeline("effects/indirect_light/irradiance_probes/irradiance.comp", Specialization::default());

    let traced_scene = find::<RayScene>(plan.features).traced();
    let (Some(probes), Some(frame), Some(traced_scene)) = (probes, plan.frame, traced_scene) else { return Ok(()) };
    let sets = [traced_scene.set(), probes.sets.get(frame.slot)];
    let work = RayWork::new(constants.tracing, plan.desc.device.physical.uses_ray_queries);
    let pass = UpdatePass { probes, probe_count, sets, work, ray_pipelines, store_distances, sum_irradiance };
    rounds.iter().try_for_each(|round| add_steps(plan, passes, "trace probes", &pass.steps(round)))
}

struct UpdatePass<'a> {
    probes: &'a IrradianceProbes,
    probe_count: u32,
    sets: [vk::DescriptorSet; 2],
    work: RayWork,
    ray_pipelines: Vec<(RayKind, Pipeline)>,
    store_distances: Pipeline,
    sum_irradiance: Pipeline,
}

impl UpdatePass<'_> {
    fn steps(&self, round: &ProbeRound) -> Vec<Step<'_>> {
        let traced = || self.ray_pipelines.iter().filter(|(kind, _)| round.traces(*kind));
        let constants = ProbeUpdate {
            subset: round.subset.unwrap_or(0),
            filled_subsets: round.filled_subsets,
            ray_count: traced().filter(|(kind, _)| *kind != RayKind::Wall).map(|(kind, _)| kind.count()).sum(),
            is_first: round.is_first.into(),
            first_ray: 0,
        };
        let mut steps = Vec::new();
        for &(kind, pipeline) in traced() {
            steps.push(self.trace(kind, pipeline, constants));
            if kind == RayKind::Wall {
                steps.push(Step::light("store distances", move |commands| {
                    self.fill_atlas(commands, &self.probes.distances, self.store_distances, kind.count(), constants);
                }));
            }
        }
        steps.push(Step::light("sum irradiance", move |commands| {
            // The last round must finish with the subsets before this round updates them.
            commands.buffer_barrier(&self.probes.subsets, access::COMPUTE_UPDATE, access::COMPUTE_UPDATE);
            self.fill_atlas(commands, &self.probes.irradiance, self.sum_irradiance, 1, constants);
        }));
        steps
    }

    /// Each row of the dispatch has one ray of every probe.
    fn trace(&self, kind: RayKind, pipeline: Pipeline, constants: ProbeUpdate) -> Step<'_> {
        let work_per_row = u64::from(self.probe_count) * self.work.of_probe_ray(kind);
        Step::new(kind.label(), kind.count(), work_per_row, move |commands, rays| {
            // The old rays must be read before they are overwritten. The validation layer cannot tell that each kind of
            // ray has its own part of the buffer, so this barrier also stands between the kinds.
            commands.buffer_barrier(&self.probes.rays, access::COMPUTE_UPDATE, access::COMPUTE_UPDATE);
            let constants = ProbeUpdate { first_ray: rays.start, ..constants };
            let workgroups = [self.probe_count.div_ceil(PROBES_PER_WORKGROUP), rays.end - rays.start];
            commands.dispatch(pipeline, &self.sets, bytemuck::bytes_of(&constants), workgroups);
        })
    }

    /// Each of the `rows` has an invocation for every square of the atlas, even for those that have no probe.
    fn fill_atlas(&self, commands: &Commands, atlas: &Image, pipeline: Pipeline, rows: u32, constants: ProbeUpdate) {
        // The rays must be written before this shader reads them.
        commands.buffer_barrier(&self.probes.rays, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
        // The rays and the last frame must finish reading the atlas before all its texels are written again.
        commands.image_barrier(atlas.whole().discarded(), access::STORAGE_IMAGE);
        commands.dispatch(
            pipeline,
            &self.sets,
            bytemuck::bytes_of(&constants),
            [MAX_PROBES / PROBES_PER_WORKGROUP, rows],
        );
        // The atlas must be written before the next rays and this frame's shaders read it.
        commands.image_barrier(atlas.whole(), access::FRAGMENT_OR_COMPUTE_SAMPLE);
    }
}
