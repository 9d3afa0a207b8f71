//! An independent renderer: the documented equation in double precision, with rays cast at exact
//! shapes. It shares only the scene's plain data with Tealight.

use image::{Rgb, RgbImage};
use tealight::{
    Scene,
    glam::{DAffine3, DMat3, DQuat, DVec3, Vec3},
    scene::{ColorSpace, Grid, LightKind, Material, Object, Specular},
};

/// The meshes that it knows.
pub const MESHES: &[&str] = &["cube", "plane", "sphere"];

struct Body {
    mesh: String,
    to_local: DAffine3,
    material: Material,
}

struct Lamp {
    light: tealight::scene::Light,
    position: DVec3,
    direction: DVec3,
    color: Vec3,
}

pub struct Hit {
    body: usize,
    distance: f64,
    pub position: DVec3,
    pub normal: DVec3,
}

pub struct Oracle {
    scene: Scene,
    bodies: Vec<Body>,
    lamps: Vec<Lamp>,
    eye: DVec3,
    /// From view space to the world.
    basis: DMat3,
}

/// What one ray finds.
#[derive(Clone, Copy)]
pub struct Sample {
    pub color: [u8; 3],
    pub body: Option<usize>,
    /// A bit for each of the first 64 lights that is blocked.
    pub blocked: u64,
}

fn rotation(axis: Vec3, degrees: f64) -> DQuat {
    DQuat::from_axis_angle(axis.as_dvec3().normalize(), degrees.to_radians())
}

fn offsets(grid: Grid) -> impl Iterator<Item = DVec3> {
    let [x, y, z] = grid.count.to_array();
    (0..x * y * z)
        .map(move |i| DVec3::new((i % x).into(), (i / x % y).into(), (i / (x * y)).into()) * grid.step.as_dvec3())
}

fn matrix(scene: &Scene, object: &Object, offset: DVec3, time: f64) -> DAffine3 {
    let parent = scene.objects.iter().find(|other| other.name.is_some() && other.name == object.parent);
    parent.map_or(DAffine3::IDENTITY, |parent| matrix(scene, parent, DVec3::ZERO, time))
        * DAffine3::from_translation(object.position.as_dvec3() + offset)
        * DAffine3::from_quat(rotation(object.spin.axis, f64::from(object.spin.speed) * time))
        * DAffine3::from_quat(rotation(object.rotation.axis, object.rotation.angle.into()))
        * DAffine3::from_scale(object.scale.as_dvec3())
}

impl Oracle {
    pub fn new(text: &str, time: f64) -> Self {
        let scene = Scene::from_toml(text).unwrap();
        let eye = scene.camera.position.unwrap().as_dvec3();
        let back = (eye - scene.camera.target.unwrap_or_default().as_dvec3()).normalize();
        let right = DVec3::Y.cross(back).normalize();
        let basis = DMat3::from_cols(right, back.cross(right), back);

        let (mut bodies, mut lamps) = (Vec::new(), Vec::new());
        for object in &scene.objects {
            let Some(mesh) = &object.mesh else { continue };
            let named = |name: &String| scene.materials.get(name).cloned().or(Material::preset(name));
            let material = object.material.as_ref().and_then(named).unwrap_or_default();
            let body = |offset| Body {
                mesh: mesh.clone(),
                to_local: matrix(&scene, object, offset, time).inverse(),
                material: material.clone(),
            };
            bodies.extend(offsets(object.grid).map(body));
        }
        for light in scene.lights.iter().filter(|light| light.enabled) {
            let (turn, center) =
                (rotation(light.orbit.axis, f64::from(light.orbit.speed) * time), light.orbit.center.as_dvec3());
            for (index, offset) in offsets(light.grid).enumerate() {
                let mut position = center + turn * (light.position.as_dvec3() + offset - center);
                let mut direction = turn * light.direction.as_dvec3().normalize();
                if light.attach_to_camera {
                    (position, direction) = (eye + basis * position, basis * direction);
                }
                let color = light.palette.iter().cycle().nth(index).copied().unwrap_or(light.color);
                lamps.push(Lamp { light: light.clone(), position, direction, color });
            }
        }
        Self { scene, bodies, lamps, eye, basis }
    }

    pub fn render(&self, width: u32, height: u32) -> RgbImage {
        RgbImage::from_fn(width, height, |x, y| Rgb(self.sample(x, y, width, height).color))
    }

    /// What the centre of a pixel sees.
    pub fn hit(&self, x: u32, y: u32, width: u32, height: u32) -> Option<Hit> {
        let scale = (f64::from(self.scene.camera.fov) / 2.0).to_radians().tan() / f64::from(height);
        let [across, down] =
            [(x, width), (y, height)].map(|(at, side)| (f64::from(2 * at + 1) - f64::from(side)) * scale);
        let (near, far) = (self.scene.camera.near.unwrap_or(0.0), self.scene.camera.far.unwrap_or(f32::INFINITY));
        self.cast(self.eye, self.basis * DVec3::new(across, -down, -1.0), near.into()..far.into(), false)
    }

    pub fn sample(&self, x: u32, y: u32, width: u32, height: u32) -> Sample {
        let hit = self.hit(x, y, width, height);
        let (light, blocked) = hit.as_ref().map_or((self.scene.render.background.as_dvec3(), 0), |hit| self.shade(hit));
        let is_linear = self.scene.render.color_space == ColorSpace::Linear;
        let color = light
            .to_array()
            .map(|value| if is_linear { srgb(value) } else { (value.clamp(0.0, 1.0) * 255.0).round() as u8 });
        Sample { color, body: hit.map(|hit| hit.body), blocked }
    }

    /// The nearest surface within `span` lengths of `direction`.
    fn cast(&self, origin: DVec3, direction: DVec3, span: std::ops::Range<f64>, is_shadow: bool) -> Option<Hit> {
        let hits = self.bodies.iter().enumerate().flat_map(|(index, body)| {
            let (from, along) = (body.to_local.transform_point3(origin), body.to_local.transform_vector3(direction));
            crossings(&body.mesh, from, along).into_iter().flatten().filter_map(move |(distance, normal)| {
                let is_front = normal.dot(along) < 0.0;
                let normal =
                    (body.to_local.matrix3.transpose() * normal).normalize() * if is_front { 1.0 } else { -1.0 };
                let counts = is_front || is_shadow || body.material.double_sided == Some(true);
                counts.then_some(Hit { body: index, distance, position: origin + direction * distance, normal })
            })
        });
        hits.filter(|hit| span.contains(&hit.distance)).min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    fn shade(&self, hit: &Hit) -> (DVec3, u64) {
        let (material, settings) = (&self.bodies[hit.body].material, &self.scene.render);
        let (n, v, surface) = (hit.normal, (self.eye - hit.position).normalize(), material.color.as_dvec3());
        let mut sum = material.emissive.as_dvec3() + (settings.ambient * material.ambient).as_dvec3() * surface;
        let mut blocked = 0;
        for (index, Lamp { light, position, direction, color }) in self.lamps.iter().enumerate() {
            let (mut l, mut d, mut attenuation) = (-*direction, f64::INFINITY, 1.0);
            if light.kind != LightKind::Directional {
                d = position.distance(hit.position);
                l = (position - hit.position) / d;
                let window = light.range.map_or(1.0, |range| (1.0 - (d / f64::from(range)).powi(4)).max(0.0).powi(2));
                attenuation = window / light.attenuation.as_dvec3().dot(DVec3::new(1.0, d, d * d));
            }
            let [inner, outer] = light.cone.map(|angle| f64::from(angle).to_radians().cos());
            let cone = if light.kind == LightKind::Spot {
                ((-l.dot(*direction) - outer) / (inner - outer)).clamp(0.0, 1.0)
            } else {
                1.0
            };
            let is_blocked =
                light.shadows && self.cast(hit.position, l, 1e-7 * self.eye.distance(hit.position)..d, true).is_some();
            blocked |= u64::from(is_blocked) << index.min(63);
            let alignment =
                if settings.specular == Specular::Phong { v.dot((-l).reflect(n)) } else { n.dot((l + v).normalize()) };
            let highlight = if n.dot(l) > 0.0 || settings.backlit_specular {
                alignment.max(0.0).powf(material.shininess.into())
            } else {
                0.0
            };

            let term = |own: Option<Vec3>, share: Vec3| (own.unwrap_or(*color) * light.intensity * share).as_dvec3();
            let ambient =
                term(light.ambient, material.ambient) * surface * if light.cone_masks_ambient { cone } else { 1.0 };
            let diffuse = term(light.diffuse, material.diffuse) * surface * n.dot(l).max(0.0);
            let specular = term(light.specular, material.specular)
                * highlight
                * if material.tint_specular { surface } else { DVec3::ONE };
            sum += attenuation * (ambient + (diffuse + specular) * if is_blocked { 0.0 } else { cone });
        }
        (sum, blocked)
    }
}

/// Where a line enters and leaves a mesh, with the outward normals there.
fn crossings(mesh: &str, from: DVec3, along: DVec3) -> [Option<(f64, DVec3)>; 2] {
    let at = |t: f64| from + along * t;
    match mesh {
        "plane" => [Some((-from.y / along.y, DVec3::Y)).filter(|(t, _)| at(*t).abs().max_element() <= 1.0), None],
        "sphere" => {
            let nearest = -from.dot(along) / along.length_squared();
            let half = ((1.0 - at(nearest).length_squared()) / along.length_squared()).sqrt();
            [nearest - half, nearest + half].map(|t| t.is_finite().then(|| (t, at(t))))
        }
        "cube" => {
            let (a, b) = ((-1.0 - from) / along, (1.0 - from) / along);
            let (enter, leave) = (a.min(b).max_element(), a.max(b).min_element());
            [enter, leave]
                .map(|t| (enter <= leave).then(|| (t, DVec3::AXES[at(t).abs().max_position()] * at(t).signum())))
        }
        other => panic!("the oracle has no {other}"),
    }
}

/// A linear value as a PNG holds it.
pub fn srgb(value: f64) -> u8 {
    let value = value.clamp(0.0, 1.0);
    (255.0 * if value < 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }).round() as u8
}
