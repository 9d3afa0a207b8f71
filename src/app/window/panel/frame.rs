//! The part of the panel for speed: the switches, the times and the counters.

use egui::Ui;

use super::{plot, widgets};
use crate::{
    Renderer,
    app::{
        statistics::{milliseconds, percentile},
        window::study::{Request, Study},
    },
};

pub fn show(ui: &mut Ui, study: &mut Study, renderer: &Renderer) {
    let (adapter, shot) = (&renderer.device().adapter, &mut study.shot);
    ui.add(egui::Label::new(format!("{}, {}x{}", adapter.name, shot.width, shot.height)).wrap());
    let switches = [
        ("cull instances", &mut shot.cull),
        ("levels of detail", &mut shot.lod),
        ("light clusters", &mut shot.clusters),
        ("shadows", &mut shot.shadows),
        ("vsync", &mut study.vsync),
    ];
    for (label, value) in switches {
        ui.checkbox(value, label);
    }
    ui.horizontal(|ui| {
        ui.label("MSAA");
        for samples in [1, 2, 4, 8].into_iter().filter(|&samples| adapter.sample_count(samples).as_raw() == samples) {
            ui.selectable_value(&mut shot.msaa, samples, samples.to_string());
        }
    });

    let frames: Vec<_> = study.frame_seconds.iter().map(|seconds| 1000.0 * seconds).collect();
    let median = percentile(frames.iter().map(|&frame| frame.into()), 0.5);
    plot::series(ui, &format!("frame time, median {median:.1} ms"), &frames, "");
    widgets::rows(ui, "report", |ui| show_report(ui, study, renderer));
    if ui.button("Count lights per pixel").clicked() {
        study.requests.push(Request::CountLights);
    }
}

fn show_report(ui: &mut Ui, study: &Study, renderer: &Renderer) {
    let mut figure =
        |label: &str, text: String| widgets::row(ui, label, |ui| drop(ui.monospace(format!("{text:>12}"))));
    for (side, spans) in [("GPU", &study.report.gpu), ("CPU", &study.report.cpu)] {
        spans
            .iter()
            .for_each(|span| figure(&format!("{side}: {}", span.name), format!("{:.2} ms", milliseconds(span.length))));
    }
    for (name, count) in serde_json::json!(study.report.counters).as_object().into_iter().flatten() {
        figure(&name.replace('_', " "), count.to_string());
    }
    figure("device memory", format!("{} MiB", renderer.device().allocations().1 >> 20));
    if let Some(load) = study.light_load {
        figure("lights evaluated per pixel", format!("{:.1}", load.evaluated));
        figure("lights reaching per pixel", format!("{:.1}", load.reaching));
    }
}
