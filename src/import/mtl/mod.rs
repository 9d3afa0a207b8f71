//! MTL files: finds a model's libraries, and the materials in them by name.

mod definition;
mod map;
mod material;

use std::{
    collections::HashMap,
    iter,
    path::{Path, PathBuf},
};

use definition::Definition;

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
    pub fn load(model: &Path, mtllibs: &[(usize, String)], warnings: &mut Warnings) -> Result<Self> {
        let mut libraries = Self { model: model.to_owned(), ..Self::default() };
        for (line, rest) in mtllibs {
            for name in libraries.names_in(rest) {
                let found = libraries.locator.file(&name, model);
                let file = found.clone().unwrap_or_else(|| locate::as_written(&name.replace('\\', "/"), model));
                if libraries.files.contains(&file) {
                    continue;
                }
                if found.is_some() {
                    let definitions = definition::parse(&file, &statements::read(&file)?, warnings);
                    definitions.into_iter().for_each(|definition| libraries.add(definition));
                } else {
                    let message = format!("cannot find the library {}; its materials are plain", quoted(&name));
                    warnings.add(model, *line, &message);
                    libraries.is_incomplete = true;
                }
                libraries.files.push(file);
            }
        }
        Ok(libraries)
    }

    /// The material that a `usemtl` statement means, if there is one.
    pub fn find(&self, usemtl: &Statement, warnings: &mut Warnings) -> Option<MaterialId> {
        let found = iter::once(usemtl.rest())
            .chain(readings(usemtl.rest()))
            .find_map(|name| self.by_exact_name.get(name).or_else(|| self.by_loose_name.get(&loose(name))).copied());
        let means_none = matches!(usemtl.words().next(), None | Some("(null)"));
        // A missing library has had its own warning.
        if found.is_none() && !means_none && !self.is_incomplete {
            let message = format!("no library defines the material {}; it is plain", quoted(usemtl.rest()));
            warnings.add(&self.model, usemtl.line, &message);
        }
        found
    }

    /// Looks for the material's maps only now, so that unused materials cause no warnings.
    pub fn material(&mut self, id: MaterialId, warnings: &mut Warnings) -> (String, Material) {
        let definition = &self.definitions[id.0 as usize];
        let beside = [definition.file.as_path(), &self.model];
        let material = material::convert(definition, |slot| {
            let (line, rest) = definition.maps.get(&slot)?;
            map::resolve(rest, &beside, &mut self.locator)
                .inspect_err(|message| warnings.add(&definition.file, *line, message))
                .ok()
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

    /// Spaces may be part of one name or may part several, so the files that exist decide.
    fn names_in(&mut self, rest: &str) -> Vec<String> {
        let mut exists = |name: &str| self.locator.file(name, &self.model).is_some();
        let words: Vec<&str> = without_comment(rest).split_ascii_whitespace().collect();
        let ends_name = |word: &&str| word.trim_end_matches('"').to_ascii_lowercase().ends_with(".mtl");
        let by_extension: Vec<String> = words.split_inclusive(ends_name).map(|name| name.join(" ")).collect();
        // A search for "a.mtl old/b.mtl" as one name would settle for b.mtl.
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
