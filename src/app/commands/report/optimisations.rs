//! Each optimisation, with a scene of the kind that it is meant for.

use crate::Shot;

pub struct Optimisation {
    /// The option that turns it off.
    pub option: &'static str,
    pub turn_off: fn(&mut Shot),
    /// What the scene shows, and its text.
    pub scene: (&'static str, &'static str),
}

pub const OPTIMISATIONS: [Optimisation; 8] = [
    Optimisation { option: "--no-lod", turn_off: |shot| shot.lod = false, scene: FIELD },
    Optimisation { option: "--no-cull", turn_off: |shot| shot.cull = false, scene: FIELD },
    Optimisation { option: "--no-clusters", turn_off: |shot| shot.clusters = false, scene: FIELD },
    Optimisation { option: "--no-occlusion", turn_off: |shot| shot.occlusion = false, scene: BLOCK },
    Optimisation { option: "--no-prepass", turn_off: |shot| shot.prepass = false, scene: LAYERS },
    Optimisation { option: "--no-chunks", turn_off: |shot| shot.chunks = false, scene: HILLS },
    Optimisation { option: "--exact-lights", turn_off: |shot| shot.light_tree = false, scene: ENDLESS },
    Optimisation { option: "--plain-loop", turn_off: |shot| shot.plain_loop = true, scene: FLOOR },
];

const FIELD: (&str, &str) = (
    "1,600 teapots, 256 lights with a range",
    "camera = { position = [0, 8, 0], target = [0, 0, -30] }
    objects = [{ mesh = 'teapot', position = [-80, 0, -80], grid = { count = [40, 1, 40], step = [4, 0, 4] } }]
    lights = [{ type = 'point', range = 9, position = [-75, 3, -75], grid = { count = [16, 1, 16], step = [10, 0, 10] } }]",
);

const BLOCK: (&str, &str) = (
    "a block of 32,768 teapots",
    "camera = { position = [-14, 9, 16], target = [20, -14, -30] }
    objects = [{ mesh = 'teapot', position = [0, -56, -74], grid = { count = [32, 32, 32], step = [3, 1.8, 2.4] } }]
    lights = [{ type = 'directional', direction = [1, -1, -1] }]",
);

const LAYERS: (&str, &str) = (
    "metal spheres, 30 deep, under 25 lights",
    "camera = { position = [0, 0, 9], target = [0, 0, 0] }
    materials.metal = { metallic = 1, roughness = 0.4 }
    objects = [{ mesh = 'sphere', material = 'metal', position = [-7, -4, -6], grid = { count = [8, 5, 30], step = [2, 2, 0.2] } }]
    lights = [{ type = 'point', intensity = 0.1, range = 99, position = [-8, -8, 6], grid = { count = [5, 5, 1], step = [4, 4, 0] } }]",
);

/// The self-test has this mesh.
const HILLS: (&str, &str) = (
    "low over four large terrains",
    "camera = { position = [0, 8, 0], target = [60, 0, 60] }
    objects = [{ mesh = 'hills.obj', position = [-120, 0, -120], grid = { count = [2, 1, 2], step = [240, 0, 240] } }]
    lights = [{ type = 'directional', direction = [1, -1, -1] }]",
);

const ENDLESS: (&str, &str) = (
    "a floor under 1,024 lights without a range",
    "camera = { position = [0, 18, 30], target = [0, 0, 0] }
    objects = [{ mesh = 'plane', scale = 64 }]
    [[lights]]
    type = 'point'
    intensity = 0.2
    attenuation = [1, 0, 1]
    position = [-62, 1, -62]
    grid = { count = [32, 1, 32], step = [4, 0, 4] }",
);

const FLOOR: (&str, &str) = (
    "a floor under four lights",
    "camera = { position = [0, 5, 1], target = [0, 0, 0] }
    objects = [{ mesh = 'plane', scale = 9 }]
    lights = [{ type = 'point', intensity = 0.3, position = [-2, 2, -2], grid = { count = [2, 1, 2], step = [4, 0, 4] } }]",
);
