//! The tree from which `shaders/rays/sampling/light_bvh.glsl` chooses a light. Each light is a leaf, and so is each
//! instance that glows. A light's strength is roughly the brightness that it would give to a white, matt surface that
//! faces it.

use std::f32::consts::PI;

use super::area_tables::AreaTable;
use crate::{
    render::{
        core::RenderScene,
        rays::scene::{
            geometry::Geometry,
            instances::{Placement, Placements, Source},
            shader_types::{LightNode, NOTHING, NodeKind},
        },
    },
    scene::{LightKind, bounds::Aabb, world_light::WorldLight},
};

/// How far away a directional light is put. The square of this distance still fits in a float.
const FAR_AWAY: f32 = 1e15;
/// On average, a point sees about this share of a glowing mesh's area, or of an environment's light.
const SHARE_SEEN: f32 = 0.4;

/// The leaves, while they are being gathered.
#[derive(Default)]
pub struct Leaves(Vec<LightNode>);

fn node_of_kind(kind: NodeKind) -> LightNode {
    LightNode { kind: kind as u32, cos_cone: -1.0, rect: NOTHING, ..LightNode::default() }
}

fn brightness(light: &WorldLight) -> f32 {
    light.diffuse.max(light.specular).max_element()
}

impl Leaves {
    /// `power` is its light, summed over all directions.
    pub fn add_environment(&mut self, power: f32) {
        if power > 0.0 {
            let steady = SHARE_SEEN * power / PI;
            self.0.push(LightNode { radius: FAR_AWAY, steady, ..node_of_kind(NodeKind::EnvironmentLight) });
        }
    }

    pub fn add_punctual_lights(&mut self, lights: &[WorldLight]) {
        for (index, light) in (0..).zip(lights) {
            let strength = brightness(light);
            let mut leaf = LightNode { index, shadow_radius: light.radius, ..node_of_kind(NodeKind::PunctualLight) };
            if strength <= 0.0 || light.kind == LightKind::Rect {
                continue;
            }
            if light.kind == LightKind::Directional {
                self.0.push(LightNode { center: -FAR_AWAY * light.direction, steady: strength, ..leaf });
                continue;
            }
            leaf.center = light.position;
            leaf.inverse_range = light.range.map_or(0.0, f32::recip);
            let [constant, linear, mut quadratic] = light.attenuation.to_array();
            // A range also fades a light. Without this, the guess for a branch over a wide field of lights would count
            // all of them at full strength.
            if let Some(range) = light.range {
                let half_way = 0.5 * range;
                quadratic += (constant + linear * half_way) / (half_way * half_way);
            }
            if quadratic > 1e-12 {
                leaf.fading = strength / quadratic;
                leaf.softening = constant / quadratic + 0.25 * (linear / quadratic).powi(2);
            } else {
                leaf.steady = strength / (constant + linear).max(1e-6);
            }
            if light.kind == LightKind::Spot {
                (leaf.axis, leaf.cos_cone) = (light.direction, light.cos_outer);
            }
            self.0.push(leaf);
        }
    }

    pub fn add_area_lights(
        &mut self,
        placements: &Placements,
        (world, lights): (&RenderScene, &[WorldLight]),
        geometry: &Geometry,
        mut table_of: impl FnMut(&Placement) -> AreaTable,
    ) {
        for placement in
            placements.glowing().map(|place| &placements.list[place]).filter(|placement| placement.count > 0)
        {
            let mesh = &geometry.meshes[&placement.mesh];
            let AreaTable { start, cells_across, glowing_area } = table_of(placement);
            let mut leaf = LightNode {
                first_triangle: mesh.triangles.start,
                cell_count: mesh.triangles.len() as u32 * cells_across * cells_across,
                cells_across,
                area_cdf: start,
                ..node_of_kind(NodeKind::AreaLight)
            };
            if let Source::RectLight(index) = placement.source {
                let light = &lights[index];
                leaf.fading = brightness(light) * glowing_area / PI;
                leaf.inverse_range = light.range.map_or(0.0, f32::recip);
                (leaf.rect, leaf.axis, leaf.cos_cone) = (index as u32, light.direction, 0.0);
            } else {
                let radiance = world.materials()[placement.material].material.emissive.max_element();
                leaf.fading = SHARE_SEEN * radiance * glowing_area / PI;
            }
            let bounds = placement.mesh_bounds(geometry);
            for (index, matrix) in placement.instances(world) {
                let sphere = bounds.transformed(matrix).sphere();
                self.0.push(LightNode { center: sphere.center, radius: sphere.radius, index: index as u32, ..leaf });
            }
        }
    }

    /// The root comes first.
    pub fn into_tree(mut self) -> Vec<LightNode> {
        let mut nodes = vec![LightNode::default()];
        if self.0.is_empty() {
            self.0.push(node_of_kind(NodeKind::Darkness));
        }
        self.0.sort_by_key(Reach::of);
        fill(&mut nodes, 0, &mut self.0);
        nodes
    }
}

/// A branch can guess its light well only if all its leaves fade in the same way, so each reach gets its own branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// Directional lights and the environment.
    FromFarAway,
    Unlimited,
    WithinRange,
}

impl Reach {
    fn of(leaf: &LightNode) -> Self {
        if leaf.center.length() + leaf.radius > 0.5 * FAR_AWAY {
            Self::FromFarAway
        } else if leaf.inverse_range > 0.0 {
            Self::WithinRange
        } else {
            Self::Unlimited
        }
    }
}

/// Makes the node at `place` the root of a tree over `leaves`, which are in the order of their reach.
fn fill(nodes: &mut Vec<LightNode>, place: usize, leaves: &mut [LightNode]) {
    if let [leaf] = leaves {
        nodes[place] = *leaf;
        return;
    }
    let first_reach = Reach::of(&leaves[0]);
    let mut split = leaves.partition_point(|leaf| Reach::of(leaf) == first_reach);
    if split == leaves.len() {
        // The leaves all have the same reach, so half of them go to either side along the widest axis.
        let centers = Aabb::around(leaves.iter().map(|leaf| leaf.center));
        let axis = (centers.max - centers.min).max_position();
        split = leaves.len() / 2;
        leaves.select_nth_unstable_by(split, |a, b| a.center[axis].total_cmp(&b.center[axis]));
    }
    let (first, second) = leaves.split_at_mut(split);
    fill_branch(nodes, place, [first, second]);
}

fn fill_branch(nodes: &mut Vec<LightNode>, place: usize, halves: [&mut [LightNode]; 2]) {
    let mut bounds = Aabb::EMPTY;
    for leaf in halves.iter().flat_map(|half| half.iter()) {
        bounds = bounds.union(Aabb { min: leaf.center - leaf.radius, max: leaf.center + leaf.radius });
    }
    let first_child = nodes.len();
    nodes.extend([LightNode::default(); 2]);
    for (child, half) in (first_child..).zip(halves) {
        fill(nodes, child, half);
        nodes[child].parent = place as u32;
    }

    let [a, b] = [nodes[first_child], nodes[first_child + 1]];
    let (sphere, fading) = (bounds.sphere(), a.fading + b.fading);
    nodes[place] = LightNode {
        center: sphere.center,
        radius: sphere.radius,
        steady: a.steady + b.steady,
        fading,
        softening: if fading > 0.0 { a.softening + (b.softening - a.softening) * (b.fading / fading) } else { 0.0 },
        inverse_range: a.inverse_range.min(b.inverse_range),
        index: first_child as u32,
        ..node_of_kind(NodeKind::Branch)
    };
}
