//! Seeded random scene files.

use std::fmt::Write;

use proptest::prelude::*;

fn vector(range: std::ops::Range<f32>) -> impl Strategy<Value = [f32; 3]> {
    prop::array::uniform3(range)
}

fn axis() -> impl Strategy<Value = [f32; 3]> {
    vector(-1.0..1.0).prop_filter("too short", |axis| axis.iter().any(|component| component.abs() > 0.1))
}

prop_compose! {
    /// Uneven, mirrored, spinning and gridded, and sheared if it has a parent.
    fn object(meshes: &'static [&'static str], max_instances: u32)(
        mesh in prop::sample::select(meshes), material in 0..3, position in vector(-4.0..4.0),
        axis in axis(), angle in 0.0..360.0_f32, speed in -40.0..40.0_f32, size in vector(0.2..0.9),
        mirrors in any::<[bool; 3]>(), count in prop::array::uniform3(1..=max_instances), step in vector(2.0..5.0),
        has_parent: bool,
    ) -> String {
        let scale: [f32; 3] = std::array::from_fn(|axis| if mirrors[axis] { -size[axis] } else { size[axis] });
        let parent = if has_parent { "parent = 'root'" } else { "" };
        format!("[[objects]]\nmesh = '{mesh}'\nmaterial = 'm{material}'\n{parent}\nposition = {position:?}\nscale = {scale:?}
            rotation = {{ axis = {axis:?}, angle = {angle} }}\nspin = {{ axis = [1, 2, 0], speed = {speed} }}
            grid = {{ count = {count:?}, step = {step:?} }}\n")
    }
}

prop_compose! {
    /// Any kind, near or behind the camera, with cones up to nearly all round.
    fn light(max_instances: u32)(
        kind in prop::sample::select(&["point", "point", "spot", "spot", "directional"][..]),
        position in vector(-10.0..10.0), direction in axis(), color in vector(0.1..1.0), specular in vector(0.0..1.0),
        range in prop::option::weighted(0.7, 2.0..25.0_f32), inner in 5.0..120.0_f32, edge in 3.0..50.0_f32, masks: bool,
        is_attached in prop::bool::weighted(0.2), speed in -60.0..60.0_f32, instances in 1..=max_instances,
    ) -> String {
        let instances = if range.is_some() && kind != "directional" { instances } else { 1 };
        let (range, intensity) = (range.map_or(String::new(), |range| format!("range = {range}")), 0.8 / instances as f32);
        let attach = if is_attached { "attach = 'camera'" } else { "" };
        format!("[[lights]]\ntype = '{kind}'\nposition = {position:?}\ndirection = {direction:?}\ncolor = {color:?}
            specular = {specular:?}\nintensity = {intensity}\nattenuation = [0.8, 0.05, 0.01]\n{range}\n{attach}
            cone = [{inner}, {}]\ncone_masks_ambient = {masks}\norbit = {{ center = [1, 0, -1], axis = [0, 1, 1], speed = {speed} }}
            grid = {{ count = [{instances}, 1, {instances}], step = [1.5, 0, -1.5] }}\n", inner + edge)
    }
}

prop_compose! {
    /// Objects of `meshes` in grids up to `max_instances` a side, on a floor, under lights in grids up to `max_lights` a side.
    pub fn scene(meshes: &'static [&'static str], max_instances: u32, max_lights: u32)(
        eye in vector(-3.0..3.0), fov in 30.0..100.0_f32, is_blinn: bool, is_linear: bool, is_backlit: bool,
        materials in prop::array::uniform3((vector(0.1..1.0), 1.0..60.0_f32, any::<[bool; 2]>())),
        objects in prop::collection::vec(object(meshes, max_instances), 3..7),
        lights in prop::collection::vec(light(max_lights), 2..14),
    ) -> String {
        let specular = if is_blinn { "blinn-phong" } else { "phong" };
        let color_space = if is_linear { "linear" } else { "display" };
        let mut text = format!("[camera]\nposition = [{}, {}, {}]\nfov = {fov}\n[render]\nbackground = [0.1, 0.2, 0.3]\nambient = 0.15
            specular = '{specular}'\ncolor_space = '{color_space}'\nbacklit_specular = {is_backlit}\n", eye[0], eye[1] + 3.0, eye[2] + 10.0);
        for (index, (color, shininess, [tints, is_double_sided])) in materials.iter().enumerate() {
            writeln!(text, "[materials.m{index}]\ncolor = {color:?}\nshininess = {shininess}\ntint_specular = {tints}
                double_sided = {is_double_sided}\nemissive = [0, 0.0{index}, 0]").unwrap();
        }
        text += "[[objects]]\nname = 'root'\nscale = [1.3, -0.8, 1]\nspin = { axis = [0, 1, 1], speed = 11 }
            [[objects]]\nmesh = 'plane'\nmaterial = 'pearl'\nposition = [0, -4, 0]\nscale = 30\n";
        text + &objects.concat() + &lights.concat()
    }
}
