//! `bench --diagnose`: finds what bounds a frame. Each experiment takes one kind of work away, and the time that it saves
//! is what that work costs. The costs are measured, so the answer holds for the device that they were measured on.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::timer::{TimedFrame, Timer};
use crate::{
    Result, Shot,
    app::{
        console,
        statistics::{milliseconds, percentile, rounded},
    },
    gpu::Span,
    render::Experiment,
};

/// The smaller picture's width and height are the full picture's, divided by this.
const SIDE_DIVISOR: u32 = 4;
/// The experiments take turns, so that all suffer equally when the computer is slow for a while.
const TURNS: u32 = 3;
/// These passes shade, but a smaller picture does not make them faster: the number of probes and the size of bloom's
/// pyramid are fixed. A pass keeps its name in every release, because the name is a key of `passes_ms` in the JSON.
const SHADING_OF_FIXED_SIZE: [&str; 2] = ["trace probes", "bloom"];

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Bound {
    Fragments,
    Geometry,
    Shadows,
    Cpu,
}

/// The fields are the JSON's.
#[derive(Serialize)]
pub struct Diagnosis {
    bound: Bound,
    experiments_ms: Times,
    costs_ms: Costs,
}

/// The median frame of each experiment.
#[derive(Clone, Copy, Default, Serialize)]
struct Times {
    unchanged: f64,
    fewer_pixels: f64,
    fewer_triangles: f64,
    no_shadow_maps: f64,
}

/// What the unchanged frames' own timers and counters say. The times are medians, in milliseconds.
#[derive(Clone, Copy, Default)]
struct Observed {
    cpu_steps: f64,
    /// All the time in which the device ran no pass. It is 0 on a device without timestamps.
    outside_passes: f64,
    fixed_shading: f64,
    draws_shadow_maps: bool,
}

/// What each kind of work adds to a frame. A small triangle costs both geometry and fragments, so these may overlap.
#[derive(Clone, Copy, Serialize)]
struct Costs {
    fragments: f64,
    geometry: f64,
    shadows: f64,
    cpu: f64,
}

pub fn diagnose(timer: &mut Timer, frames: u32) -> Result<Diagnosis> {
    let full_height = timer.shot.height;
    let experiments = [
        None,
        Some(Experiment::FewerPixels { full_height }),
        Some(Experiment::FewerTriangles),
        Some(Experiment::NoShadowMaps),
    ];
    let progress = console::progress("running experiments", TURNS * experiments.len() as u32);
    let mut results = experiments.map(|_| Vec::new());
    for _ in 0..TURNS {
        for (experiment, results) in experiments.into_iter().zip(&mut results) {
            // The first frame after a change makes new images, so it is not counted.
            timer.time_next_with(|shot| with_experiment(shot, experiment))?;
            for _ in 0..frames.div_ceil(2 * TURNS) {
                results.push(timer.time_next_with(|shot| with_experiment(shot, experiment))?);
            }
            progress.inc(1);
        }
    }
    progress.finish_and_clear();

    let [unchanged, fewer_pixels, fewer_triangles, no_shadow_maps] =
        results.each_ref().map(|frames| median(frames, |(frame, _)| milliseconds(frame.length)));
    Ok(Diagnosis::new(Times { unchanged, fewer_pixels, fewer_triangles, no_shadow_maps }, observe(&results[0])))
}

fn observe(frames: &[TimedFrame]) -> Observed {
    let is_of_fixed_size = |pass: &&Span| SHADING_OF_FIXED_SIZE.contains(&pass.name);
    let outside_passes = |(frame, report): &TimedFrame| {
        let has_timestamps = !report.gpu.is_empty();
        if has_timestamps { milliseconds(frame.length) - total(report.gpu.iter()) } else { 0.0 }
    };
    Observed {
        cpu_steps: median(frames, |(_, report)| total(report.cpu.iter())),
        outside_passes: median(frames, outside_passes),
        fixed_shading: median(frames, |(_, report)| total(report.gpu.iter().filter(is_of_fixed_size))),
        draws_shadow_maps: frames.iter().any(|(_, report)| report.counters.shadow_maps_redrawn > 0),
    }
}

fn with_experiment(mut shot: Shot, experiment: Option<Experiment>) -> Shot {
    if let Some(Experiment::FewerPixels { .. }) = experiment {
        shot.width = shot.width.div_ceil(SIDE_DIVISOR);
        shot.height = shot.height.div_ceil(SIDE_DIVISOR);
    }
    Shot { experiment, ..shot }
}

fn total<'a>(spans: impl Iterator<Item = &'a Span>) -> f64 {
    spans.map(|span| milliseconds(span.length)).sum()
}

fn median(frames: &[TimedFrame], measure: impl Fn(&TimedFrame) -> f64) -> f64 {
    rounded(percentile(frames.iter().map(measure), 0.5))
}

impl Diagnosis {
    fn new(times: Times, observed: Observed) -> Self {
        let saved_by = |experiment: f64| (times.unchanged - experiment).max(0.0);
        let share_of_pixels_removed = 1.0 - 1.0 / f64::from(SIDE_DIVISOR * SIDE_DIVISOR);
        let fragments = saved_by(times.fewer_pixels) / share_of_pixels_removed + observed.fixed_shading;
        // If no map is drawn anyway, the experiment has changed nothing, and whatever it seems to save is noise.
        let shadows = if observed.draws_shadow_maps { saved_by(times.no_shadow_maps) } else { 0.0 };
        // The driver also needs time to hand the commands to the device, and to report that they have finished.
        let cpu = observed.cpu_steps.max(observed.outside_passes);
        // Meshes that are at their coarsest level already cannot lose triangles. Their cost is what no other work explains.
        let unexplained = times.unchanged - fragments - shadows - cpu;
        let geometry = saved_by(times.fewer_triangles).max(unexplained);

        let all =
            [(Bound::Fragments, fragments), (Bound::Geometry, geometry), (Bound::Shadows, shadows), (Bound::Cpu, cpu)];
        let (bound, _) = all.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).expect("there are four");
        let [fragments, geometry, shadows, cpu] = all.map(|(_, cost)| rounded(cost));
        Self { bound, experiments_ms: times, costs_ms: Costs { fragments, geometry, shadows, cpu } }
    }
}

impl Display for Diagnosis {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (times, costs) = (self.experiments_ms, self.costs_ms);
        let (cause, cost, advice) = match self.bound {
            Bound::Fragments => (
                "shading fragments",
                costs.fragments,
                "Give the lights a `range`, cast fewer or harder shadows, or lower --size or --msaa.\n\
                If the table of passes shows that indirect light or bloom is slow, turn that off.\n\
                --view light-count and --view overdraw show where the work is.",
            ),
            Bound::Geometry => (
                "geometry",
                costs.geometry,
                "Draw fewer instances or simpler meshes, and leave levels of detail and culling on.\n\
                --view lod shows which level each instance has.",
            ),
            Bound::Shadows => (
                "drawing shadow maps",
                costs.shadows,
                "Let fewer lights cast shadows, or stop the lights and the objects near them from moving.\n\
                A point light draws six maps, and a narrow spotlight only one.",
            ),
            Bound::Cpu => (
                "the CPU",
                costs.cpu,
                "Move fewer lights or objects, give many lights a `range`, and have fewer transparent instances.\n\
                The table of CPU steps shows which step is slow.",
            ),
        };
        writeln!(out, "This frame is bound by {cause}, which takes about {cost:.2} of its {:.2} ms.", times.unchanged)?;
        let evidence = [
            ("with a sixteenth of the pixels", times.fewer_pixels),
            ("with the coarsest meshes", times.fewer_triangles),
            ("without drawing shadow maps", times.no_shadow_maps),
            ("on the CPU and in the driver", costs.cpu),
        ];
        for (experiment, time) in evidence {
            writeln!(out, "  {experiment:<32}{time:>8.2} ms")?;
        }
        writeln!(out, "{advice}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound([fewer_pixels, fewer_triangles, no_shadow_maps, cpu_steps]: [f64; 4]) -> Bound {
        let times = Times { unchanged: 100.0, fewer_pixels, fewer_triangles, no_shadow_maps };
        Diagnosis::new(times, Observed { cpu_steps, draws_shadow_maps: true, ..Observed::default() }).bound
    }

    #[test]
    fn the_work_whose_removal_saves_most_is_the_bound() {
        assert_eq!(bound([20.0, 80.0, 103.0, 1.0]), Bound::Fragments);
        assert_eq!(bound([60.0, 15.0, 98.0, 1.0]), Bound::Geometry);
        assert_eq!(bound([75.0, 95.0, 35.0, 1.0]), Bound::Shadows);
        assert_eq!(bound([90.0, 99.0, 100.0, 80.0]), Bound::Cpu);
    }

    #[test]
    fn a_million_cubes_that_no_experiment_helps_are_geometry() {
        assert_eq!(bound([92.0, 101.0, 100.0, 2.0]), Bound::Geometry);
    }

    #[test]
    fn time_in_which_the_device_runs_no_pass_is_the_cpus() {
        let times = Times { unchanged: 0.3, fewer_pixels: 0.27, fewer_triangles: 0.3, no_shadow_maps: 0.3 };
        let observed = Observed { cpu_steps: 0.05, outside_passes: 0.25, ..Observed::default() };
        let diagnosis = Diagnosis::new(times, observed);
        assert_eq!((diagnosis.bound, diagnosis.costs_ms.cpu), (Bound::Cpu, 0.25));
    }

    #[test]
    fn noise_does_not_blame_shadow_maps_that_are_never_drawn() {
        let times = Times { unchanged: 100.0, fewer_pixels: 90.0, fewer_triangles: 70.0, no_shadow_maps: 55.0 };
        let diagnosis = Diagnosis::new(times, Observed::default());
        assert_eq!((diagnosis.bound, diagnosis.costs_ms.shadows), (Bound::Geometry, 0.0));
    }
}
