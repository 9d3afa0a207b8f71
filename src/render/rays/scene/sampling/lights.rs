//! The buffers from which a ray chooses a light. The lights and their BVH are small, and are sent whole after any change.
//! The tables are large, and are sent only when they change.

use std::{collections::HashMap, rc::Rc};

use super::{area_tables::AreaTables, cdf::EnvironmentTables, light_bvh::Leaves};
use crate::{
    Result,
    gpu::{Buffer, Image},
    render::{
        rays::scene::{
            geometry::{Geometry, refill, upload},
            inputs::SceneInputs,
            instances::Placements,
            materials::TracedMaterials,
            shader_types::{LightNode, NOTHING, NodeKind},
        },
        resources::{Uploads, shader_types::Light},
    },
};

pub struct TracedLights {
    pub lights: Rc<Buffer>,
    pub nodes: Rc<Buffer>,
    /// The tables of the environment, of the `.brdf` files, and of the meshes that glow.
    pub cdfs: Rc<Buffer>,
    pub first_brdf_number: u32,
    environment: Option<(Rc<Image>, EnvironmentTables)>,
    /// `None` while the tables must be begun again.
    tables: Option<AreaTables>,
}

/// What the rest of the traced scene must know of a new light BVH.
pub struct LightBvh {
    pub node_count: u32,
    /// A bit for each kind of node.
    pub kinds: u32,
    pub environment_leaf: u32,
    /// The leaf of each instance that glows.
    pub leaves: HashMap<usize, u32>,
}

impl TracedLights {
    pub fn empty(uploads: &mut Uploads) -> Result<Self> {
        let mut buffer = |name| upload::<u32>(name, &[], uploads);
        let [lights, nodes, cdfs] = [buffer("traced lights")?, buffer("light BVH nodes")?, buffer("sampling tables")?];
        Ok(Self { lights, nodes, cdfs, first_brdf_number: 0, environment: None, tables: None })
    }

    /// Call this when the materials have been replaced.
    pub fn forget_tables(&mut self) {
        self.tables = None;
    }

    pub fn update(
        &mut self,
        inputs: &SceneInputs,
        placements: &Placements,
        geometry: &Geometry,
        materials: &TracedMaterials,
        uploads: &mut Uploads,
    ) -> Result<LightBvh> {
        let SceneInputs { world, lights, trees, environment, .. } = *inputs;
        let known_image = self.environment.as_ref().map(|(image, _)| Rc::as_ptr(image));
        if known_image != environment.map(|cube| Rc::as_ptr(&cube.image)) {
            self.environment = environment.map(|cube| (cube.image.clone(), EnvironmentTables::new(&cube.brightness)));
            self.forget_tables();
        }
        let of_environment = self.environment.as_ref().map(|(_, tables)| tables);
        let sent_length = self.tables.as_ref().map(|tables| tables.cdfs.len());
        let environment_cdfs = of_environment.map_or(&[][..], |tables| &tables.cdfs);
        self.first_brdf_number = environment_cdfs.len() as u32;
        let tables =
            self.tables.get_or_insert_with(|| AreaTables::after([environment_cdfs, &materials.brdf_numbers].concat()));

        let mut leaves = Leaves::default();
        leaves.add_environment(of_environment.map_or(0.0, |tables| tables.power) * inputs.environment_intensity());
        leaves.add_punctual_lights(lights);
        leaves.add_area_lights(placements, (world, lights), geometry, |placement| tables.of(placement, world, trees));
        let nodes = leaves.into_tree();

        if sent_length != Some(tables.cdfs.len()) {
            refill(&mut self.cdfs, &tables.cdfs, uploads)?;
        }
        refill(&mut self.lights, &Vec::from_iter(lights.iter().map(|light| Light::new(light, None))), uploads)?;
        refill(&mut self.nodes, &nodes, uploads)?;
        Ok(LightBvh::of(&nodes))
    }
}

impl LightBvh {
    fn of(nodes: &[LightNode]) -> Self {
        let mut bvh =
            Self { node_count: nodes.len() as u32, kinds: 0, environment_leaf: NOTHING, leaves: HashMap::new() };
        for (place, node) in (0..).zip(nodes) {
            bvh.kinds |= 1 << node.kind;
            if node.kind == NodeKind::AreaLight as u32 {
                bvh.leaves.insert(node.index as usize, place);
            } else if node.kind == NodeKind::EnvironmentLight as u32 {
                bvh.environment_leaf = place;
            }
        }
        bvh
    }
}
