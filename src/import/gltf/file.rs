//! A file's JSON, and the buffers and buffer views that hold its numbers. Each of those is read when it is first needed.

use std::{
    borrow::Cow,
    ops::Range,
    path::{Path, PathBuf},
    sync::OnceLock,
};

use super::{
    list::{Checked, within},
    meshopt,
    root::Root,
    uri,
};
use crate::{Error, Result, files, import::locate::Locator, limits, text};

type Lazy = OnceLock<Checked<Vec<u8>>>;

pub struct File {
    pub path: PathBuf,
    pub root: Root,
    bytes: Cow<'static, [u8]>,
    /// A GLB file's own buffer, within `bytes`.
    binary: Option<Range<usize>>,
    /// For each buffer that is a file of its own.
    pub buffer_files: Vec<Option<Checked<PathBuf>>>,
    buffers: Vec<Lazy>,
    decompressed_views: Vec<Lazy>,
}

impl File {
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = files::read(path, limits::MODEL_FILE_BYTES, "a model file")?;
        let (json, binary) = chunks(&bytes).map_err(|cause| Error::in_file(path, cause))?;
        let root = Root::parse(path, &text::decode(&bytes[json]))?;
        let mut locator = Locator::default();
        let mut buffer_files = vec![None; root.buffers.len()];
        for (index, buffer) in root.buffers.sound_items() {
            let name = buffer.uri.as_deref().filter(|uri| uri::data(uri).is_none());
            buffer_files[index] = name.map(|name| uri::local_file(name, path, false, &mut locator));
        }
        Ok(Self {
            path: path.to_owned(),
            buffer_files,
            buffers: vec![Lazy::new(); root.buffers.len()],
            decompressed_views: vec![Lazy::new(); root.buffer_views.len()],
            root,
            bytes,
            binary,
        })
    }

    /// The bytes of a buffer view, decompressed.
    pub fn view(&self, index: usize) -> Checked<&[u8]> {
        let view = self.root.buffer_views.get(index)?;
        match &view.extensions.meshopt {
            None => self.part(view.buffer, view.byte_offset, view.byte_length),
            Some(packed) => lazily(&self.decompressed_views[index], || {
                meshopt::decode(packed, self.part(packed.buffer, packed.byte_offset, packed.byte_length)?)
            }),
        }
        .map_err(within("bufferViews", index))
    }

    /// How many bytes it has in all, as far as the buffers that could be read tell.
    pub fn size(&self) -> u64 {
        (0..self.buffers.len()).filter_map(|index| self.buffer(index).ok()).map(|bytes| bytes.len() as u64).sum()
    }

    fn part(&self, buffer: usize, offset: u64, length: u64) -> Checked<&[u8]> {
        slice(self.buffer(buffer)?, offset, length).map_err(|cause| format!("{cause} of buffers[{buffer}]"))
    }

    fn buffer(&self, index: usize) -> Checked<&[u8]> {
        let buffer = self.root.buffers.get(index)?;
        let read = || match (&self.buffer_files[index], buffer.uri.as_deref().and_then(uri::data)) {
            (Some(file), _) => {
                let bytes = files::read(&file.clone()?, limits::MODEL_FILE_BYTES, "a buffer");
                let mut bytes = bytes.map_err(|error| error.to_string())?.into_owned();
                bytes.truncate(buffer.byte_length as usize);
                bytes.shrink_to_fit();
                Ok(bytes)
            }
            (None, Some(data)) => uri::decode_data(data),
            (None, None) => Err("it has no `uri`, and the file has no binary chunk for it".into()),
        };
        let own = self.binary.clone().filter(|_| index == 0 && buffer.uri.is_none());
        let bytes = own.map_or_else(|| lazily(&self.buffers[index], read), |range| Ok(&self.bytes[range]));
        let cut_short =
            |bytes: &[u8]| format!("it is cut short: it has {} bytes of {}", bytes.len(), buffer.byte_length);
        bytes
            .and_then(|bytes| bytes.get(..buffer.byte_length as usize).ok_or_else(|| cut_short(bytes)))
            .map_err(within("buffers", index))
    }
}

fn lazily(cell: &Lazy, make: impl FnOnce() -> Checked<Vec<u8>>) -> Checked<&[u8]> {
    cell.get_or_init(make).as_deref().map_err(Clone::clone)
}

pub fn slice(bytes: &[u8], offset: u64, length: u64) -> Checked<&[u8]> {
    let end = offset.saturating_add(length);
    bytes
        .get(offset as usize..end as usize)
        .ok_or_else(|| format!("bytes {offset} to {end} lie past the {}", bytes.len()))
}

/// Where the JSON and the binary chunk are. A file that is not GLB is all JSON.
fn chunks(bytes: &[u8]) -> Checked<(Range<usize>, Option<Range<usize>>)> {
    if !bytes.starts_with(b"glTF") {
        return Ok((0..bytes.len(), None));
    }
    let cut_short = |needed: usize| format!("it is cut short: it has {} bytes of {needed}", bytes.len());
    let word = |at: usize| match bytes.get(at..).and_then(<[u8]>::first_chunk) {
        Some(word) => Ok(u32::from_le_bytes(*word) as usize),
        None => Err(cut_short(at + 4)),
    };
    let (version, length) = (word(4)?, word(8)?);
    if version != 2 {
        return Err(format!("byte 4: it is GLB version {version}, and only 2 is read"));
    }
    if length > bytes.len() {
        return Err(cut_short(length));
    }
    let chunk = |at: usize, kind: &[u8; 4]| match at + 8 + word(at)? {
        end if end > length => Err(format!("byte {at}: a chunk runs to byte {end}, past the end at {length}")),
        end => Ok((bytes[at + 4..at + 8] == *kind).then_some(at + 8..end)),
    };
    let json = chunk(12, b"JSON")?.ok_or("byte 12: the first chunk is not JSON")?;
    let binary = if json.end + 8 <= length { chunk(json.end, b"BIN\0")? } else { None };
    Ok((json, binary))
}
