//! An exercise's folder: finding it by name, and reading its files. The built-in ones are in `assets/exercises`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::description::{DESCRIPTION, Description, read_text};
use crate::{
    Error, Result, embedded, files,
    glsl::Source,
    scene::{builtin, suggest::hint},
};

/// In the order of the lessons.
#[rustfmt::skip]
const BUILT_IN: [&str; 17] = [
    "diffuse", "phong", "blinn-phong", "attenuation", "several-lights", "spotlight", "orbit", "narkov",
    "normal-matrix", "normal-mapping", "shadow-map", "gamma", "ggx", "fresnel", "fog", "cookie", "hemisphere",
];

pub struct Exercise {
    /// The name of its folder, and of the student's file.
    pub name: String,
    folder: PathBuf,
    pub description: Description,
}

impl Exercise {
    /// `argument` is a built-in exercise's name, or a folder.
    pub fn open(argument: &Path) -> Result<Self> {
        let given = argument.to_string_lossy();
        let folder = if BUILT_IN.contains(&&*given) {
            // A guess could mark a whole class by the wrong exercise.
            if argument.join(DESCRIPTION).exists() {
                let advice = format!("Write ./{given} for the folder, or rename the folder");
                return Err(Error::new(format_args!("`{given}` is both a built-in exercise and a folder. {advice}")));
            }
            embedded::path(&format!("exercises/{given}"))
        } else if argument.is_dir() {
            argument.to_owned()
        } else {
            let hint = hint(&given, BUILT_IN);
            return Err(Error::new(format_args!("`{given}` is not a built-in exercise or an exercise's folder{hint}")));
        };
        // A folder that is given as `.` has its name only in its whole path.
        let whole_path = files::real_path(&folder);
        let name = folder.file_name().or(whole_path.file_name()).unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, description: Description::read(&folder.join(DESCRIPTION))?, folder })
    }

    /// What [`Self::open`] takes: the built-in exercises in order, and then the folders in the current directory.
    pub fn all() -> Vec<PathBuf> {
        let entries = fs::read_dir(".").into_iter().flatten().flatten().map(|entry| entry.path());
        let mut own = Vec::from_iter(entries.filter(|folder| folder.join(DESCRIPTION).is_file()));
        own.sort();
        BUILT_IN.into_iter().map(PathBuf::from).chain(own).collect()
    }

    /// The built-in exercise that follows this built-in one.
    pub fn next(&self) -> Option<&'static str> {
        embedded::name(&self.folder)?;
        BUILT_IN.into_iter().skip_while(|name| *name != self.name).nth(1)
    }

    /// The student's file, in the current directory.
    pub fn answer_path(&self) -> PathBuf {
        format!("{}.glsl", self.name).into()
    }

    /// Writes the stub as the student's file, unless that file exists. Returns whether it wrote.
    pub fn hand_out(&self) -> Result<bool> {
        files::write_new(&self.answer_path(), self.text("stub.glsl")?.as_bytes())
    }

    /// Copies a built-in exercise's files into a folder that does not exist yet.
    pub fn export(&self, target: &Path) -> Result<()> {
        let built_in = embedded::name(&self.folder)
            .ok_or_else(|| Error::in_file(&self.folder, "it is a folder already, which you can copy as it is"))?;
        if target.symlink_metadata().is_ok() {
            return Err(Error::in_file(target, "it exists already; give the name of a new folder"));
        }
        files::write_all_new(target, &embedded::files_in(built_in)).map(drop)
    }

    /// What the command line would take as SCENE.
    pub fn scene(&self) -> PathBuf {
        match &self.description.scene {
            Some(name) if builtin::text(&name.to_string_lossy()).is_ok() => name.clone(),
            Some(path) => self.folder.join(path),
            None => self.folder.join("scene.toml"),
        }
    }

    /// One of its files, as it is written.
    pub fn text(&self, name: &str) -> Result<String> {
        read_text(&self.folder.join(name))
    }

    pub(super) fn source(&self, name: &str) -> Result<Source> {
        Ok(Source::read(&self.folder.join(name))?)
    }

    /// The types and functions that the exercise gives to all its GLSL, and to the student's.
    pub(super) fn given(&self) -> Result<Option<Source>> {
        files::exists(&self.folder.join("given.glsl")).then(|| self.source("given.glsl")).transpose()
    }
}

/// The helpers that Tealight gives to one kind of file in every exercise.
pub(super) fn library(name: &str) -> Result<Source> {
    Ok(Source::read(&embedded::path(&format!("exercises/library/{name}")))?)
}
