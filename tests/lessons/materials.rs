//! Normals, Gouraud shading and the classic materials.

use tealight::{
    glam::{Vec3, vec3},
    scene::{Material, Shading},
};

use super::{
    lesson::{Lesson, Spot, count, levels},
    phong::Surface,
};
use crate::common::{assert_near, share_within};

const GROUND_CENTRE: Vec3 = vec3(0.0, 0.0, -5.0);

fn surface(material: &Material) -> Surface {
    let Material { ambient, diffuse, specular, shininess, .. } = *material;
    Surface { ambient, diffuse, specular, shininess, is_blinn: false }
}

/// Under a white light whose ambient term is `ambient`.
fn lit(material: &Material, spot: &Spot, light: Vec3, ambient: f32) -> Vec3 {
    Surface { ambient: material.ambient * ambient, ..surface(material) }.lit_from(spot, light)
}

#[test]
fn normals_are_drawn_as_colours() {
    let lesson = Lesson::new("normals");
    assert_eq!(lesson.scene.render.view, tealight::scene::View::Normals);
    let picture = lesson.picture("normals");
    assert_near(lesson.color(&picture, vec3(1.5, 0.0, -4.0)), [128, 255, 128], 1);
    for normal in [Vec3::Z, vec3(0.6, 0.0, 0.8), vec3(0.0, 0.6, 0.8)] {
        // A pixel is a fiftieth of the ball's radius wide, which is 2.5 levels.
        assert_near(lesson.color(&picture, GROUND_CENTRE + Vec3::Y + normal), levels(normal / 2.0 + 0.5), 3);
    }
}

#[test]
fn turning_the_ball_or_the_ground_does_not_move_the_lighting() {
    let mut lesson = Lesson::new("gouraud");
    lesson.scene.render.shading = Shading::Fragment;
    let before = lesson.picture("lit");
    lesson.object("ball").rotation.angle = 77.0;
    lesson.object("ground").rotation.angle = 90.0;
    assert!(share_within(&before, &lesson.picture("lit"), 3) > 0.999);
}

#[test]
fn the_gouraud_ground_misses_the_pool_of_light() {
    let (mut lesson, lamp) = (Lesson::new("gouraud"), vec3(2.0, 1.0, -8.5));
    let (grey, under_lamp) = (lesson.scene.materials["grey"].clone(), lamp - Vec3::Y);
    let per_vertex = lesson.look_at(under_lamp);
    let corners = [(-10.0, -10.0), (-10.0, 10.0), (10.0, -10.0), (10.0, 10.0)].map(|(x, z)| {
        let corner = Spot { position: GROUND_CENTRE + vec3(x, 0.0, z), ..per_vertex };
        levels(lit(&grey, &corner, lamp, 0.2))[0]
    });
    assert!((corners.iter().min()..=corners.iter().max()).contains(&Some(&per_vertex.color[0])));

    lesson.scene.render.shading = Shading::Fragment;
    let per_fragment = lesson.look_at(under_lamp);
    per_fragment.assert_is(lit(&grey, &per_fragment, lamp, 0.2));
    assert!(per_fragment.color[0] / 4 > per_vertex.color[0]);
}

#[test]
fn gouraud_gets_a_directional_light_right() {
    let mut lesson = Lesson::new("gouraud");
    let picture = lesson.only(&[2]).picture("diffuse");
    assert_near(lesson.color(&picture, vec3(2.0, 0.0, -8.5)), levels(Vec3::splat(0.8 / 3_f32.sqrt())), 1);
}

#[test]
fn each_part_of_the_pedestal_has_its_material() {
    let lesson = Lesson::new("pedestal");
    for (preset, point) in
        [("gold", [0.0, 1.5, -5.2]), ("red-plastic", [0.8, 0.4, -5.75]), ("white-rubber", [2.0, 0.0, -8.0])]
    {
        let spot = lesson.look_at(point.into());
        spot.assert_is(lit(&Material::preset(preset).unwrap(), &spot, vec3(2.0, 4.0, -8.5), 0.6));
    }
}

#[test]
fn red_green_and_blue_lights_each_fill_one_channel() {
    let mut lesson = Lesson::new("rgb");
    let all = lesson.picture("diffuse");
    for channel in 0..3 {
        let alone = lesson.only(&[channel + 1]).picture("diffuse");
        assert!(count(&alone, |color| color[channel] > 60) > 1000);
        for (alone, all) in alone.pixels().zip(all.pixels()) {
            assert_eq!(alone.0, std::array::from_fn(|index| if index == channel { all.0[index] } else { 0 }));
        }
    }
}

#[test]
fn each_exhibit_has_its_own_spotlight() {
    let mut lesson = Lesson::new("gallery");
    let fronts = [-5.0, -2.5, 0.0, 2.5, 5.0].map(|x| vec3(x, 0.85, -4.3));
    for key in 1..=5 {
        let picture = lesson.only(&[key]).picture("diffuse");
        assert_eq!(fronts.map(|front| lesson.color(&picture, front)[0] > 0), [1, 2, 3, 4, 5].map(|it| it == key));
    }
    // Only the vase's texture, which its MTL file names, is blue.
    assert!(count(&lesson.picture("unlit"), |[red, _, blue]| blue / 2 > red) > 30);
}

#[test]
fn there_is_a_teapot_for_each_preset() {
    let lesson = Lesson::new("materials");
    let picture = lesson.picture("ambient");
    let rows: Vec<&str> = include_str!("../../assets/data/materials.csv").lines().skip(1).collect();
    assert_eq!(lesson.scene.objects.len(), rows.len());
    for (row, teapot) in rows.iter().zip(&lesson.scene.objects) {
        let cells: Vec<&str> = row.split(',').collect();
        let ambient = Vec3::from([1, 2, 3].map(|column| cells[column].parse::<f32>().unwrap()));
        assert_eq!(teapot.material.as_deref(), Some(cells[0]));
        assert_near(lesson.color(&picture, teapot.position), levels(ambient), 1);
    }
}
