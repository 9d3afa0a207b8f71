//! Spans in the Trace Event format, which Perfetto opens.

use std::path::Path;

use serde_json::json;

use crate::{Result, files, gpu::Span, render::Report};

const CPU: u32 = 1;
const GPU: u32 = 2;

/// `frames` holds at least one frame's whole span and its report.
pub fn write(path: &Path, frames: &[(Span, Report)]) -> Result<()> {
    let track = |id, name| json!({"ph": "M", "name": "thread_name", "pid": 1, "tid": id, "args": {"name": name}});
    let mut events = vec![track(CPU, "CPU"), track(GPU, "GPU")];
    let event = |track: u32, span: &Span| {
        // Both ends are rounded in the same way, so that spans which nest or touch still nest or touch afterwards.
        let [start, end] =
            [span.start, span.start + span.length].map(|time| (time - frames[0].0.start).as_micros() as u64);
        let category = if track == CPU { "cpu" } else { "gpu" };
        json!({"ph": "X", "name": span.name, "cat": category, "pid": 1, "tid": track, "ts": start, "dur": end - start})
    };
    for (whole, report) in frames {
        events.push(event(CPU, whole));
        events.extend(report.cpu.iter().map(|span| event(CPU, span)));
        events.extend(report.gpu.iter().map(|span| event(GPU, span)));
    }
    files::replace_with(path, json!({"traceEvents": events, "displayTimeUnit": "ms"}).to_string().as_bytes())
}
