//! The first page, when the program is started with no scene.

use egui::{Button, RichText, ScrollArea, Ui, vec2};

use super::main_button;
use crate::app::window::{
    course::Tab,
    keys::Action,
    markdown::with_code_spans,
    panel::prose,
    state::{AppState, Request},
};

pub fn show_welcome(ui: &mut Ui, state: &mut AppState) {
    let course = state.study.course.clone();
    let say = |ui: &mut Ui, text: &str| prose::paragraph(ui, &with_code_spans(text));
    let button = |ui: &mut Ui, text: &str| ui.add(Button::new(RichText::new(text).size(14.0)).truncate()).clicked();
    ScrollArea::vertical().id_salt("welcome").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 10.0;
        prose::title(ui, "Tealight");
        let count = course.entries.len();
        say(ui, &format!("How does a computer light a picture like this one? Find out in {count} short lessons, from one bare teapot to this room."));

        ui.vertical_centered_justified(|ui| {
            ui.spacing_mut().button_padding = vec2(10.0, 9.0);
            let mut chosen = None;
            let last_seen = state.study.last_seen();
            if let Some(place) = last_seen {
                let label = format!("Go on with lesson {}: {}", place + 1, course.entries[place].heading);
                chosen = main_button(ui, &label).clicked().then_some(place);
            }
            let begins = match last_seen {
                Some(_) => button(ui, "Begin the course again"),
                None => main_button(ui, "Begin the course").clicked(),
            };
            if let Some(place) = chosen.or(begins.then_some(0)) {
                state.requests.push(Request::Open(course.entries[place].scene.clone()));
            }
            if button(ui, "See all the lessons") {
                state.study.tab = Tab::Contents;
            }
            if button(ui, "Open a model or a scene…") {
                state.act(Action::Open);
            }
        });

        ui.add_space(6.0);
        say(ui, "Or look around first:");
        let gestures = [
            ("drag", "Turn the view. The wheel zooms."),
            ("drag a ring", "Move that light."),
            ("click", "See why that pixel has its colour."),
            ("F1", "List all the keys."),
        ];
        let row = |(gesture, effect)| vec![with_code_spans(&format!("`{gesture}`")), with_code_spans(effect)];
        prose::table(ui, &gestures.map(row));
    });
}
