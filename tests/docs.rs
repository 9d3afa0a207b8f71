//! The README and the pages in `docs/`, checked against the files and the program that they describe.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A Markdown file, as the lines outside its fences and the blocks inside them.
struct Page {
    path: PathBuf,
    prose: Vec<String>,
    blocks: Vec<Block>,
}

struct Block {
    /// The file and line, for messages.
    place: String,
    language: String,
    /// The file named by `<!-- from FILE -->` on the line before the fence.
    source: Option<String>,
    text: String,
}

impl Page {
    fn open(path: PathBuf) -> Self {
        let text = read(&path);
        let (mut prose, mut blocks, mut previous) = (Vec::new(), Vec::new(), "");
        let mut lines = (1..).zip(text.lines().map(str::trim));
        while let Some((number, line)) = lines.next() {
            if line.starts_with("```") {
                // A longer fence can hold shorter ones.
                let language = line.trim_start_matches('`');
                let fence = &line[..line.len() - language.len()];
                let body = lines.by_ref().map(|(_, line)| line).take_while(|&line| line != fence);
                let source = previous.strip_prefix("<!-- from ").and_then(|rest| rest.strip_suffix(" -->"));
                blocks.push(Block {
                    place: format!("{}:{number}", path.display()),
                    language: language.to_owned(),
                    source: source.map(str::to_owned),
                    text: body.collect::<Vec<_>>().join("\n"),
                });
            } else {
                prose.push(line.to_owned());
            }
            previous = line;
        }
        Self { path, prose, blocks }
    }

    /// The file and the anchor of each relative link and image.
    fn links(&self) -> Vec<(PathBuf, Option<String>)> {
        let outside_code: String = self.prose.iter().flat_map(|line| line.split('`').step_by(2)).collect();
        let between = |open, close| outside_code.split(open).skip(1).filter_map(move |rest| rest.split(close).next());
        let targets = between("](", ')').chain(between("src=\"", '"')).chain(between("href=\"", '"'));
        let resolve = |target: &str| {
            let (file, anchor) = target.split_once('#').map_or((target, None), |(file, anchor)| (file, Some(anchor)));
            let file = if file.is_empty() { self.path.clone() } else { self.path.parent().unwrap().join(file) };
            (file, anchor.map(str::to_owned))
        };
        targets.filter(|target| !target.contains(':')).map(resolve).collect()
    }

    /// Whether GitHub would give one of the headings this anchor.
    fn has_anchor(&self, anchor: &str) -> bool {
        self.prose.iter().filter(|line| line.starts_with('#')).any(|heading| {
            let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
            words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).eq(anchor.chars())
        })
    }
}

impl Block {
    /// The arguments of each `tealight` command in a shell block.
    fn commands(&self) -> Vec<Vec<String>> {
        let script = if self.language == "sh" { self.text.replace("\\\n", " ") } else { String::new() };
        let commands = script.lines().flat_map(|line| line.split('#').next().unwrap().split(['|', '&', ';']));
        let arguments = |command: &str| {
            let mut words = command.split_whitespace().skip_while(|word| word.contains('='));
            (words.next() == Some("tealight")).then(|| words.map(str::to_owned).collect())
        };
        commands.filter_map(arguments).collect()
    }
}

fn in_root(path: &str) -> PathBuf {
    Path::new(ROOT).join(path)
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display())).replace("\r\n", "\n")
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(in_root(folder)).unwrap().map(|entry| entry.unwrap().path())
}

fn pages() -> impl Iterator<Item = Page> {
    let docs = files_in("docs")
        .chain(files_in("docs/tutorial"))
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    docs.chain(["README.md", "examples/tutorial/README.md"].map(in_root)).map(Page::open)
}

fn blocks() -> impl Iterator<Item = Block> {
    pages().flat_map(|page| page.blocks)
}

/// The tutorial's code is its program, which `tests/tutorial` builds.
fn blocks_outside_the_tutorial() -> impl Iterator<Item = Block> {
    pages().filter(|page| !page.path.starts_with(in_root("docs/tutorial"))).flat_map(|page| page.blocks)
}

fn tealight(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_tealight")).args(arguments).output().unwrap();
    assert!(output.status.success(), "tealight {arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Fails with every fault at once, or if there was nothing to check.
#[track_caller]
fn check_all<T>(items: impl IntoIterator<Item = T>, fault: impl Fn(T) -> Option<String>) {
    let outcomes: Vec<_> = items.into_iter().map(fault).collect();
    assert!(!outcomes.is_empty(), "found nothing to check");
    let faults: Vec<_> = outcomes.into_iter().flatten().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// Whether `source` has the excerpt's lines in a row, apart from indentation and the gaps that `...` marks.
fn quotes(excerpt: &str, source: &str) -> bool {
    let [excerpt, source] = [excerpt, source].map(|text| text.lines().map(str::trim).collect::<Vec<_>>());
    let mut rest = source.as_slice();
    excerpt.split(|&line| line == "...").filter(|run| !run.is_empty()).all(|run| {
        let start = rest.windows(run.len()).position(|lines| lines == run);
        start.inspect(|start| rest = &rest[start + run.len()..]).is_some()
    })
}

/// Whether an option's own line in `help` names it. A mention in a description or an example does not count.
fn lists_option(help: &str, option: &str) -> bool {
    let names = help.lines().flat_map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')));
    names.filter_map(|name| name.split([',', '[']).next()).any(|name| name == option)
}

#[test]
fn links_and_images_resolve() {
    let links = pages().flat_map(|page| page.links().into_iter().map(move |link| (page.path.clone(), link)));
    check_all(links, |(page, (file, anchor))| {
        let (page, target) = (page.display(), file.display().to_string());
        if !file.exists() {
            return Some(format!("{page}: {target} does not exist"));
        }
        let anchor = anchor.filter(|anchor| !Page::open(file).has_anchor(anchor))?;
        Some(format!("{page}: {target} has no heading #{anchor}"))
    });
}

#[test]
fn every_picture_is_used() {
    let used: Vec<_> = pages().flat_map(|page| page.links()).filter_map(|(file, _)| file.canonicalize().ok()).collect();
    check_all(files_in("docs/images").chain(files_in("docs/tutorial/images")), |picture| {
        (!used.contains(&picture.canonicalize().unwrap())).then(|| format!("no page shows {}", picture.display()))
    });
}

#[test]
fn toml_blocks_are_scenes() {
    // A block from an exercise's folder is not a scene, and is checked against its file.
    let is_scene = |block: &Block| {
        block.language == "toml" && !block.source.as_ref().is_some_and(|file| file.contains("exercise"))
    };
    check_all(blocks_outside_the_tutorial().filter(is_scene), |block| {
        tealight::Scene::from_toml(&block.text).err().map(|error| format!("{}: {error}", block.place))
    });
}

#[test]
fn excerpts_match_their_files() {
    let excerpts = blocks_outside_the_tutorial()
        .filter(|block| block.source.is_some() || ["glsl", "rust"].contains(&&*block.language));
    check_all(excerpts, |Block { place, source, text, .. }| match source {
        None => Some(format!("{place}: the line before the fence must be <!-- from FILE -->")),
        Some(file) => (!quotes(&text, &read(&in_root(&file)))).then(|| format!("{place}: this is not in {file}")),
    });
}

#[test]
fn an_excerpt_may_skip_lines_only_at_a_marked_gap() {
    let source = "one\n    two\nthree";
    assert!(quotes("one\ntwo", source) && quotes("one\n...\nthree", source));
    assert!(!quotes("one\nthree", source) && !quotes("three\n...\none", source) && !quotes("tw", source));
}

#[test]
fn commands_use_only_options_that_exist() {
    let mut uses = Vec::new();
    for block in blocks() {
        for arguments in block.commands() {
            // A scene's name in place of a subcommand gives the window's help.
            let first = arguments.first().map(String::as_str).filter(|word| !word.starts_with('-'));
            let help = tealight(&Vec::from_iter(first.into_iter().chain(["--help"])));
            for word in arguments.iter().filter(|word| word.starts_with('-') && word.parse::<f64>().is_err()) {
                uses.push((block.place.clone(), word.split('=').next().unwrap().to_owned(), help.clone()));
            }
        }
    }
    check_all(uses, |(place, option, help)| {
        (!lists_option(&help, &option)).then(|| format!("{place}: the command has no option {option}"))
    });
}

#[test]
fn the_guide_opens_every_built_in_scene() {
    let guide = Page::open(in_root("docs/lighting.md"));
    let commands: Vec<_> = guide.blocks.iter().flat_map(Block::commands).collect();
    check_all(tealight(&["scenes"]).lines().filter_map(|line| line.split(' ').next()), |scene| {
        let is_opened = commands.iter().any(|arguments| arguments.first().is_some_and(|first| first == scene));
        (!is_opened).then(|| format!("docs/lighting.md lacks the command `tealight {scene}`"))
    });
}

#[test]
fn the_page_of_keys_is_what_the_program_prints() {
    let keys = tealight(&["keys"]);
    assert!(keys.contains("Esc"), "{keys}");
    assert!(read(&in_root("docs/keys.md")).contains(&keys), "docs/keys.md must contain:\n{keys}");
}
