//! The command line. The doc comments here are its help.

use std::path::{Path, PathBuf};

use clap::{
    Args, FromArgMatches, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
    parser::ValueSource,
    value_parser,
};

use super::{
    commands::new::CHAPTER_COUNT,
    setup::Setup,
    split_view::{Comparison, Split},
};
use crate::{
    DeviceOptions, Error, Result, Shot, files,
    gpu::Tracer,
    limits,
    render::{Sampling, TraceSettings},
    scene::{NameOrIndex, Named, Up, View},
};

const EXAMPLES: &str = "\
Examples:
  tealight                                  the demo, in a window (F1 lists the keys)
  tealight exercise diffuse                 write the diffuse term yourself, and have it checked
  tealight mine.brdf                        your shading model, with sliders
  tealight model.glb                        your model, framed and lit
  tealight scenes spotlight > mine.toml     a lesson to edit, which the window reloads
  tealight render orbit -o orbit.png --time 2
  tealight render narkov -o day.gif --frames 125 --size 640x360
  tealight render fox.glb --animation Run --orbit -o fox.mp4
  tealight specular --split blinn-phong     two settings, side by side
  tealight probe specular 640 300           why that pixel has its colour
  tealight render cornell-box --path-trace -o truth.png
  tealight compare cornell-box -o error.png how far the raster picture is from that
  tealight cornell-box --indirect           light that bounces, in real time
  tealight bench million --diagnose         what makes its frame slow
  tealight new my-teapots                   the tutorial, as a crate of your own";

/// Lit, instanced teapots on Vulkan. With no command, opens a window.
#[derive(Parser)]
#[command(name = "tealight", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: WindowArguments,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the exercises, or start one: write NAME.glsl for you to fill in, and open the window
    Exercise(ExerciseArguments),
    /// Mark answers to exercises, without a window or a GPU
    Check(CheckArguments),
    /// Render a picture or a film, without a window or a display
    Render(RenderArguments),
    /// Measure how far the raster picture is from the path-traced one, or one picture from another, with FLIP
    Compare(CompareArguments),
    /// Say whether a shading model conserves energy and is reciprocal, and plot its lobe and its albedo
    Brdf(BrdfArguments),
    /// Join path-traced EXR files that hold different samples of one picture
    Merge(MergeArguments),
    /// Time frames, without a window, after a warm-up
    Bench(BenchArguments),
    /// Explain one pixel, light by light and term by term
    Probe(ProbeArguments),
    /// Write a RenderDoc capture of one frame, without a display
    Capture(CaptureArguments),
    /// Compile a scene's pipelines, and print the driver's figures: registers, spills, code size and occupancy
    Pipelines(PipelinesArguments),
    /// Check this GPU against the equation on the CPU, and print the results for a bug report
    Selftest {
        /// Run only the case of this name, from the second column of the results
        #[arg(long, value_name = "NAME")]
        case: Option<String>,
        #[command(flatten)]
        device: DeviceArguments,
    },
    /// Check and time this GPU, and write one page for a bug report. Nothing is sent anywhere
    Report(ReportArguments),
    /// Write the tutorial, a short Vulkan program, as a crate of your own
    New {
        /// A folder that is empty or does not exist yet
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Write the program as it stands at the end of this chapter [default: the finished program, and the chapters]
        #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=i64::from(CHAPTER_COUNT)))]
        chapter: Option<u8>,
    },
    /// Write the engine's shaders into a folder, to edit them and use them with --shaders
    Shaders {
        /// Files that are in this folder already are kept as they are
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// List the built-in scenes in learning order, or print one as a file to edit
    Scenes {
        /// The scene to print, or a model file, to print the scene that opening it makes
        name: Option<PathBuf>,
    },
    /// List the Vulkan devices, and why any is unusable
    Devices {
        /// Turn on the validation layer
        #[arg(long)]
        validate: bool,
    },
    /// List the window's keys
    Keys,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct WindowArguments {
    /// A built-in scene's name, a .toml scene file, a model (.obj, .gltf, .glb, .stl or .ply), a .brdf file or a course's
    /// folder [default: tealights, with an offer to begin the course]
    pub scene: Option<PathBuf>,
    /// Draw this many frames, one after another, and quit
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    /// Keep drawing when nothing changes, for a profiler
    #[arg(long)]
    pub continuous: bool,
    /// Start with the path-traced picture
    #[arg(long, conflicts_with = "split")]
    pub path_trace: bool,
    /// Filter the noise out of the path-traced picture, as the window does by default
    #[arg(long, overrides_with = "no_denoise")]
    denoise: bool,
    /// Show the path tracer's samples as they are
    #[arg(long)]
    pub no_denoise: bool,
    #[command(flatten)]
    pub trace: TraceArguments,
    #[command(flatten)]
    pub split: SplitArguments,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct ExerciseArguments {
    /// A built-in exercise's name, or an exercise's folder [default: list them, and mark those solved in this folder]
    pub name: Option<PathBuf>,
    /// Print the list as JSON
    #[arg(long, conflicts_with = "name")]
    pub json: bool,
    /// Print the task, in place of opening the window
    #[arg(long, requires = "name", group = "instead")]
    pub task: bool,
    /// Print one hint, counted from 1
    #[arg(long, value_name = "N", requires = "name", group = "instead", value_parser = value_parser!(u32).range(1..))]
    pub hint: Option<u32>,
    /// Print the solution
    #[arg(long, requires = "name", group = "instead")]
    pub solution: bool,
    /// Copy a built-in exercise's files into a new folder, as the start of your own
    #[arg(long, value_name = "DIR", requires = "name", group = "instead")]
    pub export: Option<PathBuf>,
    /// The window's size
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    pub size: (u32, u32),
    /// Draw this many frames, one after another, and quit
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    #[command(flatten)]
    pub device: DeviceArguments,
}

#[derive(Args)]
pub struct CheckArguments {
    /// The answers
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// A built-in exercise's name, or an exercise's folder [default: each file's own name, without .glsl]
    #[arg(long, value_name = "NAME")]
    pub exercise: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// Also write the marks to a .csv file, for a spreadsheet
    #[arg(long, value_name = "FILE", value_parser = csv_path)]
    pub csv: Option<PathBuf>,
}

#[derive(Args)]
pub struct RenderArguments {
    /// A built-in scene's name, a .toml scene file, a model (.obj, .gltf, .glb, .stl or .ply) or a .brdf file
    pub scene: PathBuf,
    /// A .png picture, an .exr file for the light itself before tone mapping, or a .gif, .mp4 or .webm film
    #[arg(short, long, value_name = "FILE", value_parser = path_ending_in(&["png", "exr", "gif", "mp4", "webm"]))]
    pub output: PathBuf,
    /// Render an animation of this many frames. With OUT.png they are OUT-0000.png, OUT-0001.png and so on
    /// [default: one picture, or for .mp4, .webm and --orbit, one loop of the scene's animation or else 4 seconds]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    /// The number of the first frame, so that several runs can share one film
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub first_frame: u32,
    /// Turn the camera once around its target. --orbit=N takes N frames for that [default: all the frames]
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, value_parser = value_parser!(u32).range(1..))]
    pub orbit: Option<Option<u32>>,
    /// The number of frames in each second of an animation
    #[arg(long, value_name = "N", default_value_t = 25, value_parser = value_parser!(u32).range(1..=1000))]
    pub fps: u32,
    /// Follow the light through all its bounces. Ctrl+C keeps the picture so far
    #[arg(long, conflicts_with_all = ["split", "view"])]
    pub path_trace: bool,
    /// Filter the noise out of the path-traced picture. An .exr file also keeps the samples as they are
    #[arg(long)]
    pub denoise: bool,
    #[command(flatten)]
    pub trace: TraceArguments,
    #[command(flatten)]
    pub split: SplitArguments,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct CompareArguments {
    /// A built-in scene's name, a .toml scene file, a model (.obj, .gltf, .glb, .stl or .ply) or a .brdf file
    pub scene: PathBuf,
    /// A picture, to compare with the picture that stands in the place of SCENE
    #[arg(value_name = "PICTURE", conflicts_with_all = ["size", "time", "samples", "bounces"])]
    pub other: Option<PathBuf>,
    /// A .png file for the map of the error: black where the two look the same, and pale yellow where they differ most
    #[arg(short, long, value_name = "FILE", value_parser = path_ending_in(&["png"]))]
    pub output: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub trace: TraceArguments,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct BrdfArguments {
    /// A .brdf file, a preset such as gold, or the name of a material in --scene
    #[arg(value_name = "FILE|MATERIAL")]
    pub model: PathBuf,
    /// The scene that has the material, with its parameters
    #[arg(long, value_name = "SCENE")]
    pub scene: Option<PathBuf>,
    /// A .png file for the plots
    #[arg(short, long, value_name = "FILE", value_parser = path_ending_in(&["png"]))]
    pub output: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// Print the file itself, to start your own from an example such as builtin:brdfs/toon.brdf
    #[arg(long, conflicts_with_all = ["scene", "output", "json"])]
    pub source: bool,
}

#[derive(Args)]
pub struct MergeArguments {
    /// An .exr file from `render --path-trace`, or from an earlier merge
    #[arg(value_name = "EXR")]
    pub first: PathBuf,
    /// More of them, in any order
    #[arg(value_name = "MORE")]
    pub others: Vec<PathBuf>,
    /// A .png file, or an .exr file that can be merged again
    #[arg(short, long, value_name = "FILE", value_parser = path_ending_in(&["png", "exr"]))]
    pub output: PathBuf,
    /// Filter the noise out of the joined picture. Only this needs a Vulkan device
    #[arg(long)]
    pub denoise: bool,
    #[command(flatten)]
    pub device: DeviceArguments,
}

#[derive(Args)]
#[command(mut_arg("samples", |samples| samples.default_value("1")))]
#[command(mut_group("TraceArguments", |group| group.requires("path_trace")))]
pub struct BenchArguments {
    /// A built-in scene's name, a .toml scene file, a model (.obj, .gltf, .glb, .stl or .ply) or a .brdf file
    pub scene: PathBuf,
    /// The number of frames to time
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub frames: u32,
    /// Print JSON instead of a table
    #[arg(long)]
    pub json: bool,
    /// Also write CPU and GPU spans to a JSON file that Perfetto opens
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Turn the camera once around its target, during the frames that are timed
    #[arg(long)]
    pub orbit: bool,
    /// Run experiments, and say what bounds the frame: fragments, geometry, shadows or the CPU
    #[arg(long)]
    pub diagnose: bool,
    /// Time the path tracer. A frame then adds --samples to each pixel
    #[arg(long, conflicts_with_all = ["trace", "orbit", "diagnose", "view"])]
    pub path_trace: bool,
    #[command(flatten)]
    pub tracing: TraceArguments,
    /// Also time another scene or other options, in turns, as in --against mended.toml or --against "--msaa 1 --no-lod"
    #[arg(long, value_name = "SCENE_OR_OPTIONS", allow_hyphen_values = true)]
    pub against: Option<String>,
    #[command(flatten)]
    pub options: Options,
}

impl BenchArguments {
    /// What `--against` asks for. Whatever it leaves out is taken from the command itself.
    pub fn other_scene_and_options(&self) -> Result<Option<(PathBuf, Options)>> {
        let Some(text) = &self.against else { return Ok(None) };
        // A path alone needs no inner quotes, whatever spaces or backslashes it has.
        if Path::new(text).is_file() {
            return Ok(Some((text.into(), self.options.clone())));
        }
        let refuse = |cause: &str| Error::new(format_args!("in --against: {cause}"));
        let words = shlex::split(text).ok_or_else(|| refuse("a quotation is not closed"))?;
        let command = Options::augment_args(clap::Command::new("tealight"))
            .arg(clap::Arg::new("scene").value_parser(value_parser!(PathBuf)))
            .no_binary_name(true)
            .disable_help_flag(true);
        let mut given = command.try_get_matches_from(words).map_err(|error| {
            let message = error.to_string();
            refuse(message.lines().next().unwrap_or_default().trim_start_matches("error: "))
        })?;
        // The default value of an option must not replace a value that the command itself was given.
        let is_default = |id: &&clap::Id| given.value_source(id.as_str()) == Some(ValueSource::DefaultValue);
        for id in Vec::from_iter(given.ids().filter(is_default).cloned()) {
            let _ = given.try_clear_id(id.as_str());
        }
        let mut options = self.options.clone();
        options.update_from_arg_matches(&given).map_err(|error| refuse(&error.to_string()))?;
        options.shot()?;
        let scene = given.get_one("scene").unwrap_or(&self.scene);
        Ok(Some((scene.clone(), options)))
    }
}

#[derive(Args)]
pub struct ProbeArguments {
    /// A built-in scene's name, a .toml scene file, a model (.obj, .gltf, .glb, .stl or .ply) or a .brdf file
    pub scene: PathBuf,
    /// Pixels from the left
    pub x: u32,
    /// Pixels from the top
    pub y: u32,
    /// Follow the path tracer's paths through the pixel, bounce by bounce
    #[arg(long)]
    pub path_trace: bool,
    #[command(flatten)]
    pub trace: TraceArguments,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct CaptureArguments {
    /// A built-in scene's name, a .toml scene file, a model (.obj, .gltf, .glb, .stl or .ply) or a .brdf file
    pub scene: PathBuf,
    /// The .rdc file to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Capture one sample of the path tracer, in place of a frame
    #[arg(long)]
    pub path_trace: bool,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct PipelinesArguments {
    /// A built-in scene's name, a .toml scene file, a model (.obj, .gltf, .glb, .stl or .ply) or a .brdf file
    pub scene: PathBuf,
    /// Print JSON instead of a table
    #[arg(long)]
    pub json: bool,
    /// Compile the path tracer's pipeline, in place of a frame's
    #[arg(long)]
    pub path_trace: bool,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct ReportArguments {
    /// The Markdown file to write [default: print the page]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print the same results as JSON
    #[arg(long)]
    pub json: bool,
    /// The size of the pictures that are timed
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    pub size: (u32, u32),
    /// The report starts itself with this option, once for each of its parts
    #[arg(long, hide = true)]
    pub part: Option<usize>,
    #[command(flatten)]
    pub device: DeviceArguments,
}

#[derive(Args)]
pub struct TraceArguments {
    /// The number of paths that the path tracer follows for each pixel
    #[arg(long, value_name = "N", default_value_t = TraceSettings::default().samples)]
    #[arg(value_parser = value_parser!(u32).range(1..=i64::from(limits::SAMPLES)))]
    samples: u32,
    /// The most times that a path bounces. 0 gives direct light alone
    #[arg(long, value_name = "N", default_value_t = TraceSettings::default().bounces)]
    #[arg(value_parser = value_parser!(u32).range(..=i64::from(limits::BOUNCES)))]
    bounces: u32,
    /// The number of the first sample, so that several runs can take different ones
    #[arg(long, value_name = "N", default_value_t = 0)]
    first_sample: u32,
    /// How a path finds area lights and the environment: by sampling the lights, the BRDF, or both
    #[arg(long, value_name = "HOW", default_value = "mis", value_parser = choice::<Sampling>(), ignore_case = true)]
    sampling: Sampling,
}

impl TraceArguments {
    pub fn settings(&self) -> Result<TraceSettings> {
        let Self { samples, bounces, first_sample, sampling } = *self;
        let settings = TraceSettings { samples, bounces, first_sample, sampling, ..TraceSettings::default() };
        settings.validate().map(|()| settings)
    }

    /// Warns that these options have no effect, in a command that does not use the path tracer.
    pub fn warn_if_given(&self) {
        if self.settings().ok() != Some(TraceSettings::default()) {
            log::warn!("--samples, --bounces, --first-sample and --sampling do nothing without --path-trace");
        }
    }
}

#[derive(Args)]
pub struct SplitArguments {
    /// Compare two settings, one on each side of a line
    #[arg(long, value_name = "WHAT", value_parser = choice::<Comparison>(), ignore_case = true)]
    split: Option<Comparison>,
    /// Where that line is, from 0 at the left to 1 at the right
    #[arg(long, value_name = "SHARE", default_value_t = 0.5, value_parser = share, requires = "split")]
    split_at: f32,
}

impl SplitArguments {
    pub fn split(&self) -> Split {
        Split { comparison: self.split, at: self.split_at }
    }
}

// What every command that draws has in common.
#[derive(Args, Clone)]
pub struct Options {
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    size: (u32, u32),
    /// The scene's time
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, value_parser = seconds, allow_negative_numbers = true)]
    time: f64,
    /// The number of MSAA samples in each pixel: 1, 2, 4, 8 and so on
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = samples)]
    msaa: u32,
    /// The most samples of a texture along a slanted surface, from 1 to 16 [default: 16, or 1 with --msaa 1 or an old lavapipe]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=i64::from(limits::ANISOTROPY)))]
    anisotropy: Option<u32>,
    /// What to show, in place of the scene's own choice
    #[arg(long, value_name = "NAME", value_parser = choice::<View>(), ignore_case = true)]
    view: Option<View>,
    /// Turn on irradiance probes, ambient occlusion and reflections, whatever the scene says
    #[arg(long)]
    indirect: bool,
    /// Draw each irradiance probe as a small sphere
    #[arg(long)]
    show_probes: bool,
    /// Put this model in place of every teapot, at the teapot's size
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// The axis that points up in --model, or else in the scene's model files
    #[arg(long, value_name = "AXIS", value_parser = choice::<Up>(), ignore_case = true)]
    up: Option<Up>,
    /// The clip that the glTF models play: its name, or its index from 0
    #[arg(long, value_name = "NAME")]
    animation: Option<String>,
    #[command(flatten)]
    device: DeviceArguments,
    /// Draw every mesh at full detail
    #[arg(long)]
    no_lod: bool,
    /// Draw instances outside the view too
    #[arg(long)]
    no_cull: bool,
    /// Give every light to every fragment
    #[arg(long)]
    no_clusters: bool,
    /// Also draw the instances that are hidden behind others
    #[arg(long)]
    no_occlusion: bool,
    /// Never use a depth prepass, however heavy the shading is
    #[arg(long)]
    no_prepass: bool,
    /// Draw a large mesh whole, at one level of detail
    #[arg(long)]
    no_chunks: bool,
    /// Evaluate every light that has no range, without grouping the distant ones
    #[arg(long)]
    exact_lights: bool,
    /// Sum every light in one plain loop, without unrolling, clusters or the light tree
    #[arg(long)]
    plain_loop: bool,
    /// Show indirect light as a moving view has it, without the extra rays that a still view gets
    #[arg(long)]
    no_refine: bool,
    /// Turn off all shadows
    #[arg(long)]
    no_shadows: bool,
}

impl Options {
    pub fn shot(&self) -> Result<Shot> {
        let shot = Shot {
            time: self.time,
            msaa: self.msaa,
            anisotropy: self.anisotropy,
            view: self.view,
            lod: !self.no_lod,
            cull: !self.no_cull,
            clusters: !self.no_clusters,
            shadows: !self.no_shadows,
            occlusion: !self.no_occlusion,
            prepass: !self.no_prepass,
            chunks: !self.no_chunks,
            light_tree: !self.exact_lights,
            plain_loop: self.plain_loop,
            show_probes: self.show_probes,
            refine: !self.no_refine,
            ..Shot::new(self.size.0, self.size.1)
        };
        shot.validate().map(|()| shot)
    }

    pub fn setup(&self) -> Setup {
        let animation = self.animation.clone().map(NameOrIndex::Name);
        Setup { model: self.model.clone(), up: self.up, animation, indirect: self.indirect, ..self.device.setup() }
    }
}

#[derive(Args, Clone)]
pub struct DeviceArguments {
    /// An index or part of a name from `tealight devices` [default: the best]
    #[arg(long, value_name = "INDEX|NAME")]
    device: Option<String>,
    /// Turn on the validation layer, and fail if it reports anything
    #[arg(long)]
    validate: bool,
    /// Use the shaders in this folder, which needs only the files that differ; a window reloads them as they are saved
    #[arg(long, value_name = "FOLDER")]
    shaders: Option<PathBuf>,
    /// How rays are traced: with VK_KHR_ray_query, or through a BVH in plain compute [default: by the device]
    #[arg(long, value_name = "HOW", value_parser = choice::<Tracer>(), ignore_case = true)]
    tracer: Option<Tracer>,
}

impl Named for Tracer {
    const ALL: &'static [Self] = &[Self::RayQuery, Self::Bvh];

    fn name(self) -> &'static str {
        match self {
            Self::RayQuery => "ray-query",
            Self::Bvh => "bvh",
        }
    }
}

impl DeviceArguments {
    pub fn setup(&self) -> Setup {
        let device = DeviceOptions {
            device: self.device.clone(),
            validate: self.validate,
            tracer: self.tracer,
            ..DeviceOptions::default()
        };
        Setup { device, shaders: self.shaders.clone(), ..Setup::default() }
    }
}

fn size(text: &str) -> Result<(u32, u32), &'static str> {
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some((width.parse().ok()?, height.parse().ok()?)));
    sides
        .filter(|&(width, height)| width > 0 && height > 0)
        .ok_or("expected a width and a height above zero, such as 1280x720")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds: &f64| seconds.is_finite()).ok_or("expected a number of seconds")
}

fn share(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

fn samples(text: &str) -> Result<u32, &'static str> {
    text.parse()
        .ok()
        .filter(|count: &u32| count.is_power_of_two() && *count <= 64)
        .ok_or("expected 1, 2, 4, 8, 16, 32 or 64")
}

fn choice<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(T::ALL.iter().map(|value| value.name()));
    names.try_map(|name| T::from_name(&name).ok_or("no such choice"))
}

/// If the table's name is forgotten, the first student's file stands in its place, and must not be written over.
fn csv_path(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text))
        .filter(|path| files::has_extension(path, "csv"))
        .ok_or("expected a name that ends in .csv")
}

/// A name without an extension is also accepted, and gets a PNG file.
fn path_ending_in(endings: &'static [&str]) -> impl Fn(&str) -> Result<PathBuf, String> + Clone {
    move |text| {
        let path = PathBuf::from(text);
        if path.extension().is_none() || endings.iter().any(|ending| files::has_extension(&path, ending)) {
            return Ok(path);
        }
        let mut list = format!(".{}", endings.join(", ."));
        if let Some(last_comma) = list.rfind(',') {
            list.replace_range(last_comma..=last_comma, " or");
        }
        Err(format!("expected a name that ends in {list}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn against_keeps_the_commands_own_options_unless_it_names_them() {
        let words = [
            "tealight",
            "bench",
            "lamp",
            "--size",
            "64x32",
            "--no-lod",
            "--msaa",
            "2",
            "--against",
            "--msaa 8 --no-cull",
        ];
        let Some(Command::Bench(arguments)) = Cli::parse_from(words).command else { panic!("it is a bench command") };
        let shot = arguments.other_scene_and_options().unwrap().unwrap().1.shot().unwrap();
        assert_eq!(shot, Shot { msaa: 8, lod: false, cull: false, ..Shot::new(64, 32) });
    }
}
