//! Every key of the scene file: its field, and how its value is written and bounded. Defaults are the types' own.

use glam::Vec3;
use toml_edit::Item;

use super::{
    VERSION,
    form::Form,
    parameters::Parameters,
    record::{Key, Record},
    tables::{Image, Inline, Section, SectionList, SectionsByName},
    values::{
        Attach, Choice, Colors, Count, Fixed, Flag, Fraction, NameOrPath, NotNegative, Number, OneOrEach, Optional,
        PointOrName, Positive, Text, TextOrIndex,
    },
};
use crate::scene::{
    Camera, CameraMotion, Fog, Grid, Keyframe, Light, LightKind, Map, Material, Object, Orbit, Rotation, Scene,
    Settings, Spin,
    fault::{Checked, Fault},
    presets,
};

/// `field: Form`. A key has its field's name, unless `as "name"` gives another.
macro_rules! key {
    ($($field:ident).+ $(as $name:literal)?: $form:ty) => {
        Key {
            name: [$($name,)? stringify!($($field).+)][0],
            read: |record, item| <$form>::read(item).map(|value| record.$($field).+ = value),
            spell: |record| <$form>::spell(&record.$($field).+),
            check: |record| <$form>::check(&record.$($field).+),
            update: |item, old, new| <$form>::update(item, &old.$($field).+, &new.$($field).+),
            same: |old, new| old.$($field).+ == new.$($field).+,
        }
    };
}

macro_rules! keys {
    ($($($field:ident).+ $(as $name:literal)?: $form:ty),+ $(,)?) => {
        &[$(key!($($field).+ $(as $name)?: $form)),+]
    };
}

type Vector = Fixed<Number, 3>;
type Color = OneOrEach<3>;

impl Record for Scene {
    const OPENING: Option<&str> = Some("version");
    const KEYS: &[Key<Self>] = &[
        key!(title: Text),
        key!(lesson: Optional<Text>),
        Key {
            name: "camera",
            read: |scene, item| Section::read(item).map(|table: CameraTable| table.put_into(scene)),
            spell: |scene| Section::spell(&CameraTable::of(scene)),
            check: |scene| Section::check(&CameraTable::of(scene)),
            update: |item, old, new| Section::update(item, &CameraTable::of(old), &CameraTable::of(new)),
            same: |old, new| CameraTable::of(old) == CameraTable::of(new),
        },
        key!(render: Section),
        key!(fog: Optional<Section>),
        key!(materials: SectionsByName),
        key!(objects: SectionList),
        key!(lights: SectionList),
    ];

    fn blank() -> Self {
        Self::default()
    }

    /// The version comes first, since a newer file's unknown keys are not mistakes.
    fn start(version: &Item) -> Checked<Self> {
        match Count::read(version)? {
            0 => Err(Fault::new("must be at least 1")),
            1..=VERSION => Ok(Self::blank()),
            newer => Err(Fault::new(format_args!(
                "is {newer}, but this Tealight reads up to version {VERSION}; the file needs a newer Tealight"
            ))),
        }
    }
}

/// `[camera]`. It fills two fields of the scene, because a [`Camera`] is `Copy`, and so cannot hold a list.
#[derive(Default, PartialEq)]
pub struct CameraTable {
    camera: Camera,
    motion: CameraMotion,
}

impl CameraTable {
    pub fn of(scene: &Scene) -> Self {
        Self { camera: scene.camera, motion: scene.camera_motion.clone() }
    }

    pub fn put_into(self, scene: &mut Scene) {
        (scene.camera, scene.camera_motion) = (self.camera, self.motion);
    }
}

impl Record for CameraTable {
    const KEYS: &[Key<Self>] = keys![
        camera.position as "position": Optional<Vector>,
        camera.target as "target": Optional<Vector>,
        camera.fov as "fov": Number,
        camera.roll as "roll": Number,
        camera.near as "near": Optional<Positive>,
        camera.far as "far": Optional<Positive>,
        motion.parent as "parent": Optional<Text>,
        motion.node as "node": Optional<TextOrIndex>,
        motion.keyframes as "keyframes": SectionList,
    ];

    fn blank() -> Self {
        Self::default()
    }
}

impl Record for Settings {
    const KEYS: &[Key<Self>] = keys![
        background: Color,
        background_follows: Optional<Text>,
        floor: Flag,
        ambient: Color,
        environment: Optional<NameOrPath>,
        environment_intensity: NotNegative,
        environment_rotation: Number,
        environment_background: Flag,
        specular: Choice,
        shading: Choice,
        color_space: Choice,
        backlit_specular: Flag,
        auto_contrast: Flag,
        auto_lighting: Flag,
        exposure: Positive,
        tone_map: Choice,
        bloom: Fraction,
        indirect_light: Flag,
        ambient_occlusion: Flag,
        reflections: Flag,
        view: Choice,
    ];

    fn blank() -> Self {
        Self::default()
    }
}

impl Record for Fog {
    const REQUIRED: Option<&str> = Some("density");
    const KEYS: &[Key<Self>] =
        keys![density: NotNegative, albedo: Color, anisotropy: Number, min: Optional<Vector>, max: Optional<Vector>];

    fn blank() -> Self {
        Self::new(0.0)
    }
}

impl Record for Material {
    const OPENING: Option<&str> = Some("preset");
    const KEYS: &[Key<Self>] = keys![
        color: Color,
        texture: Optional<Image>,
        uv_scale: OneOrEach<2>,
        ambient: Color,
        diffuse: Color,
        specular: Color,
        shininess: NotNegative,
        highlight: Optional<Choice>,
        metallic: Optional<Fraction>,
        roughness: Optional<Fraction>,
        brdf: Optional<Text>,
        parameters: Parameters,
        emissive: Color,
        unlit: Flag,
        tint_specular: Flag,
        double_sided: Optional<Flag>,
        casts_shadows: Flag,
        opacity: Fraction,
        alpha_mode: Choice,
        alpha_cutoff: Fraction,
        specular_map: Optional<Image>,
        emissive_map: Optional<Image>,
        alpha_map: Optional<Image>,
        normal_map: Optional<Image>,
        bump_map: Optional<Image>,
        bump_strength: Number,
        metallic_map: Optional<Image>,
        roughness_map: Optional<Image>,
        occlusion_map: Optional<Image>,
        occlusion_strength: Fraction,
        transmission: Fraction,
        ior: NotNegative,
        thickness: NotNegative,
        absorption_color: Color,
        absorption_distance: Optional<Positive>,
        clearcoat: Fraction,
        clearcoat_roughness: Fraction,
        sheen_color: Color,
        sheen_roughness: Fraction,
        specular_factor: Fraction,
        specular_color: Color,
        transmission_map: Optional<Image>,
        thickness_map: Optional<Image>,
        clearcoat_map: Optional<Image>,
        clearcoat_roughness_map: Optional<Image>,
        clearcoat_normal_map: Optional<Image>,
        clearcoat_bump_strength: Number,
        sheen_color_map: Optional<Image>,
        sheen_roughness_map: Optional<Image>,
        specular_factor_map: Optional<Image>,
        specular_color_map: Optional<Image>,
    ];

    fn blank() -> Self {
        Self::default()
    }

    fn start(preset: &Item) -> Checked<Self> {
        let name: String = Text::read(preset)?;
        Self::preset(&name).ok_or_else(|| Fault::unknown(&name, "a preset", presets::names()))
    }
}

impl Record for Map {
    const REQUIRED: Option<&str> = Some("file");
    const KEYS: &[Key<Self>] =
        keys![file: Text, scale: OneOrEach<2>, offset: Fixed<Number, 2>, clamp: Flag, filter: Choice];

    fn blank() -> Self {
        Self::new("")
    }
}

impl Record for Object {
    const KEYS: &[Key<Self>] = keys![
        name: Optional<Text>,
        parent: Optional<Text>,
        mesh: Optional<NameOrPath>,
        fit: Flag,
        up: Choice,
        material: Optional<Text>,
        position: Vector,
        rotation: Inline,
        scale: OneOrEach<3>,
        spin: Inline,
        grid: Inline,
        turn_keys: Optional<Choice>,
        animation: Optional<TextOrIndex>,
        keyframes: SectionList,
    ];

    fn blank() -> Self {
        Self::default()
    }
}

impl Record for Light {
    const REQUIRED: Option<&str> = Some("type");
    const KEYS: &[Key<Self>] = keys![
        name: Optional<Text>,
        kind as "type": Choice,
        position: Vector,
        direction: Vector,
        size: Fixed<Number, 2>,
        color: Color,
        ambient: Optional<Color>,
        diffuse: Optional<Color>,
        specular: Optional<Color>,
        intensity: Number,
        attenuation: Vector,
        range: Optional<Positive>,
        cone: Fixed<Number, 2>,
        curves: Choice,
        cone_masks_ambient: Flag,
        cookie: Optional<Text>,
        enabled: Flag,
        shadows: Flag,
        radius: NotNegative,
        marker: Flag,
        marker_shape: Optional<Choice>,
        marker_size: Positive,
        attach_to_camera as "attach": Attach,
        orbit: Inline,
        horizon_fade: Optional<Number>,
        color_spin: Inline,
        grid: Inline,
        palette: Colors,
        parent: Optional<Text>,
        node: Optional<TextOrIndex>,
        target: Optional<PointOrName>,
        keyframes: SectionList,
    ];

    fn blank() -> Self {
        Self::new(LightKind::Point)
    }
}

impl Record for Keyframe {
    const REQUIRED: Option<&str> = Some("time");
    const KEYS: &[Key<Self>] = keys![
        time: NotNegative,
        position: Optional<Vector>,
        target: Optional<Vector>,
        fov: Optional<Number>,
        roll: Optional<Number>,
        rotation: Optional<Inline>,
        scale: Optional<OneOrEach<3>>,
        direction: Optional<Vector>,
        color: Optional<Color>,
        ambient: Optional<Color>,
        diffuse: Optional<Color>,
        specular: Optional<Color>,
        intensity: Optional<Number>,
        cone: Optional<Fixed<Number, 2>>,
    ];

    fn blank() -> Self {
        Self::default()
    }
}

impl Record for Rotation {
    const KEYS: &[Key<Self>] = keys![axis: Vector, angle: Number];

    fn blank() -> Self {
        Self::new(Vec3::Y, 0.0)
    }
}

impl Record for Spin {
    const KEYS: &[Key<Self>] = keys![axis: Vector, speed: Number];

    fn blank() -> Self {
        Self::new(Vec3::Y, 0.0)
    }
}

impl Record for Orbit {
    const KEYS: &[Key<Self>] = keys![center: Vector, axis: Vector, speed: Number];

    fn blank() -> Self {
        Self::new(Vec3::ZERO, Vec3::Y, 0.0)
    }
}

impl Record for Grid {
    const KEYS: &[Key<Self>] = keys![count: Fixed<Count, 3>, step: Vector];

    fn blank() -> Self {
        Self::default()
    }
}
