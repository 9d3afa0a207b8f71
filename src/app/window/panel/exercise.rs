//! The window during an exercise: the task at the left, and the verdict and the clicked pixel under the two pictures.

use egui::{Align2, Color32, FontId, Rect, RichText, ScrollArea, Stroke, Ui, vec2};

use super::prose::{self, GREEN, RED};
use crate::{
    app::window::{
        exercise::OpenExercise,
        markdown::with_code_spans,
        state::{AppState, Request},
    },
    exercise::{Example, Marking, Verdict},
};

const TASK_WIDTH: f32 = 370.0;
const DOCK_HEIGHT: f32 = 270.0;
const MAX_SHARE_OF_WINDOW: f32 = 0.4;

/// Returns the room that is left for the pictures, or `None` if no exercise is open.
pub fn show(ui: &mut Ui, state: &mut AppState) -> Option<Rect> {
    let exercise = state.exercise.as_mut()?;
    let mut leaves = false;
    let task = egui::Panel::left("task").resizable(false);
    task.exact_size(TASK_WIDTH.min(MAX_SHARE_OF_WINDOW * ui.available_width())).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 7.0;
        if let Some((_, lesson)) = &exercise.way_back {
            ui.add_space(6.0);
            leaves = ui.add(egui::Button::new(format!("To the lesson: {lesson}")).truncate()).clicked();
        }
        let has_asked = egui::Panel::bottom("help").show(ui, |ui| show_help_buttons(ui, exercise)).inner;
        let area = ScrollArea::vertical().id_salt(&exercise.path).auto_shrink(false);
        area.show(ui, |ui| show_task(ui, exercise, has_asked));
    });
    let dock = egui::Panel::bottom("verdict").resizable(false);
    dock.exact_size(DOCK_HEIGHT.min(MAX_SHARE_OF_WINDOW * ui.available_height())).show(ui, |ui| {
        ui.add_space(6.0);
        if let Some(duration) = exercise.duration() {
            show_time(ui, &mut state.shot.time, duration, &mut state.is_paused);
        }
        let area = |name| ScrollArea::vertical().id_salt(name).auto_shrink(false);
        let frame = egui::Frame::NONE.inner_margin(egui::Margin { right: 8, ..Default::default() });
        let left = egui::Panel::left("example").resizable(false).frame(frame).exact_size(0.5 * ui.available_width());
        left.show_separator_line(false).show(ui, |ui| {
            area("verdict").show(ui, |ui| {
                show_verdict(ui, exercise);
                leaves |= offer_next_step(ui, exercise, &mut state.requests);
            })
        });
        ui.indent("pixel", |ui| area("pixel").show(ui, |ui| show_clicked_pixel(ui, exercise)));
    });
    let pictures = ui.available_rect_before_wrap();
    label_pictures(ui, pictures, exercise);
    if leaves {
        state.leave_exercise();
    }
    Some(pictures)
}

fn show_task(ui: &mut Ui, exercise: &OpenExercise, scrolls_to_end: bool) {
    let description = &exercise.loaded.checker.exercise.description;
    ui.add_space(6.0);
    prose::title(ui, &description.title);
    let path = std::path::absolute(&exercise.path).unwrap_or_else(|_| exercise.path.clone());
    prose::paragraph(ui, &with_code_spans(&format!("Open `{}` in your editor, and fill in:", path.display())));
    prose::code(ui, &description.function.to_string());
    for block in &exercise.loaded.task {
        prose::block(ui, block);
    }
    ui.collapsing(RichText::new("New to GLSL?").size(13.5).color(prose::ACCENT), |ui| {
        exercise.loaded.glsl_page.iter().for_each(|block| prose::block(ui, block));
    });
    for (number, hint) in (1..).zip(&description.hints).take(exercise.hints_shown) {
        ui.separator();
        prose::paragraph(ui, &with_code_spans(&format!("Hint {number}: {hint}")));
    }
    if exercise.shows_solution {
        ui.separator();
        prose::code(ui, exercise.loaded.solution.trim_end());
    }
    if scrolls_to_end {
        ui.scroll_to_cursor(Some(egui::Align::BOTTOM));
    }
}

/// Returns whether the student has asked for more help.
fn show_help_buttons(ui: &mut Ui, exercise: &mut OpenExercise) -> bool {
    let hints_left = exercise.loaded.checker.exercise.description.hints.len() - exercise.hints_shown;
    let mut has_asked = false;
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        if ui.add_enabled(hints_left > 0, egui::Button::new(format!("Give me a hint ({hints_left} left)"))).clicked() {
            exercise.hints_shown += 1;
            has_asked = true;
        }
        if ui.button(if exercise.shows_solution { "Hide the solution" } else { "Show the solution" }).clicked() {
            exercise.shows_solution ^= true;
            has_asked = exercise.shows_solution;
        }
    });
    has_asked
}

fn show_time(ui: &mut Ui, time: &mut f64, duration: f64, is_paused: &mut bool) {
    ui.horizontal(|ui| {
        if ui.button(if *is_paused { "Play (L)" } else { "Pause (K)" }).clicked() {
            *is_paused ^= true;
        }
        ui.spacing_mut().slider_width = 0.5 * ui.available_width();
        ui.add(egui::Slider::new(time, 0.0..=duration).suffix(" s").fixed_decimals(2));
    });
}

fn show_verdict(ui: &mut Ui, exercise: &OpenExercise) {
    let heading = |ui: &mut Ui, text: &str, color| {
        ui.horizontal(|ui| {
            ui.label(RichText::new(text).size(17.0).color(color));
            ui.label(if exercise.is_marking() { "checking…" } else { "checked at each save" });
        });
    };
    let Marking { verdict, line, message, example, .. } = match &exercise.marking {
        None => return heading(ui, "", RED),
        Some(Err(error)) => {
            heading(ui, "Cannot be checked", RED);
            return prose::paragraph(ui, &with_code_spans(&error.to_string()));
        }
        Some(Ok(marking)) => marking,
    };
    match verdict {
        Verdict::Right => heading(ui, "Right", GREEN),
        Verdict::Wrong => heading(ui, "Not right yet", RED),
        Verdict::DoesNotCompile => heading(ui, "Does not compile", RED),
        Verdict::TimedOut => heading(ui, "Timed out", RED),
    }
    let place = line.filter(|_| *verdict == Verdict::DoesNotCompile).map(|line| format!("Line {line}: "));
    prose::paragraph(ui, &with_code_spans(&(place.unwrap_or_default() + message)));
    if let Some(example) = example {
        show_example(ui, "example", example);
    }
}

/// Returns whether the student wants to go back to the lesson.
fn offer_next_step(ui: &mut Ui, exercise: &OpenExercise, requests: &mut Vec<Request>) -> bool {
    if !matches!(exercise.marking, Some(Ok(Marking { verdict: Verdict::Right, .. }))) {
        return false;
    }
    if exercise.is_in_course {
        return ui.button("Back to the lesson (Esc)").clicked();
    }
    if let Some(next) = exercise.loaded.checker.exercise.next()
        && ui.button(format!("Next exercise: {next}")).clicked()
    {
        requests.push(Request::OpenExercise(next.into()));
    }
    false
}

fn show_clicked_pixel(ui: &mut Ui, exercise: &OpenExercise) {
    let Some((at, calls)) = &exercise.clicked else {
        ui.label("Click a pixel to see its inputs, your result and the expected one. Drag to look from another side.");
        return;
    };
    ui.label(RichText::new(format!("Pixel {}, {}", at.x, at.y)).size(17.0).strong());
    if calls.is_empty() {
        ui.label(match exercise.answer {
            Some(_) => "The picture does not call your function at this pixel.",
            None => "Your function cannot be run.",
        });
    }
    for (index, call) in calls.iter().enumerate() {
        show_example(ui, &format!("call {index}"), call);
    }
}

fn show_example(ui: &mut Ui, name: &str, example: &Example) {
    ui.add_space(3.0);
    ScrollArea::horizontal().id_salt(name).show(ui, |ui| {
        let text = RichText::new(example.to_string().trim_end()).font(FontId::monospace(11.5));
        ui.add(egui::Label::new(text.color(Color32::from_gray(220))).extend());
    });
}

fn label_pictures(ui: &Ui, pictures: Rect, exercise: &OpenExercise) {
    let painter = ui.painter_at(pictures);
    let (own, expected) = pictures.split_left_right_at_fraction(0.5);
    painter.vline(own.right(), pictures.y_range(), Stroke::new(1.0, Color32::from_gray(90)));
    for (picture, name) in [(own, "Yours"), (expected, "Expected")] {
        let text = painter.layout_no_wrap(name.to_owned(), FontId::proportional(14.0), Color32::WHITE);
        let area = Align2::LEFT_TOP.anchor_size(picture.min + vec2(12.0, 10.0), text.size());
        painter.rect_filled(area.expand(4.0), 3.0, Color32::from_black_alpha(160));
        painter.galley(area.min, text, Color32::WHITE);
        if let Some((at, _)) = &exercise.clicked {
            let center = picture.min + vec2(at.x as f32 + 0.5, at.y as f32 + 0.5) / ui.pixels_per_point();
            painter.circle_stroke(center, 6.0, Stroke::new(3.5, Color32::BLACK));
            painter.circle_stroke(center, 6.0, Stroke::new(1.5, Color32::WHITE));
        }
    }
}
