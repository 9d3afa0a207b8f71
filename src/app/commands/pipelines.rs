//! `tealight pipelines`: the driver's figures for a scene's pipelines.

use std::fmt::Write;

use crate::{
    Result,
    app::{cli::PipelinesArguments, console},
    render::{self, PipelineStatistics},
    text::escaped,
};

pub fn run(arguments: PipelinesArguments) -> Result<()> {
    let (shot, setup) = (arguments.options.shot()?, arguments.options.setup());
    let scene = setup.open(&arguments.scene)?.scene;
    let (device, pipelines) =
        render::scene_pipelines(&setup.device, setup.shaders.as_deref(), &scene, &shot, arguments.path_trace)?;
    if arguments.json {
        return console::print_json(&pipelines);
    }
    console::print(format_args!("{device}\n{}", String::from_iter(pipelines.iter().map(table))))
}

/// A row for each figure, and a column for each stage.
fn table(PipelineStatistics { name, stages }: &PipelineStatistics) -> String {
    let row = |label: &str, cells: Vec<String>| {
        cells.iter().fold(format!("  {label:<28}"), |row, cell| format!("{row} {cell:>20}"))
    };
    let mut table =
        format!("\n{}\n{}\n", escaped(name), row("", stages.iter().map(|stage| stage.stage.clone()).collect()));
    let mut seen = std::collections::HashSet::new();
    for figure in stages.iter().flat_map(|stage| stage.statistics.keys()).filter(|figure| seen.insert(*figure)) {
        let cells = stages.iter().map(|stage| stage.statistics.get(figure).map_or(String::new(), ToString::to_string));
        let _ = writeln!(table, "{}", row(figure, cells.collect()));
    }
    table
}
