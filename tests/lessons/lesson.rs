//! A built-in scene that a test can change, draw and look at by world position.

use image::RgbImage;
use tealight::{
    Scene,
    glam::{Vec3, vec2},
    scene::Object,
};

use crate::common::{Driver, Lab};

/// Both are odd, so that the middle pixel looks straight at the camera's target.
const WIDTH: u32 = 321;
const HEIGHT: u32 = 181;

pub struct Lesson {
    pub scene: Scene,
    pub time: f32,
    lab: Lab,
}

/// What one pixel shows.
pub struct Spot {
    pub color: [u8; 3],
    pub position: Vec3,
    pub normal: Vec3,
    pub eye: Vec3,
}

impl Lesson {
    pub fn new(name: &str) -> Self {
        Self { scene: Scene::builtin(name).unwrap(), time: 0.0, lab: Lab::new(Driver::Lavapipe) }
    }

    pub fn at(&mut self, time: f32) -> &mut Self {
        self.time = time;
        self
    }

    /// Leaves on only the lights of these number keys.
    pub fn only(&mut self, keys: &[usize]) -> &mut Self {
        (1..).zip(&mut self.scene.lights).for_each(|(key, light)| light.enabled = keys.contains(&key));
        self
    }

    pub fn object(&mut self, name: &str) -> &mut Object {
        self.scene.objects.iter_mut().find(|object| object.name.as_deref() == Some(name)).unwrap()
    }

    pub fn picture(&self, view: &str) -> RgbImage {
        self.lab.render(&format!("{} --view {view}", self.arguments()))
    }

    /// The colour of `picture` in the direction of `point`.
    pub fn color(&self, picture: &RgbImage, point: Vec3) -> [u8; 3] {
        let (x, y) = self.pixel(point);
        picture.get_pixel(x, y).0
    }

    pub fn probe(&self, point: Vec3) -> serde_json::Value {
        let (x, y) = self.pixel(point);
        self.lab.json(&format!("probe {} {x} {y}", self.arguments()))
    }

    /// The surface that is seen in the direction of `point`.
    pub fn look_at(&self, point: Vec3) -> Spot {
        let probe = self.probe(point);
        let vector = |key| Vec3::from_array(serde_json::from_value(probe[key].clone()).expect("a surface"));
        let color = serde_json::from_value(probe["pixel"].clone()).unwrap();
        let eye = self.scene.camera.position.unwrap();
        Spot { color, position: vector("position"), normal: vector("normal"), eye }
    }

    fn arguments(&self) -> String {
        self.scene.save(self.lab.path("lesson.toml")).unwrap();
        format!("lesson.toml --size {WIDTH}x{HEIGHT} --time {} --msaa 1 --no-lod", self.time)
    }

    fn pixel(&self, point: Vec3) -> (u32, u32) {
        let camera = self.scene.camera;
        let eye = camera.position.unwrap();
        let forward = (camera.target.unwrap_or_default() - eye).normalize();
        let right = forward.cross(Vec3::Y).normalize();
        let ray = (point - eye) / (point - eye).dot(forward);
        let scale = HEIGHT as f32 / 2.0 / (camera.fov / 2.0).to_radians().tan();
        let middle = vec2(WIDTH as f32, HEIGHT as f32) / 2.0;
        (middle + scale * vec2(ray.dot(right), -ray.dot(right.cross(forward)))).as_uvec2().into()
    }
}

/// A colour as the courses show it: clamped, and not encoded.
pub fn levels(color: Vec3) -> [u8; 3] {
    color.to_array().map(|channel| (channel.clamp(0.0, 1.0) * 255.0).round() as u8)
}

pub fn count(picture: &RgbImage, wanted: impl Fn([u8; 3]) -> bool) -> usize {
    picture.pixels().filter(|pixel| wanted(pixel.0)).count()
}
