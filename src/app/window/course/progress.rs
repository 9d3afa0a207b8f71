//! The lessons that a student has seen, kept from one run to the next.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use crate::{Error, Result, files, limits, text};

/// The newest version of the file that this release reads, and the one that it writes.
const VERSION: u32 = 1;

#[derive(Deserialize, Serialize)]
struct ProgressFile {
    version: u32,
    #[serde(default)]
    courses: BTreeMap<String, Progress>,
}

/// In one course.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Progress {
    pub last: Option<String>,
    pub seen: BTreeSet<String>,
    /// `None` if the file cannot be used. It is then left as it is.
    #[serde(skip)]
    path: Option<PathBuf>,
}

impl Progress {
    pub fn of(course: &str) -> Self {
        files::state_folder().map(|folder| Self::in_file(folder.join("progress.toml"), course)).unwrap_or_default()
    }

    pub(super) fn in_file(path: PathBuf, course: &str) -> Self {
        match read(&path) {
            Ok(mut file) => Self { path: Some(path), ..file.courses.remove(course).unwrap_or_default() },
            Err(error) => {
                log::warn!("{error}. Your progress will not be saved");
                Self::default()
            }
        }
    }

    pub fn note_seen(&mut self, course: &str, lesson: &str) {
        if self.last.as_deref() == Some(lesson) {
            return;
        }
        self.add(lesson);
        if let Some(Err(error)) = self.path.as_ref().map(|path| save(path, course, lesson)) {
            log::warn!("{error}. Your progress will not be saved");
            self.path = None;
        }
    }

    fn add(&mut self, lesson: &str) {
        self.last = Some(lesson.to_owned());
        self.seen.insert(lesson.to_owned());
    }
}

fn read(path: &Path) -> Result<ProgressFile> {
    if !path.exists() {
        return Ok(ProgressFile { version: VERSION, courses: BTreeMap::new() });
    }
    let bytes = files::read(path, limits::LESSON_FILE_BYTES, "saved progress")?;
    let text = text::decode(&bytes);
    let file: ProgressFile = toml_edit::de::from_str(&text).map_err(|error| {
        Error::at_line(path, text::line_at(&text, error.span().map_or(0, |span| span.start)), error.message())
    })?;
    if file.version > VERSION {
        return Err(Error::in_file(
            path,
            format_args!("it has version {}, which needs a newer Tealight", file.version),
        ));
    }
    Ok(file)
}

/// The file is read again first, since another window may have added to it.
fn save(path: &Path, course: &str, lesson: &str) -> Result<()> {
    let mut file = read(path)?;
    file.courses.entry(course.to_owned()).or_default().add(lesson);
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|error| files::unwritable(folder, error))?;
    files::replace_with(path, toml_edit::ser::to_string_pretty(&file).map_err(Error::new)?.as_bytes())
}
