use std::fs;

use glam::Vec3;

use super::*;
use crate::{
    Shot,
    app::window::{
        document::Document,
        keys::Action,
        markdown::{self, Block, Style},
        selection::Selection,
        state::{AppState, Request},
        truth::Shown,
    },
    exercise::Exercise,
    scene::SceneFile,
};

fn open(argument: impl AsRef<Path>) -> AppState {
    let argument = argument.as_ref();
    let document = Document::new(Some(argument.to_owned()), SceneFile::open(argument).unwrap());
    let mut state = AppState::new(document, Shot::default());
    state.read_lesson();
    state
}

fn lesson_of(state: &AppState) -> Rc<Lesson> {
    state.study.lesson.clone().expect("the scene names a lesson").unwrap_or_else(|error| panic!("{error}"))
}

fn write(folder: &Path, name: &str, text: &str) -> PathBuf {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, text).unwrap();
    path
}

/// A scene with one lamp, and this lesson.
fn open_own(lesson: &str) -> AppState {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "text.md", lesson);
    open(write(folder.path(), "scene.toml", "lesson = 'text.md'\nlights = [{ name = 'lamp', type = 'spot' }]"))
}

/// Everything that a lesson can change.
fn snapshot(state: &AppState) -> String {
    let window = (state.shot, state.is_paused, state.truth.shown, state.truth.settings, state.split.comparison);
    format!("{:?} {window:?} {:?} {:?}", state.document.scene, state.selection, state.point_to_click)
}

#[test]
fn every_built_in_lesson_is_whole_and_each_try_changes_something_and_is_undone() {
    let context = egui::Context::default();
    context.run_ui(Default::default(), |_| {}).textures_delta.clear();
    for (place, name) in builtin::NAMES.into_iter().enumerate() {
        let mut state = open(name);
        let (lesson, before) = (lesson_of(&state), snapshot(&state));
        let equation = lesson.equation.as_ref().expect(name);
        assert_eq!(state.study.place, Some(place), "{name}");
        assert!(!equation.symbols.is_empty() && (1..=4).contains(&lesson.controls.len()), "{name}");
        assert!(lesson.parts.iter().any(|part| matches!(part, Part::Image { .. })), "{name}");
        assert!(lesson.parts.iter().any(|part| matches!(part, Part::Try(..))), "{name}");

        let mut spans = vec![(Style::Code, equation.text.replace('\n', ""))];
        spans.extend(equation.symbols.iter().flatten().flatten().cloned());
        for (index, part) in lesson.parts.iter().enumerate() {
            match part {
                Part::Text(Block::Paragraph(text)) => {
                    assert!(!markdown::plain(text).starts_with("Try"), "{name} has a Try without a button");
                    spans.extend(text.clone());
                }
                Part::Try(text, changes) => {
                    spans.extend(text.clone());
                    state.try_out(index, changes);
                    assert_ne!(snapshot(&state), before, "{name}");
                    state.undo_try();
                    assert_eq!(snapshot(&state), before, "{name}");
                }
                _ => {}
            }
        }
        for (style, text) in spans {
            let font = if style == Style::Code { egui::FontId::monospace } else { egui::FontId::proportional };
            assert!(context.fonts_mut(|fonts| fonts.has_glyphs(&font(12.0), &text)), "{name}: {text}");
        }
    }
}

#[test]
fn the_lessons_have_their_own_headings_and_lead_to_every_exercise_in_order() {
    let entries = Course::built_in().entries;
    let headings = std::collections::HashSet::<_>::from_iter(entries.iter().map(|entry| &entry.heading));
    assert!(headings.len() == entries.len() && entries.iter().all(|entry| !entry.part.is_empty()));
    let exercises = entries.iter().flat_map(|entry| &entry.exercises).map(|exercise| exercise.argument.clone());
    assert_eq!(Vec::from_iter(exercises), Exercise::all());
}

#[test]
fn a_copy_from_an_earlier_release_finds_its_lesson_by_its_title() {
    let folder = tempfile::tempdir().unwrap();
    let state = open(write(folder.path(), "old.toml", "title = 'Diffuse light gives the teapot its shape'"));
    assert_eq!(state.study.place, Some(2));
}

#[test]
fn a_lesson_is_split_at_its_equation_and_only_its_own_symbols_are_listed() {
    let lesson = lesson_of(&open_own(
        "# Mine\n\nBefore.\n\n```text\nlight.k = N·L / d²\n```\n\n| symbol | meaning |\n| - | - |\n| `d` | Mine. |\n\n\
         After.\n\n## Symbols\n\n| symbol | meaning |\n| - | - |\n| `d` | Other. |\n| `k` | No. |\n| `L` | Yes. |",
    ));
    let equation = lesson.equation.as_ref().unwrap();
    let meanings = Vec::from_iter(equation.symbols.iter().map(|row| markdown::plain(&row[1])));
    assert_eq!((lesson.heading.as_str(), meanings), ("Mine", vec!["Yes.".to_owned(), "Mine.".to_owned()]));
    assert_eq!(equation.notes, [Block::Paragraph(vec![(Style::Plain, "After.".into())])]);
}

#[test]
fn undo_takes_back_a_try_and_keeps_the_students_later_edits() {
    let mut state = open_own("Do.\n<!-- try\nlights.lamp.intensity = 3\nwindow.picture = 'path traced'\n-->");
    let lesson = lesson_of(&state);
    let Part::Try(_, changes) = &lesson.parts[0] else { panic!("it is no Try") };
    let before = snapshot(&state);
    state.try_out(0, changes);
    assert_eq!((state.document.scene.lights[0].intensity, state.truth.shown), (3.0, Shown::PathTraced));
    state.act(Action::Undo);
    assert!(snapshot(&state) == before && state.study.tried.is_none() && !state.document.is_unsaved);
    assert!(!state.document.can_undo_and_redo()[0]);

    state.try_out(0, changes);
    state.document.edit_in_panel().lights[0].position = Vec3::X;
    state.undo_try();
    let light = &state.document.scene.lights[0];
    assert_eq!((light.intensity, light.position, state.document.is_unsaved), (1.0, Vec3::X, true));

    state.try_out(0, changes);
    state.document.edit_in_panel().lights[0].intensity = 5.0;
    state.undo_try();
    assert_eq!((state.document.scene.lights[0].intensity, state.truth.shown), (5.0, Shown::Raster));
}

#[test]
fn what_a_lessons_controls_do_to_the_window_ends_with_the_lesson() {
    let mut state = open("cornell-box");
    let before = state.truth.settings;
    for bounces in [3, 0] {
        state.adjust(&["window".into(), "bounces".into()], toml_edit::value(bounces));
    }
    assert_eq!(state.truth.settings.bounces, 0);
    state.replace(open("noise").document);
    assert_eq!(state.truth.settings, before);
}

#[test]
fn a_slider_stops_where_another_value_is_in_its_way() {
    let mut state = open("pool-of-light");
    state.adjust(&["lights", "spot", "cone", "1"].map(String::from), toml_edit::value(50.0));
    let [inner, outer] = state.document.scene.lights[0].cone;
    assert!((inner - outer).abs() < 1e-4 && outer == 32.0 && state.remark.is_none(), "{inner}");
}

#[test]
fn a_course_whose_first_scene_cannot_be_opened_has_no_open_lesson() {
    let (mut state, folder) = (open("tealights"), tempfile::tempdir().unwrap());
    write(folder.path(), "broken.toml", "lesson = 3");
    state.study.enter_folder(folder.path()).unwrap();
    assert_eq!((state.study.place, state.study.scene_tab()), (None, Tab::Controls));
}

#[test]
fn a_mistake_in_a_lesson_names_its_line() {
    for (text, line, words) in [
        ("A.\n<!-- try\nlights.lamp.color = 1\nlights.lmap.color = 1\n-->", 4, "did you mean `lamp`"),
        ("A.\n<!-- try lights.1.color = [1, 0 -->", 2, "TOML"),
        ("A.\n<!-- try lights.1.cone = [50, 10] -->", 2, "cone"),
        ("A.\n<!-- try window.pasued = true -->", 2, "did you mean `paused`"),
        ("A.\n<!-- try window.light = 2 -->", 2, "from 0 to 1"),
        ("A. <!-- a note --> <!-- try window.light = 2 -->", 1, "from 0 to 1"),
        ("- A.\n  <!-- try window.light = 1 -->", 2, "must follow the paragraph"),
        ("# Title\n\n<!-- try window.time = 1 -->", 3, "must follow the paragraph"),
        ("<!-- controls\n\na = { key = 'lights.1.intensity' }\n-->", 3, "needs `range`"),
        ("<!-- controls\na = { key = 'lights.1.intensity', range = [1, 1] }\n-->", 2, "rises"),
        ("<!-- controls\na = { key = 'render.view', choices = ['lti'] }\n-->", 2, "lit"),
        ("<!-- controls\na = { key = 'lights', plot = 'cone' }\n-->", 2, "lights.NAME"),
        ("A.\n\n![Gone](gone.png)", 3, "gone.png: there is no such file"),
        ("A.\n\n```sh\ntealight exercise difuse\n```", 3, "did you mean `diffuse`"),
    ] {
        let message = open_own(text).study.lesson.unwrap().err().expect(text).to_string();
        assert!(message.contains(&format!("text.md:{line}: ")) && message.contains(words), "{message}");
    }
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "all.md", "## Shiny things");
    for (lesson, words) in [("gone.md", "no such file"), ("all.md#shiny", "did you mean `shiny-things`")] {
        let state = open(write(folder.path(), "scene.toml", &format!("\nlesson = '{lesson}'")));
        let message = state.study.lesson.unwrap().err().unwrap().to_string();
        assert!(message.contains("scene.toml:2: ") && message.contains(words), "{message}");
    }
}

#[test]
fn a_folder_is_a_course_in_the_order_of_its_numbers_with_a_part_for_each_folder() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("10-last.toml", "title = 'By title'\nlesson = 'plain.md'"),
        ("2-second.toml", "lesson = 'text.md'\ntitel = 'broken'"),
        ("1-first.toml", "lesson = 'text.md'"),
        ("3-shiny_things/a.toml", "lesson = '../text.md#more'"),
        ("no-lesson.toml", "title = 'Only a scene'"),
        ("Cargo.toml", "[package]"),
        ("text.md", "# First\n## More"),
        ("plain.md", "No heading."),
    ] {
        write(folder.path(), name, text);
    }
    let entries = Course::in_folder(folder.path()).unwrap().entries;
    let listed = Vec::from_iter(entries.iter().map(|entry| (entry.part.as_str(), entry.heading.as_str())));
    assert_eq!(listed, [("", "First"), ("", "2-second.toml"), ("shiny things", "More"), ("", "By title")]);

    let mut state = open(folder.path().join("10-last.toml"));
    state.act(Action::StepScene(1));
    assert_eq!(state.requests, [Request::Open(folder.path().join("1-first.toml"))]);
    assert!(Course::in_folder(tempfile::tempdir().unwrap().path()).is_err());
}

#[test]
fn progress_of_version_1_is_read_and_two_windows_both_add_to_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = write(folder.path(), "progress.toml", "version = 1\n[courses.built-in]\nlast = 'b'\nseen = ['a', 'b']");
    let [mut one, mut other] = [0; 2].map(|_| Progress::in_file(path.clone(), "built-in"));
    assert_eq!(one.last.as_deref(), Some("b"));
    one.note_seen("built-in", "c");
    other.note_seen("built-in", "d");
    let again = Progress::in_file(path, "built-in");
    assert_eq!((again.last.as_deref(), String::from_iter(again.seen).as_str()), (Some("d"), "abcd"));
}

#[test]
fn progress_that_is_newer_or_damaged_is_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    for text in ["version = 2", "version = 1\ncourses = 3", "\0"] {
        let path = write(folder.path(), "progress.toml", text);
        let mut progress = Progress::in_file(path.clone(), "built-in");
        progress.note_seen("built-in", "a");
        assert!(progress.seen.contains("a") && fs::read_to_string(path).unwrap() == text);
    }
}

#[test]
fn escape_closes_one_thing_at_a_time_and_then_quits() {
    let mut state = open("diffuse");
    (state.shows_help, state.selection, state.study.tab) = (true, Some(Selection::light(0)), Tab::Contents);
    let mut after_escape = || {
        state.act(Action::Escape);
        (state.shows_help, state.selection.is_some(), state.study.tab, state.requests.contains(&Request::Quit))
    };
    assert_eq!(after_escape(), (false, true, Tab::Contents, false));
    assert_eq!(after_escape(), (false, false, Tab::Contents, false));
    assert_eq!(after_escape(), (false, false, Tab::Lesson, false));
    assert_eq!(after_escape(), (false, false, Tab::Lesson, true));
}

#[test]
fn closing_the_error_map_returns_to_the_picture_that_was_there() {
    let mut state = open("diffuse");
    let [trace, error] = [Shown::PathTraced, Shown::Error];
    let shown = [trace, error, error, trace, error, error].map(|key| {
        state.act(Action::ToggleShown(key));
        state.truth.shown
    });
    assert_eq!(shown, [trace, error, trace, Shown::Raster, error, Shown::Raster]);
}
