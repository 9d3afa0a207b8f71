//! `--shaders`: a folder whose files take the place of the engine's own. Only a shader that includes a changed file is
//! compiled, and only when it is first needed.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fs,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use include_dir::{Dir, include_dir};
use rayon::prelude::*;

use super::{
    compiler::{self, Outcome},
    source::directive,
};
use crate::{Error, Result, embedded, files, limits, text};

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/shaders");

/// A few unused files may be the user's drafts. This many are the sign of another release's shaders.
const MANY_UNUSED_FILES: usize = 8;
/// The most names that the path of a built-in shader has, counting the file's own.
const DEEPEST_FILE: usize = 4;

/// Files are named by their paths within the folder, with `/` on every system. The default has only the engine's own.
#[derive(Default)]
pub struct ShaderFolder {
    pub path: PathBuf,
    /// The text of each file that differs from the built-in one, or that has none. It was read all at once, so a shader
    /// that is compiled later does not see a later save.
    changed: BTreeMap<String, String>,
    compiled: Mutex<HashMap<Target, Arc<[u8]>>>,
}

/// A shader, and the kind of driver that it is compiled for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Target {
    /// The file's name, and ` -DMACRO` for each macro of its variant.
    pub name: &'static str,
    pub is_for_software_driver: bool,
    /// `build.rs` does not compile this form, since only a scene that needs a compiler anyway can use it.
    pub has_brdf_files: bool,
}

impl ShaderFolder {
    /// The names and the contents of the engine's own shaders.
    pub fn built_in_files() -> Vec<(String, &'static [u8])> {
        embedded::files_within(&BUILT_IN)
    }

    /// The files in the folder, and in its subfolders, that look like GLSL.
    pub fn sources_in(path: &Path) -> Vec<PathBuf> {
        let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let is_source = |file: &PathBuf| ["glsl", "vert", "frag", "comp"].iter().any(|e| files::has_extension(file, e));
        // Editors keep their locks and backups in hidden files.
        let is_hidden = |file: &PathBuf| file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        let mut level = Vec::from_iter(entries(path));
        let mut sources = Vec::new();
        for _ in 0..DEEPEST_FILE {
            level.retain(|entry| !is_hidden(entry));
            sources.extend(level.iter().filter(|entry| is_source(entry)).cloned());
            level = level.iter().flat_map(|entry| entries(entry)).collect();
        }
        sources.sort();
        sources
    }

    pub fn read(path: &Path) -> Result<Arc<Self>> {
        if !path.is_dir() {
            return Err(Error::in_file(path, "it is not a folder. `tealight shaders DIR` writes the shaders to edit"));
        }
        let mut changed = BTreeMap::new();
        let mut used = BTreeSet::new();
        let mut to_read = Vec::from_iter(Self::built_in_files().into_iter().map(|(name, _)| name));
        while let Some(name) = to_read.pop() {
            let file = path.join(&name);
            if !file.is_file() || !used.insert(file.clone()) {
                continue;
            }
            let text = text::decode(&files::read(&file, limits::SHADER_FILE_BYTES, "a shader")?).into_owned();
            if built_in_text(&name) != Some(&text) {
                to_read.extend(included_names(&name, &text));
                changed.insert(name, text);
            }
        }
        report_unused_files(path, &used)?;
        Ok(Arc::new(Self { path: path.to_owned(), changed, compiled: Mutex::default() }))
    }

    /// Compiles those of the shaders that need it, on all cores.
    pub fn compile(&self, targets: &[Target]) -> Result<()> {
        let outcomes: Vec<_> = targets.par_iter().map(|&target| self.spirv(target)).collect();
        outcomes.into_iter().try_for_each(|outcome| outcome.map(drop))
    }

    /// `None` if the shader includes no changed file, so that the embedded SPIR-V is still right.
    pub fn spirv(&self, target: Target) -> Result<Option<Arc<[u8]>>> {
        if self.changed.is_empty() && !target.has_brdf_files {
            return Ok(None);
        }
        let compiled = || self.compiled.lock().expect("no thread panics while it holds the lock");
        if let Some(spirv) = compiled().get(&target) {
            return Ok(Some(spirv.clone()));
        }
        let mut words = target.name.split(' ');
        let file = words.next().unwrap_or_default();
        let sources = self.sources_of(file);
        if !target.has_brdf_files && !sources.keys().any(|name| self.changed.contains_key(name)) {
            return Ok(None);
        }
        log::debug!("compiling the GLSL of {}", target.name);
        let sources = Vec::from_iter(sources.iter().map(|(name, text)| (name.as_str(), *text)));
        // The compiler itself finds an included file that lies outside the folder.
        let folder = std::path::absolute(&self.path).unwrap_or_default().to_string_lossy().into_owned();
        let mut options = vec!["--target-env=vulkan1.2"];
        if !folder.is_empty() {
            options.extend(["-I", &folder]);
        }
        options.extend(words);
        options.extend(target.is_for_software_driver.then_some("-DSOFTWARE_DRIVER"));
        options.extend(target.has_brdf_files.then_some("-DBRDF_FILES"));
        match compiler::compile(file, &sources, &options)? {
            Outcome::Spirv(spirv) => Ok(Some(compiled().entry(target).or_insert(spirv.into()).clone())),
            Outcome::Errors(report) => Err(Error::with_lines(&self.with_users_paths(&report))),
            Outcome::Stopped => {
                Err(Error::in_file(&self.path, format_args!("{file} takes the compiler too much time or memory")))
            }
        }
    }

    /// A shader, and all that it includes.
    fn sources_of(&self, shader: &str) -> BTreeMap<String, &str> {
        let mut sources = BTreeMap::new();
        let mut to_visit = vec![shader.to_owned()];
        while let Some(name) = to_visit.pop() {
            let text = self.changed.get(&name).map(String::as_str).or_else(|| built_in_text(&name));
            if let Some(text) = text.filter(|_| !sources.contains_key(&name)) {
                to_visit.extend(included_names(&name, text));
                sources.insert(name, text);
            }
        }
        sources
    }

    /// Each line of the compiler's report starts with a file's name. This makes it a path that the user can open.
    fn with_users_paths(&self, report: &str) -> String {
        let mut lines = Vec::new();
        for line in report.lines().map(|line| line.trim_start_matches("./")) {
            lines.push(match line.split_once(':') {
                Some((name, rest)) if self.path.join(name).is_file() => {
                    format!("{}:{rest}", self.path.join(name).display())
                }
                Some((name, _)) if built_in_text(name).is_some() => format!("the built-in {line}"),
                _ => line.to_owned(),
            });
        }
        lines.join("\n")
    }
}

fn built_in_text(name: &str) -> Option<&'static str> {
    BUILT_IN.get_file(name)?.contents_utf8()
}

/// The names that a file's `#include` lines may mean. The compiler looks beside the file, and then in the top folder.
fn included_names(includer: &str, text: &str) -> Vec<String> {
    let mut names = Vec::new();
    for line in text.lines() {
        let quoted = directive(line).strip_prefix("include").and_then(|rest| rest.split(['"', '<', '>']).nth(1));
        if let Some(written) = quoted {
            names.extend(within_folder(&format!("{includer}/../{written}")));
            names.extend(within_folder(written));
        }
    }
    names
}

/// The name without `.` and `..`. It is `None` if the name leads out of the folder.
fn within_folder(name: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in name.split(['/', '\\']) {
        match part {
            "." => {}
            ".." => drop(parts.pop()?),
            _ if part.is_empty() || part.contains(':') => return None,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// A file in the wrong place would otherwise change nothing, and the user would not know why.
fn report_unused_files(folder: &Path, used: &BTreeSet<PathBuf>) -> Result<()> {
    let unused = Vec::from_iter(ShaderFolder::sources_in(folder).into_iter().filter(|file| !used.contains(file)));
    let built_in = ShaderFolder::built_in_files();
    let is_whole_copy = used.len() >= built_in.len();
    let is_another_release = used.is_empty() || (unused.len() >= MANY_UNUSED_FILES && !is_whole_copy);
    if used.is_empty() && unused.is_empty() {
        log::warn!("{}: it has no shaders, so the built-in ones are used", folder.display());
    }
    for file in &unused {
        let namesake = built_in.iter().find(|(name, _)| Path::new(name).file_name() == file.file_name());
        let advice = namesake.map(|(name, _)| format!(" Did you mean {}?", folder.join(name).display()));
        let cause = format!("this release has no such shader, and none includes it.{}", advice.unwrap_or_default());
        if is_another_release {
            let advice = "A copy of the shaders belongs to one release: `tealight shaders DIR` writes this one's";
            return Err(Error::in_file(file, format_args!("{cause} {advice}")));
        }
        log::warn!("{}: {cause}", file.display());
    }
    Ok(())
}
