//! Draws the environment wherever the opaque surfaces have left the depth buffer clear.

use ash::vk;
use glam::{DMat3, Mat4};

use super::maps::Environment;
use crate::{
    Result,
    gpu::Commands,
    render::{
        resources::{compiled::PipelineKey, pipelines::Pipelines},
        shader_types,
    },
    scene::Settings,
};

pub struct Background {
    layout: vk::PipelineLayout,
    pipeline: vk::Pipeline,
    set: vk::DescriptorSet,
    constants: shader_types::Background,
}

impl Background {
    /// `None` without a `key`, or without an environment.
    pub fn new(
        environment: &Environment,
        pipelines: &mut Pipelines,
        key: Option<PipelineKey>,
        settings: &Settings,
        view_projection: Mat4,
    ) -> Result<Option<Self>> {
        let Some((maps, key)) = environment.maps.as_ref().zip(key) else { return Ok(None) };
        // A direction has no position, so only these nine numbers act on it.
        let [x, y, w] = [0, 1, 3].map(|row| view_projection.row(row).truncate().as_dvec3());
        let turn = DMat3::from_rotation_y(-f64::from(settings.environment_rotation).to_radians());
        let matrix = (turn * DMat3::from_cols(x, y, w).transpose().inverse()).as_mat3();
        let constants = shader_types::Background {
            clip_to_environment: [0, 1, 2].map(|column| matrix.col(column).extend(0.0).into()),
            intensity: settings.environment_intensity * environment.scale(),
            exposure: settings.exposure,
        };
        let (layout, set) = (*pipelines.environment_layout, maps.source_set.get(0));
        Ok(Some(Self { layout, pipeline: pipelines.graphics(&[key])?[0], set, constants }))
    }

    pub fn record(&self, commands: &Commands) {
        commands.label("background", || {
            commands.bind(self.layout, self.pipeline, self.set, bytemuck::bytes_of(&self.constants));
            commands.draw_full_screen();
        });
    }
}
