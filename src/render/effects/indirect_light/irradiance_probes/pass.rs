//! One round of the probes' update: rays are traced into a buffer, and then summed into the atlases.

use ash::vk;

use super::{
    schedule::ProbeRound,
    shader_types::{PROBES_PER_WORKGROUP, ProbeUpdate, RayKind, irradiance_probe_set},
    state::IrradianceProbes,
};
use crate::{
    Result,
    gpu::{Commands, Image, Pipeline, access},
    render::{
        core::{Plan, find},
        frame::Passes,
        rays::scene::{
            RayScene,
            shader_types::{SurfaceFlags, traced_scene_set},
        },
        resources::{Layout, PipelineKey, Specialization, Techniques, TracingConstants},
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
    let ray_shader = match plan.desc.device.physical.uses_ray_queries {
        true => "effects/indirect_light/irradiance_probes/rays.comp -DRAY_QUERY",
        false => "effects/indirect_light/irradiance_probes/rays.comp",
    };
    let mut pipeline = |shader, constants| {
        passes.pipeline("irradiance probes", PipelineKey { constants, ..PipelineKey::compute(LAYOUT, shader) })
    };
    let mut rays = |kind: RayKind| {
        let tracing = TracingConstants { probe_ray_kind: kind as u32, ..constants.tracing };
        (kind, pipeline(ray_shader, Specialization { tracing, indirect: Techniques::default(), ..constants }))
    };
    let mut light_rays = vec![rays(RayKind::Bounce), rays(RayKind::Direct)];
    if SurfaceFlags::from_bits_retain(constants.tracing.scene_flags).contains(SurfaceFlags::IS_EMISSIVE) {
        light_rays.push(rays(RayKind::Emissive));
    }
    let wall_rays = rays(RayKind::Wall);
    let store_distances =
        pipeline("effects/indirect_light/irradiance_probes/distances.comp", Specialization::default());
    let sum_irradiance =
        pipeline("effects/indirect_light/irradiance_probes/irradiance.comp", Specialization::default());

    let traced_scene = find::<RayScene>(plan.features).traced();
    let (Some(probes), Some(frame), Some(traced_scene)) = (probes, plan.frame, traced_scene) else { return Ok(()) };
    let sets = [traced_scene.set(), probes.sets.get(frame.slot)];
    let pass = UpdatePass { probes, probe_count, sets, light_rays, wall_rays, store_distances, sum_irradiance };
    rounds.iter().try_for_each(|round| passes.add("trace probes", |commands| pass.record(commands, round)))
}

struct UpdatePass<'a> {
    probes: &'a IrradianceProbes,
    probe_count: u32,
    sets: [vk::DescriptorSet; 2],
    /// The kinds of ray that carry light, in the order in which they lie in the buffer.
    light_rays: Vec<(RayKind, Pipeline)>,
    wall_rays: (RayKind, Pipeline),
    store_distances: Pipeline,
    sum_irradiance: Pipeline,
}

impl UpdatePass<'_> {
    fn record(&self, commands: &Commands, round: &ProbeRound) {
        // A round that renews no subset traces only the bounce rays.
        let light_rays = if round.subset.is_some() { &self.light_rays } else { &self.light_rays[..1] };
        let constants = ProbeUpdate {
            subset: round.subset.unwrap_or(0),
            filled_subsets: round.filled_subsets,
            ray_count: light_rays.iter().map(|(kind, _)| kind.count()).sum(),
            is_first: round.is_first.into(),
        };
        if round.finds_walls {
            self.trace(commands, &[self.wall_rays], constants);
            commands.label("store distances", || {
                self.fill_atlas(
                    commands,
                    &self.probes.distances,
                    self.store_distances,
                    RayKind::Wall.count(),
                    constants,
                );
            });
        }
        self.trace(commands, light_rays, constants);
        // The last round must finish with the subsets before this round updates them.
        commands.buffer_barrier(&self.probes.subsets, access::COMPUTE_UPDATE, access::COMPUTE_UPDATE);
        commands.label("sum irradiance", || {
            self.fill_atlas(commands, &self.probes.irradiance, self.sum_irradiance, 1, constants);
        });
    }

    fn trace(&self, commands: &Commands, kinds: &[(RayKind, Pipeline)], constants: ProbeUpdate) {
        for &(kind, pipeline) in kinds {
            // The old rays must be read before they are overwritten. The validation layer cannot tell that each kind of
            // ray has its own part of the buffer, so this barrier also stands between the kinds.
            commands.buffer_barrier(&self.probes.rays, access::COMPUTE_UPDATE, access::COMPUTE_UPDATE);
            commands.label(format_args!("{kind:?} rays"), || {
                self.dispatch(commands, pipeline, kind.count(), constants);
            });
        }
        // The rays must be written before the next shader reads them.
        commands.buffer_barrier(&self.probes.rays, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
    }

    fn fill_atlas(&self, commands: &Commands, atlas: &Image, pipeline: Pipeline, rows: u32, constants: ProbeUpdate) {
        // The rays and the last frame must finish reading the atlas before all its texels are written again.
        commands.image_barrier(atlas.whole().discarded(), access::STORAGE_IMAGE);
        self.dispatch(commands, pipeline, rows, constants);
        // The atlas must be written before the next rays and this frame's shaders read it.
        commands.image_barrier(atlas.whole(), access::FRAGMENT_OR_COMPUTE_SAMPLE);
    }

    /// Each of the `rows` has an invocation for every probe.
    fn dispatch(&self, commands: &Commands, pipeline: Pipeline, rows: u32, constants: ProbeUpdate) {
        let workgroups = [self.probe_count.div_ceil(PROBES_PER_WORKGROUP), rows];
        commands.dispatch(pipeline, &self.sets, bytemuck::bytes_of(&constants), workgroups);
    }
}
