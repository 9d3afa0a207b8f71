//! What a material with a `.brdf` file has in addition: the file's table, in a uniform buffer.

use std::{rc::Rc, sync::Arc};

use ash::vk;
use glam::Vec4;

use super::desc::MaterialDesc;
use crate::{
    Result,
    brdf::{BrdfFile, FileModel, TABLE_WORDS, Table},
    gpu::{Buffer, Device},
    limits,
    render::resources::asset_cache::Loader,
    scene::Material,
    text::escaped,
};

pub struct FileTable {
    pub table: Table,
    pub buffer: Buffer,
}

/// One for each material that has a file. While one slider moves, the other materials keep their tables from `old`.
pub fn file_tables(
    descs: &[MaterialDesc],
    old: &[Option<Rc<FileTable>>],
    loader: &mut Loader,
) -> Result<Vec<Option<Rc<FileTable>>>> {
    let files = loader.brdf_files(descs.iter().filter_map(|desc| desc.material.brdf.as_ref()).collect())?;
    let mut tables: Vec<Option<Rc<FileTable>>> = Vec::new();
    for MaterialDesc { material, .. } in descs {
        let Some(path) = &material.brdf else {
            tables.push(None);
            continue;
        };
        let model = FileModel::new(&files[path], material);
        let known = old.iter().chain(&tables).flatten().find(|known| known.table.model == model).cloned();
        if known.is_none() {
            warn_of_unused_parameters(&model.file, material);
        }
        tables.push(Some(known.map_or_else(|| FileTable::new(model, &loader.uploads.device).map(Rc::new), Ok)?));
    }
    Ok(tables)
}

/// A scene that was built in code has not been checked, and a saved file may have lost a parameter.
fn warn_of_unused_parameters(file: &BrdfFile, material: &Material) {
    for (name, &value) in &material.parameters {
        if let Some(cause) = file.text.objection_to(name, value) {
            log::warn!("`{}` {cause}, so it is ignored", escaped(name));
        }
    }
}

impl FileTable {
    fn new(model: FileModel, device: &Rc<Device>) -> Result<Self> {
        let table = Table::new(model)?;
        let size = (TABLE_WORDS + limits::BRDF_PARAMETERS) * size_of::<Vec4>();
        let mut buffer =
            Buffer::for_writing(device, "table of a .brdf file", size as u64, vk::BufferUsageFlags::UNIFORM_BUFFER)?;
        buffer.write(0, &table.words());
        Ok(Self { table, buffer })
    }

    pub fn file(&self) -> &Arc<BrdfFile> {
        &self.table.model.file
    }
}
