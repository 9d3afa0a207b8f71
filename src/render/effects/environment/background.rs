//! Draws the environment wherever the opaque surfaces have left the depth buffer clear.

use ash::vk;
use glam::{DMat3, Mat4};

use super::state::Environment;
use crate::{
    gpu::{Commands, Pipeline},
    render::resources::shader_types,
    scene::Settings,
};

pub struct Background {
    set: vk::DescriptorSet,
    constants: shader_types::Background,
}

impl Background {
    /// Returns `None` if the scene has no environment.
    pub fn new(environment: &Environment, settings: &Settings, view_projection: Mat4) -> Option<Self> {
        let maps = environment.maps.as_ref()?;
        // The background depends only on the view's direction, so only these nine numbers of the matrix are needed.
        let [x, y, w] = [0, 1, 3].map(|row| view_projection.row(row).truncate().as_dvec3());
        let clip_to_world = DMat3::from_cols(x, y, w).transpose().inverse();
        let world_to_environment = DMat3::from_rotation_y(-f64::from(settings.environment_rotation).to_radians());
        let matrix = (world_to_environment * clip_to_world).as_mat3();
        let constants = shader_types::Background {
            clip_to_environment: [0, 1, 2].map(|column| matrix.col(column).extend(0.0).into()),
            intensity: settings.environment_intensity * environment.scale(),
            exposure: settings.exposure,
        };
        Some(Self { set: maps.source_set.get(0), constants })
    }

    pub fn record(&self, commands: &Commands, pipeline: Pipeline) {
        commands.label("background", || {
            commands.bind(pipeline, self.set, bytemuck::bytes_of(&self.constants));
            commands.draw_full_screen();
        });
    }
}
