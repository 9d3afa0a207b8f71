//! The plots as one picture: the lobe for three angles of the light, and the albedo.

use egui::{Align2, Color32, Context, FontId, RawInput, Rect, pos2, vec2};

use super::{plots, triangles};
use crate::{
    Picture,
    brdf::{Albedo, ShadingModel},
    render::Overlay,
};

const LIGHT_ANGLES: [f32; 3] = [15.0, 45.0, 75.0];
/// In points.
const PLOT_SIZE: egui::Vec2 = vec2(340.0, 195.0);
const GAP: f32 = 8.0;
const TITLE_HEIGHT: f32 = 30.0;
const PIXELS_PER_POINT: f32 = 2.0;

pub fn picture(title: &str, model: &ShadingModel, albedo: &[Albedo]) -> Picture {
    let size = 2.0 * PLOT_SIZE + vec2(3.0 * GAP, 2.0 * GAP + TITLE_HEIGHT);
    let mut input = RawInput { screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), size)), ..RawInput::default() };
    input.viewports.values_mut().for_each(|viewport| viewport.native_pixels_per_point = Some(PIXELS_PER_POINT));
    let context = Context::default();
    let mut output = context.run_ui(input, |ui| {
        ui.painter().text(pos2(GAP, GAP), Align2::LEFT_TOP, title, FontId::proportional(15.0), Color32::WHITE);
        let area = |place: u8| {
            let cell = vec2(f32::from(place % 2), f32::from(place / 2));
            Rect::from_min_size(pos2(GAP, TITLE_HEIGHT) + cell * (PLOT_SIZE + vec2(GAP, GAP)), PLOT_SIZE)
        };
        for (place, angle) in (0..).zip(LIGHT_ANGLES) {
            plots::lobe(ui.painter(), area(place), model, angle);
        }
        plots::albedo(ui.painter(), area(3), albedo);
    });

    let mut overlay = Overlay::default();
    overlay.update(&context, &mut output);
    triangles::draw(&overlay, size, Color32::from_gray(32))
}
