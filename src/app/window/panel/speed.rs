//! The part of the panel for speed: the switches, the times and the counters.

use egui::Ui;

use super::{plot, widgets};
use crate::{
    Renderer,
    app::{
        statistics::{milliseconds, percentile},
        window::state::{AppState, Request},
    },
};

pub fn show_rate(ui: &mut Ui, state: &AppState) {
    if state.is_tracing() {
        // The path tracer's steps are sized to take a fixed time, so a frame rate would mean nothing.
        return drop(ui.label("path tracing"));
    }
    let Some(frame) = state.frame_times.recent() else { return drop(ui.label("")) };
    let digits = usize::from(frame > 100.0);
    let rate = format!("{:.digits$} fps, {frame:.1} ms", 1000.0 / frame);
    let text = if state.frame_times.is_idle() { format!("{rate} (idle: nothing is changing)") } else { rate };
    ui.add(egui::Label::new(text).truncate());
}

pub fn show(ui: &mut Ui, state: &mut AppState, renderer: &Renderer) {
    let (physical, shot) = (&renderer.device().physical, &mut state.shot);
    ui.add(egui::Label::new(format!("{}, {}x{}", physical.name, shot.width, shot.height)).wrap());
    let switches = [
        ("cull instances", &mut shot.cull),
        ("occlusion culling", &mut shot.occlusion),
        ("depth prepass", &mut shot.prepass),
        ("levels of detail", &mut shot.lod),
        ("large meshes in chunks", &mut shot.chunks),
        ("light clusters", &mut shot.clusters),
        ("light tree", &mut shot.light_tree),
        ("shadows", &mut shot.shadows),
        ("refine a still view", &mut shot.refine),
        ("vsync", &mut state.vsync),
        ("draw continuously", &mut state.is_continuous),
    ];
    for (label, value) in switches {
        ui.checkbox(value, label);
    }
    ui.horizontal(|ui| {
        ui.label("MSAA");
        for samples in [1, 2, 4, 8].into_iter().filter(|&samples| physical.sample_count(samples).as_raw() == samples) {
            ui.selectable_value(&mut shot.msaa, samples, samples.to_string());
        }
    });
    ui.horizontal(|ui| {
        ui.label("anisotropy");
        let current = renderer.anisotropy_of(shot);
        // One click must not freeze the window for minutes.
        ui.add_enabled_ui(current > 1 || !physical.has_unbounded_anisotropy(), |ui| {
            for anisotropy in [1, 2, 4, 8, 16] {
                if ui.selectable_label(anisotropy == current, anisotropy.to_string()).clicked() {
                    shot.anisotropy = Some(anisotropy);
                }
            }
        });
    });

    let frames: Vec<_> = state.frame_times.milliseconds.iter().map(|&frame| frame as f32).collect();
    let median = percentile(frames.iter().map(|&frame| frame.into()), 0.5);
    plot::series(ui, &format!("frame time, median {median:.1} ms"), &frames, "");
    widgets::rows(ui, "report", |ui| show_report(ui, state, renderer));
    if ui.button("Count lights per pixel").clicked() {
        state.requests.push(Request::CountLights);
    }
}

fn show_report(ui: &mut Ui, state: &AppState, renderer: &Renderer) {
    let mut figure =
        |label: &str, text: String| widgets::row(ui, label, |ui| drop(ui.monospace(format!("{text:>12}"))));
    for (side, spans) in [("GPU", &state.report.gpu), ("CPU", &state.report.cpu)] {
        for span in spans {
            figure(&format!("{side}: {}", span.name), format!("{:.2} ms", milliseconds(span.length)));
            if let Some(counts) = span.invocations.filter(|counts| counts.vertex > 0) {
                figure("    vertices shaded", counts.vertex.to_string());
                figure("    fragments shaded", counts.fragment.to_string());
            }
        }
    }
    for (name, count) in serde_json::json!(state.report.counters).as_object().into_iter().flatten() {
        figure(&name.replace('_', " "), count.to_string());
    }
    figure("device memory", format!("{} MiB", renderer.device().allocations().1 >> 20));
    if let Some(load) = state.light_load {
        figure("lights evaluated per pixel", format!("{:.1}", load.evaluated));
        figure("lights reaching per pixel", format!("{:.1}", load.reaching));
    }
}
