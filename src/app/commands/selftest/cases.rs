//! The scenes. A new feature adds one here.

use super::checks::Check::{self, Close, Equation, Glow, NoCracks, PathTraced, Pixels, Same};

pub struct Case {
    pub name: &'static str,
    /// The parts of its scene file.
    pub scene: &'static [&'static str],
    pub checks: &'static [Check],
}

/// A ball and a mirrored, stretched cube on a floor.
const YARD: &str = "
    camera.position = [1, 4, 6]
    materials.paint.color = [1, 0.6, 0.3]
    materials.paint.shininess = 12
    materials.paint.emissive = [0, 0, 0.05]
    objects = [
        { mesh = 'plane', material = 'paint', position = [0, -1, 0], scale = 8 },
        { mesh = 'sphere', material = 'paint', position = [-1.2, 0, 0] },
        { mesh = 'cube', material = 'paint', position = [1.4, 0, 0], scale = [-0.5, 1, 0.8], rotation.angle = 30 },
    ]
";

const THREE_LIGHTS: &str = "
    lights = [
        { type = 'point', position = [-3, 3, 2], attenuation = [1, 0.1, 0.02], intensity = 0.5 },
        { type = 'spot', position = [2, 4, 1], cone = [20, 35], color = [0.2, 0.5, 0.6] },
        { type = 'directional', direction = [-1, -2, -1], intensity = 0.3 },
    ]
";

/// A floor from -1 to 1 just fills the picture, with +X to the right. Nothing is encoded.
const FROM_ABOVE: &str = "
    camera = { position = [0, 1, 0], target = [0, 0, 0], fov = 90 }
    render.color_space = 'display'
";

pub const OCTAHEDRON_FILE: &str = "octahedron.obj";
/// It is shaded smoothly, as if it were a ball.
pub const OCTAHEDRON: &str = "v 1 0 0\nv 0 1 0\nv 0 0 1\nv -1 0 0\nv 0 -1 0\nv 0 0 -1
    vn 1 0 0\nvn 0 1 0\nvn 0 0 1\nvn -1 0 0\nvn 0 -1 0\nvn 0 0 -1
    f 1//1 2//2 3//3\nf 2//2 4//4 3//3\nf 4//4 5//5 3//3\nf 5//5 1//1 3//3
    f 2//2 1//1 6//6\nf 4//4 2//2 6//6\nf 5//5 4//4 6//6\nf 1//1 5//5 6//6\n";

pub const CASES: &[Case] = &[
    Case {
        name: "one light",
        // In the middle d = 5, N·L = V·R = 0.8 and the attenuation is 1/2. Red is (0.2 + 0.56 + 0.32) / 2.
        scene: &[
            FROM_ABOVE,
            "materials.a = { color = [1, 0.5, 0], shininess = 2, specular = 0.5 }
            objects = [{ mesh = 'plane', material = 'a' }]
            lights = [{ type = 'point', position = [3, 4, 0], attenuation = [1, 0.1, 0.02] }]",
        ],
        checks: &[Pixels(&[([32, 32], [138, 89, 41])]), Equation],
    },
    Case { name: "Phong", scene: &[YARD, THREE_LIGHTS, "render.ambient = 0.1"], checks: &[Equation] },
    Case {
        name: "Blinn-Phong, ACES",
        scene: &[YARD, THREE_LIGHTS, "render = { specular = 'blinn-phong', tone_map = 'aces', exposure = 1.5 }"],
        checks: &[Equation],
    },
    // Elsewhere a light is skipped where the surface faces away from it, which hides an N·L that is not clamped.
    Case {
        name: "Phong, lit from behind",
        scene: &[YARD, THREE_LIGHTS, "render = { backlit_specular = true, ambient = 0.5 }"],
        checks: &[Equation],
    },
    Case {
        name: "wide highlights",
        // A low shininess shows a wrong V·R over a wide angle.
        scene: &["camera.position = [0, 0, 3]
            render = { backlit_specular = true, color_space = 'display' }
            materials.a = { color = 0.3, shininess = 1, specular = 0.6 }
            objects = [{ mesh = 'sphere', material = 'a' }]
            lights = [{ type = 'point', position = [4, 1, 2] }]"],
        checks: &[Equation],
    },
    Case {
        name: "coarse normals",
        // Between the corners of a coarse mesh, an interpolated normal is much shorter than 1.
        scene: &["camera.position = [1, 1, 3]\nobjects = [{ mesh = 'octahedron.obj' }]", THREE_LIGHTS],
        checks: &[Equation],
    },
    Case {
        name: "per-vertex light",
        scene: &[
            "camera.position = [3, 2, 4]\nobjects = [{ mesh = 'cube' }]",
            THREE_LIGHTS,
            "render = { shading = 'vertex', tone_map = 'reinhard' }",
        ],
        checks: &[Equation],
    },
    Case {
        name: "normals",
        // A plane at 45 degrees, squashed to half its height, faces (-1, 2, 0) / √5.
        scene: &[
            FROM_ABOVE,
            "render.view = 'normals'
            objects = [
                { name = 'squash', scale = [1, 0.5, 1] },
                { parent = 'squash', mesh = 'plane', rotation = { axis = [0, 0, 1], angle = 45 } },
            ]",
        ],
        checks: &[Pixels(&[([32, 32], [70, 242, 128])])],
    },
    Case {
        name: "textures",
        scene: &[
            "camera.position = [3, 2, 4]
            objects = [{ mesh = 'cube', material = 'a' }, { mesh = 'builtin:models/vase.obj', position = [1.5, -1, 1] }]
            materials.a.texture = { file = 'builtin:textures/crate.png', filter = 'nearest' }
            materials.a.bump_map = 'builtin:textures/smiley.png'
            materials.a.specular_map = 'builtin:textures/smiley.png'",
            THREE_LIGHTS,
        ],
        checks: &[Equation],
    },
    Case {
        name: "transparency",
        // Half red over half green over blue, on the right. The cut-out is below its cutoff everywhere.
        scene: &[
            FROM_ABOVE,
            "render.background = [0, 0, 1]
            materials.red = { emissive = [1, 0, 0], opacity = 0.5 }
            materials.green = { emissive = [0, 1, 0], opacity = 0.5 }
            materials.hole = { emissive = 1, opacity = 0.4, alpha_mode = 'cutout' }
            objects = [
                { mesh = 'plane', material = 'red', position = [1, 0.1, 0] },
                { mesh = 'plane', material = 'green' },
                { mesh = 'plane', material = 'hole', position = [0, 0.2, 0] },
            ]",
        ],
        checks: &[Pixels(&[([16, 32], [0, 128, 128]), ([48, 32], [128, 64, 64])])],
    },
    Case {
        name: "shadows",
        // A roof hides the right half of the floor from the red sun. It hides all that is beyond x = ∓0.5 from the
        // lights at x = ±2. At x = ±0.75, N·L for those lights is 10 / √(100 + 1.25²) or 10 / √(100 + 2.75²).
        scene: &[
            FROM_ABOVE,
            "materials.a = { ambient = 0, diffuse = 1, specular = 0 }
            objects = [
                { mesh = 'plane', material = 'a' },
                { mesh = 'plane', material = 'a', position = [5, 2, 0], scale = 5 },
            ]
            lights = [
                { type = 'directional', color = [1, 0, 0], shadows = true },
                { type = 'point', position = [2, 10, 0], color = [0, 1, 0], shadows = true },
                { type = 'spot', position = [-2, 10, 0], color = [0, 0, 1], shadows = true },
            ]",
        ],
        checks: &[
            Pixels(&[([8, 32], [255, 246, 253]), ([24, 32], [255, 0, 251]), ([40, 32], [0, 0, 249]), ([56, 32], [0; 3])]),
            Equation,
        ],
    },
    Case {
        name: "metallic-roughness",
        scene: &[
            YARD,
            THREE_LIGHTS,
            "materials.paint.metallic = 0.5
            materials.paint.roughness = 0.4
            render = { environment = 'studio', environment_rotation = 40, tone_map = 'neutral' }",
        ],
        checks: &[Equation],
    },
    Case {
        name: "white furnace",
        scene: &["camera.position = [0, 0, 4]
            render = { environment = 'furnace', environment_intensity = 0.5, environment_background = true }
            materials.a = { metallic = 1, roughness = 0.9 }
            objects = [{ mesh = 'sphere', material = 'a' }]"],
        checks: &[Pixels(&[([2, 2], [188; 3]), ([32, 32], [188; 3]), ([48, 32], [188; 3])])],
    },
    Case {
        name: "soft shadows",
        // The penumbra of a roof at height 2 spans x = ±2 tan 14° = ±0.5. At x = 0.26, 0.19 of the sun is left.
        scene: &[
            FROM_ABOVE,
            "materials.a = { ambient = 0, diffuse = 0.25, specular = 0 }
            objects = [{ mesh = 'plane', material = 'a' }, { mesh = 'plane', position = [5, 2, 0], scale = 5 }]
            lights = [{ type = 'directional', shadows = true, radius = 14 }]",
        ],
        checks: &[Pixels(&[([8, 32], [64; 3]), ([32, 32], [31; 3]), ([40, 32], [12; 3]), ([56, 32], [0; 3])]), Equation],
    },
    Case {
        name: "rectangular light",
        // Seen from below its middle, a square as wide as twice its height has the form factor
        // 4 / (π √2) × atan(1 / √2) = 0.554.
        scene: &[
            FROM_ABOVE,
            "materials.a = { ambient = 0, diffuse = 1, specular = 0 }
            objects = [{ mesh = 'plane', material = 'a' }]
            lights = [{ type = 'rect', position = [0, 2, 0], size = [4, 4] }]",
        ],
        checks: &[Pixels(&[([32, 32], [141; 3])])],
    },
    Case {
        name: "glossy under rectangle",
        scene: &[
            YARD,
            "materials.paint.roughness = 0.3
            [[lights]]
            type = 'rect'
            position = [-1, 2, -3]
            direction = [0.3, -0.5, 1]
            size = [3, 1]
            intensity = 5
            shadows = true",
        ],
        checks: &[Equation],
    },
    Case {
        name: "coat and sheen",
        scene: &[
            YARD,
            THREE_LIGHTS,
            "materials.paint.clearcoat = 0.8
            materials.paint.clearcoat_roughness = 0.2
            materials.paint.clearcoat_map = 'builtin:textures/crate.png'
            materials.paint.sheen_color = [0.1, 0.3, 0.9]
            materials.paint.sheen_roughness = 0.5
            materials.paint.specular_color = [2, 1, 0.5]
            render = { environment = 'studio', tone_map = 'neutral' }",
        ],
        checks: &[Equation],
    },
    Case {
        name: "glass",
        // With an index of 1 nothing is mirrored or bent. Twice the absorption distance squares the colour.
        scene: &[
            FROM_ABOVE,
            "materials.glow = { color = 0, emissive = 1 }
            materials.a = { roughness = 0, transmission = 1, ior = 1, thickness = 2, absorption_color = [0.9, 0.7, 0.5], \
                absorption_distance = 1 }
            objects = [{ mesh = 'plane', material = 'glow', scale = 2 }, { mesh = 'plane', material = 'a', position = [1, 0.1, 0] }]",
        ],
        checks: &[Pixels(&[([16, 32], [255; 3]), ([40, 32], [207, 125, 64])]), Equation],
    },
    Case {
        name: "bloom",
        // The right half glows with 0.8, which is level 204. Bloom only moves light, so the mean is half of that.
        scene: &[
            FROM_ABOVE,
            "render.bloom = 0.2
            materials.glow = { color = 0, emissive = 0.8 }
            objects = [{ mesh = 'plane', material = 'glow', position = [1, 0, 0] }]",
        ],
        checks: &[Pixels(&[([0, 32], [0; 3]), ([63, 32], [204; 3])]), Glow { mean_level: 102.0 }, Equation],
    },
    Case {
        name: "fog",
        // The ray down the middle crosses 0.5 of fog, so 1 / e of the red glow is left. The sun's light goes down and its
        // scattered light up, so green is π × 1 / (4π) × (1 − 1 / e²) / 2 = 0.108.
        scene: &[
            FROM_ABOVE,
            "fog = { density = 2, min = [-9, 0, -9], max = [9, 0.5, 9] }
            materials.glow = { color = 0, specular = 0, emissive = [1, 0, 0] }
            objects = [{ mesh = 'plane', material = 'glow', scale = 2 }]
            lights = [{ type = 'directional', color = [0, 1, 0], ambient = 0, shadows = true }]",
        ],
        checks: &[Pixels(&[([32, 32], [94, 28, 0])]), Equation],
    },
    Case {
        name: "cookie",
        // The light's cone is as wide as the camera's. The window's middle panes are white and green.
        scene: &[
            FROM_ABOVE,
            "materials.a = { ambient = 0, diffuse = 1, specular = 0 }
            objects = [{ mesh = 'plane', material = 'a' }]
            lights = [{ type = 'spot', position = [0, 100, 0], cone = [0.573, 0.573], cookie = 'builtin:textures/window.png' }]",
        ],
        checks: &[Pixels(&[([24, 32], [255, 250, 235]), ([40, 32], [90, 230, 110]), ([24, 48], [70, 130, 255]), ([8, 32], [0; 3])])],
    },
    Case {
        name: "cookie in fog",
        scene: &[
            YARD,
            "fog = { density = 0.1, anisotropy = 0.4 }
            lights = [{ type = 'spot', position = [1, 5, 1], cookie = 'builtin:textures/window.png', shadows = true }]",
        ],
        checks: &[Equation],
    },
    Case {
        name: "many lights",
        scene: &[
            YARD,
            "[[lights]]
            type = 'point'
            position = [-7, 0, -7]
            range = 2
            intensity = 0.4
            palette = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
            grid = { count = [14, 1, 14], step = [1, 0, 1] }",
        ],
        checks: &[Equation, Same("without clusters", |shot| shot.clusters = false)],
    },
    Case {
        name: "many teapots",
        scene: &[
            "camera = { position = [0, 5, 6], target = [0, 0, -6] }
            materials.paint.color = [0.1, 0.4, 1]
            [[objects]]
            mesh = 'teapot'
            material = 'paint'
            position = [-12, 0, -12]
            grid = { count = [7, 1, 5], step = [4, 0, 3] }
            [[lights]]
            type = 'directional'
            direction = [-1, -2, -1]",
        ],
        checks: &[Same("without frustum culling", |shot| shot.cull = false), Close("without levels of detail", |shot| shot.lod = false)],
    },
    Case {
        name: "endless lights",
        scene: &[
            YARD,
            "[[lights]]
            type = 'point'
            position = [-22, 1.5, -22]
            attenuation = [1, 0.7, 1.8]
            palette = [[1, 0.2, 0], [0, 1, 0.2], [0.2, 0, 1]]
            grid = { count = [11, 1, 11], step = [4, 0, 4] }",
        ],
        checks: &[Equation, Close("without the light tree", |shot| shot.light_tree = false)],
    },
    Case {
        name: "hidden cylinders",
        scene: &[
            "camera = { position = [0, 2, 12], target = [0, 0, 0] }
            objects = [
                { mesh = 'cube', position = [-1, 0, 5], scale = [2.5, 4, 0.1] },
                { mesh = 'cylinder', position = [-6, 0, -12], scale = 0.3, grid = { count = [12, 1, 12], step = [1, 0, 1] } },
            ]",
            THREE_LIGHTS,
        ],
        checks: &[Same("without occlusion culling", |shot| shot.occlusion = false)],
    },
    Case {
        name: "chunks",
        // Only a crack can show the red plane beneath the hills.
        scene: &["camera = { position = [-70, 20, 110], target = [-40, 0, 50] }
            materials.red = { color = 0, specular = 0, emissive = [1, 0, 0] }
            objects = [{ mesh = 'hills.obj' }, { mesh = 'plane', material = 'red', position = [0, -4, 0], scale = 70 }]
            lights = [{ type = 'directional', direction = [1, -2, -1], intensity = 0.7 }]"],
        checks: &[
            NoCracks,
            Same("without frustum culling", |shot| shot.cull = false),
            Close("without chunks", |shot| shot.chunks = false),
        ],
    },
    Case {
        name: "surfaces at one depth",
        scene: &["camera.position = [0, 20, 20]
            render.view = 'unlit'
            materials.a.texture = 'builtin:textures/crate.png'
            objects = [{ mesh = 'plane', material = 'a', position = [-9, 0, -9], grid = { count = [70, 1, 70], step = [0.25, 0, 0.25] } }]"],
        checks: &[Same("drawn again", |_| {})],
    },
    Case {
        name: "a glowing room",
        // Each bounce adds the glow again, times the walls' colour. That sums to 0.2 / (1 - colour).
        scene: &["camera = { position = [0.5, 0.2, 0.8], target = [0, 0, 0] }
            materials.wall = { color = [0.2, 0.5, 0.6], diffuse = 1, specular = 0, emissive = 0.2, double_sided = true }
            objects = [{ mesh = 'cube', material = 'wall', scale = [2, 1, 3] }, { mesh = 'teapot', material = 'wall', scale = 0.2 }]"],
        checks: &[PathTraced([0.25, 0.4, 0.5])],
    },
    Case {
        name: "indirect light",
        scene: &["camera = { position = [0, 3, 3], target = [0, 0, 0] }
            render = { environment = 'furnace', indirect_light = true, ambient_occlusion = true, reflections = true }
            materials = { grey = { color = 0.5, diffuse = 1, specular = 0 }, mirror = { metallic = 1, roughness = 0 } }
            objects = [
                { mesh = 'plane', material = 'grey', scale = 50 },
                { mesh = 'cube', material = 'mirror', position = [0, 0.3, 0], scale = 0.3 },
            ]"],
        // Far from the cube, the floor reflects half of the sky's light. The cube's front mirrors that floor, and its top the sky.
        checks: &[Equation, Pixels(&[([4, 60], [188; 3]), ([32, 32], [188; 3]), ([32, 25], [255; 3])])],
    },
];
