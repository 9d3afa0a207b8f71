//! The split view's chooser, and its line.

use egui::{Align2, Color32, ComboBox, Context, CursorIcon, FontId, Rect, Sense, Stroke, Ui, pos2, vec2};

use crate::{
    app::{
        split_view::{Comparison, Split},
        window::state::AppState,
    },
    scene::Named,
};

/// The line is caught from this far to either side.
const REACH: f32 = 6.0;

pub fn label(comparison: Comparison) -> String {
    format!("{} | {}", comparison.label(0), comparison.label(1))
}

pub fn choose(ui: &mut Ui, state: &mut AppState) {
    let choice = ComboBox::from_id_salt("split").selected_text(state.split.comparison.map_or("off", Named::name));
    choice.height(400.0).show_ui(ui, |ui| {
        for option in [None].into_iter().chain(Comparison::ALL.iter().copied().map(Some)) {
            if ui.selectable_label(state.split.comparison == option, option.map_or("off".into(), label)).clicked() {
                state.split_by(option);
            }
        }
    });
}

pub fn show_line(context: &Context, picture: Rect, split: &mut Split) {
    let Some(comparison) = split.comparison else { return };
    let column = |split: &Split| egui::lerp(picture.x_range(), split.at);
    let area = egui::Area::new(egui::Id::unique("split line")).constrain(false).fade_in(false);
    area.fixed_pos(pos2(column(split) - REACH, picture.top())).show(context, |ui| {
        let line = ui.allocate_response(vec2(2.0 * REACH, picture.height()), Sense::drag());
        if let Some(pointer) = line.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos() {
            // The line stays far enough from the edges to be dragged again.
            let inner = picture.shrink(REACH.min(0.5 * picture.width()));
            split.at = (inner.clamp(pointer).x - picture.left()) / picture.width().max(1.0);
        }
    });

    let (painter, x) = (context.layer_painter(egui::LayerId::background()).with_clip_rect(picture), column(split));
    painter.vline(x, picture.y_range(), Stroke::new(3.0, Color32::BLACK));
    painter.vline(x, picture.y_range(), Stroke::new(1.0, Color32::WHITE));
    painter.circle(pos2(x, picture.center().y), REACH, Color32::WHITE, Stroke::new(1.0, Color32::BLACK));
    for (side, (align, offset)) in [(Align2::RIGHT_TOP, -12.0), (Align2::LEFT_TOP, 12.0)].into_iter().enumerate() {
        let text = painter.layout_no_wrap(comparison.label(side).into(), FontId::proportional(15.0), Color32::WHITE);
        let area = align.anchor_size(pos2(x + offset, picture.top() + 10.0), text.size());
        painter.rect_filled(area.expand(4.0), 4.0, Color32::from_black_alpha(180));
        painter.galley(area.min, text, Color32::WHITE);
    }
}
