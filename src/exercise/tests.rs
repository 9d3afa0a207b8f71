//! The built-in solutions against the engine's equation on the CPU, or against a formula that is written another way.

use std::{f32::consts::TAU, path::Path};

use glam::{Mat4, Vec2, Vec3, camera::rh};

use super::{Checker, Exercise, Painter, Pixel, inputs};
use crate::{
    scene::{
        ColorSpace, Light, LightKind, Material, Settings, Specular, light_pose::PoseContext, world_light::WorldLight,
    },
    shading::{self, Contribution, Factors, SurfacePoint},
};

/// One call's arguments, which are taken from the front one by one.
struct Arguments(std::vec::IntoIter<f64>);

impl Arguments {
    fn float(&mut self) -> f32 {
        self.0.next().unwrap() as f32
    }

    fn vec3(&mut self) -> Vec3 {
        Vec3::new(self.float(), self.float(), self.float())
    }

    fn mat4(&mut self) -> Mat4 {
        Mat4::from_cols_array(&std::array::from_fn(|_| self.float()))
    }
}

fn checker(name: &str) -> Checker {
    Checker::new(Exercise::open(Path::new(name)).unwrap()).unwrap()
}

/// A scalar result is compared with `Vec3::splat` of it.
#[track_caller]
fn assert_solution(name: &str, expected: impl Fn(&mut Arguments) -> Vec3) {
    let checker = checker(name);
    let mut caller = checker.solution.caller();
    for inputs in inputs::choose(&checker.exercise, checker.given.as_ref()).unwrap() {
        let result = match *caller.call(&inputs).unwrap() {
            [x, y, z] => Vec3::new(x as f32, y as f32, z as f32),
            ref scalar => Vec3::splat(scalar[0] as f32),
        };
        let expected = expected(&mut Arguments(inputs.clone().into_iter()));
        let tolerance = 2e-4 * expected.abs().max_element().max(1.0);
        assert!(result.abs_diff_eq(expected, tolerance), "{name} gives {result} and not {expected} for {inputs:?}");
    }
}

fn point(position: Vec3, normal: Vec3, eye: Vec3) -> SurfacePoint {
    SurfacePoint {
        position,
        normal: normal.normalize(),
        to_eye: (eye - position).normalize(),
        color: Vec3::ONE,
        specular_map: Vec3::ONE,
        occlusion: 1.0,
        metallic: 1.0,
        roughness: 1.0,
        least_alpha: 0.0,
        layers: None,
        file_shares: None,
    }
}

fn lamp(position: Vec3) -> Light {
    Light { position, ..Light::new(LightKind::Point) }
}

fn white() -> Material {
    Material { diffuse: Vec3::ONE, specular: Vec3::ONE, ..Material::default() }
}

fn lit(material: &Material, point: &SurfacePoint, light: &Light, time: f32) -> Contribution {
    let settings = Settings { backlit_specular: true, ..Settings::default() };
    let light = WorldLight::instances(0, light, &PoseContext { time: time.into(), ..PoseContext::default() })(0);
    shading::contribution(&settings, material, point, &light, 1.0)
}

fn lit_matt(position: Vec3, normal: Vec3, light: &Light) -> Contribution {
    lit(&white(), &point(position, normal, position + Vec3::Y), light, 0.0)
}

#[test]
fn the_phong_solutions_are_the_engines_equation() {
    assert_solution("diffuse", |given| lit_matt(given.vec3(), given.vec3(), &lamp(given.vec3())).diffuse);
    for (name, model) in [("phong", Specular::Phong), ("blinn-phong", Specular::BlinnPhong)] {
        assert_solution(name, |given| {
            let (position, normal, light, eye) = (given.vec3(), given.vec3(), lamp(given.vec3()), given.vec3());
            let material = Material { shininess: given.float(), highlight: Some(model), ..white() };
            lit(&material, &point(position, normal, eye), &light, 0.0).specular
        });
    }
    assert_solution("attenuation", |given| {
        let (position, light) = (given.vec3(), lamp(given.vec3()));
        Vec3::splat(lit_matt(position, Vec3::Y, &Light { attenuation: given.vec3(), ..light }).attenuation)
    });
    assert_solution("spotlight", |given| {
        let (position, light, direction) = (given.vec3(), lamp(given.vec3()), given.vec3());
        let spot = Light { kind: LightKind::Spot, direction, cone: [given.float(), given.float()], ..light };
        Vec3::splat(lit_matt(position, Vec3::Y, &spot).cone)
    });
    assert_solution("several-lights", |given| {
        let (position, normal) = (given.vec3(), given.vec3());
        let mut light = || {
            let light = lamp(given.vec3());
            Light { color: given.vec3(), attenuation: given.vec3(), ..light }
        };
        let lights = [light(), light(), light(), light()];
        lights[..given.float() as usize].iter().map(|light| lit_matt(position, normal, light).diffuse).sum()
    });
}

#[test]
fn the_moving_lights_move_as_the_engines_do() {
    assert_solution("orbit", |given| {
        let mut light = lamp(given.vec3());
        (light.orbit.center, light.orbit.axis, light.orbit.speed) = (given.vec3(), Vec3::Y, given.float());
        WorldLight::instances(0, &light, &PoseContext { time: given.float().into(), ..PoseContext::default() })(0)
            .position
    });
    assert_solution("narkov", |given| {
        let (normal, time, day) = (given.vec3(), given.float(), given.float());
        let mut sun = Light { direction: Vec3::NEG_X, horizon_fade: Some(0.0), ..Light::new(LightKind::Directional) };
        (sun.orbit.axis, sun.orbit.speed) = (Vec3::Z, 360.0 / day);
        lit(&white(), &point(Vec3::ZERO, normal, Vec3::Y), &sun, time).diffuse
    });
}

#[test]
fn the_physically_based_solutions_are_the_engines_equation() {
    assert_solution("gamma", |given| shading::encode(ColorSpace::Linear, given.vec3()));
    let factors = |point: &SurfacePoint, light_position| {
        let metal = Material { metallic: Some(1.0), ..white() };
        match lit(&metal, point, &lamp(light_position), 0.0).reflectance.factors {
            Factors::Microfacet { distribution, fresnel, .. } => (distribution, fresnel),
            _ => panic!("a metal has microfacets"),
        }
    };
    assert_solution("ggx", |given| {
        let (normal, halfway) = (given.vec3(), given.vec3());
        let point = SurfacePoint { roughness: given.float(), ..point(Vec3::ZERO, normal, halfway) };
        Vec3::splat(factors(&point, halfway).0)
    });
    assert_solution("fresnel", |given| {
        let point = point(given.vec3(), given.vec3(), given.vec3());
        // With the light in the mirror direction, the halfway vector is the normal.
        let mirrored = point.position + 10.0 * (-point.to_eye).reflect(point.normal);
        let cosine = point.normal.dot(point.to_eye);
        let f0 = given.vec3();
        match cosine {
            // There the sum of L and V is too short to normalise in single precision.
            ..0.1 => f0.lerp(Vec3::ONE, (1.0 - cosine.max(0.0)).powi(5)),
            _ => factors(&SurfacePoint { color: f0, ..point }, mirrored).1,
        }
    });
}

#[test]
fn the_geometric_solutions_agree_with_other_constructions() {
    assert_solution("normal-matrix", |given| {
        // A normal is perpendicular to the surface's tangents, which the model matrix itself carries.
        let (model, normal) = (given.mat4(), given.vec3().normalize());
        let tangent = normal.any_orthonormal_vector();
        model.transform_vector3(tangent).cross(model.transform_vector3(normal.cross(tangent))).normalize()
    });
    assert_solution("normal-mapping", |given| {
        let (normal, tangent, texel) = (given.vec3().normalize(), given.vec3(), 2.0 * given.vec3() - 1.0);
        let bitangent = normal.cross(tangent).normalize();
        (texel.x * bitangent.cross(normal) + texel.y * bitangent + texel.z * normal).normalize()
    });
    assert_solution("hemisphere", |given| {
        // With a density of cos / pi, the share of the directions within an angle of the pole is the square of its sine.
        let (from_pole, turn) = (given.float().sqrt().asin(), TAU * given.float());
        (from_pole.sin() * Vec2::from_angle(turn)).extend(from_pole.cos())
    });
}

#[test]
fn the_shadow_maps_solution_finds_the_balls_true_shadow() {
    let (light, ball) = (Vec3::new(-3.6, 4.8, 0.0), Vec3::Y);
    let view = rh::view::look_to_mat4(light, -light.normalize(), Vec3::Y);
    let light_matrix = rh::proj::vulkan::perspective(2.0 * (1.0_f32 / 1.5).atan(), 1.0, 3.0, 15.0) * view;
    let checker = checker("shadow-map");
    let mut caller = checker.solution.caller();
    let mut shadowed = 0;
    for index in 0..900 {
        let position = Vec3::new((index % 30) as f32 * 0.16 - 2.0, 0.0, (index / 30) as f32 * 0.14 - 2.0);
        let passes_ball_at = (ball - light).reject_from(position - light).length();
        // The edge of the shadow is only as sharp as the map's texels.
        if (passes_ball_at - 1.0).abs() > 0.04 {
            let inputs = [&position.to_array()[..], &light_matrix.to_cols_array(), &[0.006]].concat();
            let result = caller.call(&Vec::from_iter(inputs.into_iter().map(f64::from))).unwrap()[0];
            assert_eq!(result, f64::from(passes_ball_at > 1.0), "at {position}");
            shadowed += usize::from(result == 0.0);
        }
    }
    assert!(shadowed > 100);
}

#[test]
fn every_picture_calls_the_function_and_has_a_defined_colour() {
    let normal = Vec3::new(0.1, 0.8, 0.6).normalize();
    let (position, eye) = (0.5 * normal, Vec3::new(0.0, 2.0, 6.0));
    let ray = (position - eye).normalize();
    let pixel =
        Pixel { is_object: true, position, normal, color: Vec3::ONE, eye, ray, place: Vec2::splat(0.5), time: 0.0 };
    for argument in Exercise::all() {
        let checker = checker(argument.to_str().unwrap());
        let (painter, solution) = (Painter::new(&checker).unwrap(), &checker.solution);
        assert_eq!(painter.calls_at(&pixel, solution, solution).len(), 1, "{argument:?}");
        let colors = painter.paint(solution, &[pixel, Pixel { eye, ray, ..Pixel::default() }], || false).unwrap();
        assert!(!colors.contains(&[255, 0, 255]), "{argument:?}");
        crate::Scene::open(checker.exercise.scene()).unwrap();
    }
}
