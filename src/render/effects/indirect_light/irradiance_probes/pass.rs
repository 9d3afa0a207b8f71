//! One round of the probes' update: rays are traced into a buffer, and then summed into the atlases.

use ash::vk;

use super::{
    schedule::ProbeRound,
    shader_types::{PROBES_PER_WORKGROUP, ProbeUpdate, RayKind},
    state::IrradianceProbes,
};
use crate::{
    gpu::{Commands, Device, Image, access},
    render::{
        rays::scene::{TracedScene, shader_types::SurfaceFlags},
        resources::{
            bindings::Layout,
            pipelines::{PipelineKey, Pipelines, Stages},
            specialization::Specialization,
        },
    },
};

const STORE_DISTANCES: &str = "effects/indirect_light/irradiance_probes/distances.comp";
const SUM_IRRADIANCE: &str = "effects/indirect_light/irradiance_probes/irradiance.comp";

/// The pipelines of the update, for one traced scene.
#[derive(Clone, Copy)]
pub struct ProbePipelines {
    ray_shader: &'static str,
    constants: Specialization,
}

impl ProbePipelines {
    /// `constants` describe the traced scene.
    pub fn new(device: &Device, constants: Specialization) -> Self {
        let ray_shader = if device.physical.uses_ray_queries {
            "effects/indirect_light/irradiance_probes/with_ray_query.comp"
        } else {
            "effects/indirect_light/irradiance_probes/with_bvh.comp"
        };
        Self { ray_shader, constants: Specialization { indirect: Default::default(), ..constants } }
    }

    pub fn keys(&self) -> Vec<PipelineKey> {
        let mut keys = Vec::from_iter(self.light_rays(true).into_iter().map(|kind| self.for_rays(kind)));
        keys.extend([self.for_rays(RayKind::Wall), for_atlas(STORE_DISTANCES), for_atlas(SUM_IRRADIANCE)]);
        keys
    }

    /// The kinds of ray that carry light in a round, in the order in which they lie in the buffer.
    fn light_rays(&self, renews_subset: bool) -> Vec<RayKind> {
        let scene_flags = SurfaceFlags::from_bits_retain(self.constants.tracing.scene_flags);
        let mut kinds = vec![RayKind::Bounce];
        if renews_subset {
            kinds.push(RayKind::Direct);
            kinds.extend(scene_flags.contains(SurfaceFlags::IS_EMISSIVE).then_some(RayKind::Emissive));
        }
        kinds
    }

    fn for_rays(&self, kind: RayKind) -> PipelineKey {
        let mut constants = self.constants;
        constants.tracing.probe_ray_kind = kind as u32;
        PipelineKey { layout: Layout::Probes, stages: Stages::Compute(self.ray_shader), constants }
    }
}

fn for_atlas(shader: &'static str) -> PipelineKey {
    PipelineKey { layout: Layout::Probes, stages: Stages::Compute(shader), constants: Specialization::default() }
}

pub struct ProbePass<'a> {
    pub probes: &'a IrradianceProbes,
    pub probe_count: u32,
    pub slot: usize,
    pub traced_scene: &'a TracedScene,
    pub keys: ProbePipelines,
    pub pipelines: &'a Pipelines,
    /// A window's frame has one round at most.
    pub rounds: &'a [ProbeRound],
}

impl ProbePass<'_> {
    pub fn record(&self, commands: &Commands, round: &ProbeRound) {
        let light_rays = self.keys.light_rays(round.subset.is_some());
        let constants = ProbeUpdate {
            subset: round.subset.unwrap_or(0),
            filled_subsets: round.filled_subsets,
            ray_count: light_rays.iter().map(|kind| kind.count()).sum(),
            is_first: round.is_first.into(),
        };
        if round.finds_walls {
            self.trace(commands, &[RayKind::Wall], constants);
            commands.label("store distances", || {
                self.fill_atlas(commands, &self.probes.distances, STORE_DISTANCES, RayKind::Wall.count(), constants);
            });
        }
        self.trace(commands, &light_rays, constants);
        // The last round must finish with the subsets before this round updates them.
        commands.buffer_barrier(&self.probes.subsets, access::COMPUTE_UPDATE, access::COMPUTE_UPDATE);
        commands.label("sum irradiance", || {
            self.fill_atlas(commands, &self.probes.irradiance, SUM_IRRADIANCE, 1, constants);
        });
    }

    fn trace(&self, commands: &Commands, kinds: &[RayKind], constants: ProbeUpdate) {
        for &kind in kinds {
            // The old rays must be read before they are overwritten. The validation layer cannot tell that each kind of
            // ray has its own part of the buffer, so this barrier also stands between the kinds.
            commands.buffer_barrier(&self.probes.rays, access::COMPUTE_UPDATE, access::COMPUTE_UPDATE);
            commands.label(format_args!("{kind:?} rays"), || {
                self.dispatch(commands, self.keys.for_rays(kind), kind.count(), constants);
            });
        }
        // The rays must be written before the next shader reads them.
        commands.buffer_barrier(&self.probes.rays, access::COMPUTE_WRITE, access::COMPUTE_UPDATE);
    }

    fn fill_atlas(&self, commands: &Commands, atlas: &Image, shader: &'static str, rows: u32, constants: ProbeUpdate) {
        // The rays and the last frame must finish reading the atlas before all its texels are written again.
        commands.image_barrier(atlas.whole(), access::FRAGMENT_OR_COMPUTE_SAMPLE.discarded(), access::STORAGE_IMAGE);
        self.dispatch(commands, for_atlas(shader), rows, constants);
        // The atlas must be written before the next rays and this frame's shaders read it.
        commands.image_barrier(atlas.whole(), access::STORAGE_IMAGE, access::FRAGMENT_OR_COMPUTE_SAMPLE);
    }

    /// Each of the `rows` has an invocation for every probe.
    fn dispatch(&self, commands: &Commands, key: PipelineKey, rows: u32, constants: ProbeUpdate) {
        let sets: [vk::DescriptorSet; 2] = [self.traced_scene.set(), self.probes.sets.get(self.slot)];
        let workgroups = [self.probe_count.div_ceil(PROBES_PER_WORKGROUP), rows];
        commands.dispatch(self.pipelines.get(&key), &sets, bytemuck::bytes_of(&constants), workgroups);
    }
}
