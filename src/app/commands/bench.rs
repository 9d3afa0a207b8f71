//! `tealight bench`: times whole frames, one at a time, each with the wait for the device.

use std::{fmt::Write, time::Instant};

use serde::Serialize;
use serde_json::{Map, Value};

use super::trace;
use crate::{
    Renderer, Result, Shot,
    app::{
        cli::BenchArguments,
        console,
        statistics::{milliseconds, percentile},
    },
    gpu::Span,
    render::{Counters, Report},
};

/// Enough to upload the scene, compile its pipelines and use both frames in flight.
const WARM_UP_FRAMES: i32 = 2;
const SECONDS_PER_FRAME: f64 = 1.0 / 60.0;

/// The fields are the JSON's.
#[derive(Serialize)]
struct Results {
    device: String,
    size: [u32; 2],
    msaa: u32,
    anisotropy: u32,
    frames: u32,
    frame_ms: FrameTimes,
    /// From the start of the command, loading included.
    first_frame_ms: f64,
    passes_ms: Map<String, Value>,
    cpu_ms: Map<String, Value>,
    counters: AllCounters,
}

#[derive(Serialize)]
struct FrameTimes {
    median: f64,
    p95: f64,
}

#[derive(Serialize)]
struct AllCounters {
    #[serde(flatten)]
    frame: Counters,
    lights_evaluated_per_pixel: f64,
    lights_reaching_per_pixel: f64,
    allocations: usize,
    allocated_bytes: u64,
}

pub fn run(arguments: BenchArguments) -> Result<()> {
    let started = Instant::now();
    let (mut renderer, shot) = super::start(&arguments.scene, &arguments.options, false)?;
    let at = |frame: i32| Shot {
        time: shot.time + f64::from(frame) * SECONDS_PER_FRAME,
        // The first frame settles the irradiance probes. After that they follow any change as they do in a window.
        is_progressive: frame > -WARM_UP_FRAMES,
        ..shot
    };
    let warm_up = (-WARM_UP_FRAMES..0).map(|frame| timed(&mut renderer, &at(frame))).collect::<Result<Vec<_>>>()?;

    let progress = console::progress("timing", arguments.frames);
    let frames = progress.wrap_iter(0..arguments.frames as i32).map(|frame| timed(&mut renderer, &at(frame)));
    let frames = frames.collect::<Result<Vec<_>>>()?;
    progress.finish_and_clear();

    let (allocations, allocated_bytes) = renderer.device().allocations();
    let load = renderer.light_load(&at(arguments.frames as i32 - 1))?;
    let wall = |share| rounded(percentile(frames.iter().map(|(span, _)| milliseconds(span.length)), share));
    let physical = &renderer.device().physical;
    let results = Results {
        device: physical.name.clone(),
        size: [shot.width, shot.height],
        msaa: physical.sample_count(shot.msaa).as_raw(),
        anisotropy: renderer.anisotropy_of(&shot),
        frames: arguments.frames,
        frame_ms: FrameTimes { median: wall(0.5), p95: wall(0.95) },
        first_frame_ms: rounded(milliseconds(warm_up[0].0.start + warm_up[0].0.length - started)),
        passes_ms: medians(&frames, |report| &report.gpu),
        cpu_ms: medians(&frames, |report| &report.cpu),
        counters: AllCounters {
            frame: frames[frames.len() - 1].1.counters,
            lights_evaluated_per_pixel: rounded(load.evaluated),
            lights_reaching_per_pixel: rounded(load.reaching),
            allocations,
            allocated_bytes,
        },
    };
    if let Some(path) = &arguments.trace {
        trace::write(path, &frames)?;
    }
    if arguments.json { console::print_json(&results) } else { console::print(table(&results)) }
}

fn timed(renderer: &mut Renderer, shot: &Shot) -> Result<(Span, Report)> {
    let start = Instant::now();
    let mut report = Report::default();
    for tile in renderer.tiles(shot)? {
        renderer.draw(shot, tile)?;
        renderer.finish()?;
        report.add(renderer.take_report().unwrap_or_default());
    }
    Ok((Span { name: "frame", start, length: start.elapsed() }, report))
}

/// Each span's median length. A frame that lacks the span counts as 0.
fn medians(frames: &[(Span, Report)], spans: fn(&Report) -> &Vec<Span>) -> Map<String, Value> {
    let mut medians = Map::new();
    for name in frames.iter().flat_map(|(_, report)| spans(report)).map(|span| span.name) {
        let length = |(_, report): &(Span, Report)| {
            milliseconds(spans(report).iter().filter(|span| span.name == name).map(|span| span.length).sum())
        };
        medians.entry(name).or_insert_with(|| rounded(percentile(frames.iter().map(length), 0.5)).into());
    }
    medians
}

fn rounded(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

fn table(results: &Results) -> String {
    let Results { device, size: [width, height], msaa, anisotropy, frames, frame_ms, first_frame_ms, .. } = results;
    let whole = [("median", frame_ms.median), ("p95", frame_ms.p95), ("first, with loading", *first_frame_ms)];
    let whole = Map::from_iter(whole.map(|(name, value)| (name.to_owned(), value.into())));
    let counters = serde_json::json!(results.counters).as_object().cloned().unwrap_or_default();
    let sections = [
        ("frame (ms)", &whole),
        ("GPU passes (median ms)", &results.passes_ms),
        ("CPU steps (median ms)", &results.cpu_ms),
        ("work in the last frame", &counters),
    ];
    let mut table = format!("{device}, {width}x{height}, MSAA {msaa}, anisotropy {anisotropy}, {frames} frames\n");
    for (heading, rows) in sections {
        let _ = writeln!(table, "\n{heading}");
        for (name, value) in rows {
            let value =
                if value.is_f64() { format!("{:.2}", value.as_f64().unwrap_or_default()) } else { value.to_string() };
            let _ = writeln!(table, "  {:<28}{value:>12}", name.replace('_', " "));
        }
    }
    table
}
