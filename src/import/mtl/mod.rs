//! MTL files: finds a model's libraries, and the materials in them by name.

mod definition;
mod map;
mod material;
mod optics;

use std::{
    collections::HashMap,
    iter,
    path::{Path, PathBuf},
};

use definition::Definition;
pub use optics::measure_glass;

use super::{
    locate::{self, Locator},
    statements::{self, Statement, readings},
    warnings::{Warnings, quoted},
};
use crate::{Result, scene::Material};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MaterialId(u32);

/// All the materials that one model can use.
#[derive(Default)]
pub struct Libraries {
    /// Every library that the model names, found or not.
    pub files: Vec<PathBuf>,
    model: PathBuf,
    is_incomplete: bool,
    definitions: Vec<Definition>,
    by_exact_name: HashMap<String, MaterialId>,
    by_loose_name: HashMap<String, MaterialId>,
    locator: Locator,
}

impl Libraries {
    /// `mtllibs` holds the line and text of each of the model's `mtllib` statements.
    pub fn load(
        model: &Path,
        mtllibs: &[(usize, String)],
        first_usemtl: Option<usize>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut libraries = Self { model: model.to_owned(), ..Self::default() };
        let mut missing = Vec::new();
        for (line, rest) in mtllibs {
            for name in libraries.names_in(rest) {
                match libraries.locator.library(&name, model) {
                    Some(file) => libraries.read(file, warnings)?,
                    None => {
                        libraries.files.push(locate::as_written(&name.replace('\\', "/"), model));
                        missing.push((*line, format!("cannot find the library {}", quoted(&name))));
                    }
                }
            }
        }
        libraries.is_incomplete = !missing.is_empty();
        let unnamed =
            first_usemtl.filter(|_| mtllibs.is_empty()).map(|line| (line, "no `mtllib` names a library".to_owned()));

        // A model and its library are often renamed together, while the library's name inside the model stays
        // unchanged.
        let own_name = format!("{}.mtl", model.file_stem().unwrap_or_default().display());
        let is_wanted = libraries.is_incomplete || unnamed.is_some();
        let own = is_wanted
            .then(|| libraries.locator.library(&own_name, model))
            .flatten()
            .filter(|own| !libraries.files.contains(own));
        let outcome =
            if own.is_some() { format!("using {}", quoted(&own_name)) } else { "its materials are plain".to_owned() };
        for (line, cause) in missing.into_iter().chain(unnamed.filter(|_| own.is_some())) {
            warnings.add(model, line, &format!("{cause}; {outcome}"));
        }
        own.map_or(Ok(()), |file| libraries.read(file, warnings)).map(|()| libraries)
    }

    fn read(&mut self, file: PathBuf, warnings: &mut Warnings) -> Result<()> {
        if !self.files.contains(&file) {
            let definitions = definition::parse(&file, &statements::read(&file)?, warnings);
            definitions.into_iter().for_each(|definition| self.add(definition));
            self.files.push(file);
        }
        Ok(())
    }

    /// The one material, if the libraries define no other.
    pub fn only_material(&self) -> Option<MaterialId> {
        (self.definitions.len() == 1).then_some(MaterialId(0))
    }

    /// The material that a `usemtl` statement means, if there is one.
    pub fn find(&self, usemtl: &Statement, warnings: &mut Warnings) -> Option<MaterialId> {
        let found = iter::once(usemtl.rest())
            .chain(readings(usemtl.rest()))
            .find_map(|name| self.by_exact_name.get(name).or_else(|| self.by_loose_name.get(&loose(name))).copied());
        let means_none = matches!(usemtl.words().next(), None | Some("(null)"));
        // A missing library has had its own warning.
        if found.is_none() && !means_none && !self.is_incomplete {
            let message =
                format!("no library defines the material {}; the default material is used", quoted(usemtl.rest()));
            warnings.add(&self.model, usemtl.line, &message);
        }
        found
    }

    /// Looks for the material's maps only now, so that unused materials cause no warnings.
    pub fn material(&mut self, id: MaterialId, warnings: &mut Warnings) -> (String, Material) {
        let definition = &self.definitions[id.0 as usize];
        let beside = [definition.file.as_path(), &self.model];
        let material = material::convert(definition, warnings, |slot, warnings| {
            let (line, rest) = definition.maps.get(&slot)?;
            let warn = |message: &str| warnings.add(&definition.file, *line, message);
            let mut statement = map::resolve(rest, &beside, &mut self.locator, warn)?;
            statement.map.filter = definition.filter;
            Some(statement)
        });
        (without_comment(&definition.name).to_owned(), material)
    }

    /// Of materials with the same name, the first wins.
    fn add(&mut self, definition: Definition) {
        let id = MaterialId(self.definitions.len() as u32);
        self.by_exact_name.entry(definition.name.clone()).or_insert(id);
        self.by_loose_name.entry(loose(without_comment(&definition.name))).or_insert(id);
        self.definitions.push(definition);
    }

    /// A space may be part of one name, or may separate two names. The files that exist decide which it is.
    fn names_in(&mut self, rest: &str) -> Vec<String> {
        let mut exists = |name: &str| self.locator.library(name, &self.model).is_some();
        let words: Vec<&str> = without_comment(rest).split_ascii_whitespace().collect();
        let ends_name = |word: &&str| word.trim_end_matches('"').to_ascii_lowercase().ends_with(".mtl");
        let by_extension: Vec<String> = words.split_inclusive(ends_name).map(|name| name.join(" ")).collect();
        // If "a.mtl old/b.mtl" were searched for as one name, the search would find only b.mtl.
        let is_list = by_extension.len() > 1 && by_extension.iter().any(|name| exists(name));
        if !is_list && let Some(whole) = readings(rest).find(|name| exists(name)) {
            vec![whole.to_owned()]
        } else if by_extension.len() == 1 && words.iter().all(|word| exists(word)) {
            words.into_iter().map(str::to_owned).collect()
        } else {
            by_extension
        }
    }
}

/// A `#` after a space starts a comment, except in names like 3ds Max's `Material #25`.
fn without_comment(name: &str) -> &str {
    let starts_comment = |&at: &usize| {
        (at == 0 || name[..at].ends_with([' ', '\t']))
            && !name[at + 1..].starts_with(|next: char| next.is_ascii_digit())
    };
    let end = name.match_indices('#').map(|(at, _)| at).find(starts_comment);
    name[..end.unwrap_or(name.len())].trim_ascii_end()
}

/// A name without the differences of case, spacing and quoting that hand edits bring.
fn loose(name: &str) -> String {
    name.trim_matches('"').split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}
