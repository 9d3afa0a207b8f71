//! Reading and writing whole files, with errors that name them.

use std::{
    borrow::Cow,
    fs::{self, File},
    io::{self, BufWriter, Read, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use crate::{Error, Result, embedded, text};

/// A file's time and length, which change when it is saved. `None` if it is missing.
pub type Stamp = Option<(SystemTime, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// The whole path, with its links followed. A path that leads nowhere stays as it is.
pub fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Where Tealight keeps its own files for this user.
pub fn state_folder() -> Option<PathBuf> {
    dirs::state_dir().or_else(dirs::data_local_dir).map(|folder| folder.join("tealight"))
}

/// The first of `stem-1.extension`, `stem-2.extension` and so on that is not in `folder`.
pub fn unused_path(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let mut paths = (1..).map(|number| folder.join(format!("{stem}-{number}.{extension}")));
    paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

/// The bytes of a file on disk or of an embedded one. `kind`, such as "a scene file", names the limit.
pub fn read(path: &Path, limit: u64, kind: &str) -> Result<Cow<'static, [u8]>> {
    if let Some(name) = embedded::name(path) {
        return embedded::get(name).map(Cow::Borrowed).ok_or_else(|| Error::in_file(path, "no such built-in file"));
    }
    let unreadable = |error: io::Error| Error::in_file(path, format_args!("cannot read it: {error}"));
    let too_large = || Error::past_limit(path, format_args!("larger than the limit of {} for {kind}", size(limit)));
    // Checked before opening, because opening a pipe waits for a writer.
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(Error::in_file(path, "cannot read it: it is not a regular file"));
    }
    if metadata.len() > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)).map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    refuse_failed_download(path, &bytes)?;
    Ok(Cow::Owned(bytes))
}

fn size(bytes: u64) -> String {
    if bytes < 1 << 20 { format!("{} KiB", bytes >> 10) } else { format!("{} MiB", bytes >> 20) }
}

/// Whether there is such a file, on disk or embedded.
pub fn exists(path: &Path) -> bool {
    embedded::name(path).map_or_else(|| path.exists(), |name| embedded::get(name).is_some())
}

/// At most the first `length` bytes of a regular file on disk.
pub fn read_start(path: &Path, length: u64) -> Option<Vec<u8>> {
    if !path.is_file() {
        return None;
    }
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(length).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// Names the two things that people often get in place of the file that they meant to download.
pub fn refuse_failed_download(path: &Path, bytes: &[u8]) -> Result<()> {
    let start = text::decode(&bytes[..bytes.len().min(1024)]).trim_start().to_ascii_lowercase();
    let is_web_page =
        start.starts_with('<') && ["<!doctype html", "<html", "<head"].iter().any(|tag| start.contains(tag));
    if start.starts_with("version https://git-lfs.github.com/spec/") {
        Err(Error::in_file(path, "it is a Git LFS pointer, and not the file itself. Run `git lfs pull` to get that"))
    } else if is_web_page {
        let advice = "Download it again with the page's Download or Raw button";
        Err(Error::in_file(path, format_args!("it is a saved web page (HTML), and not the file itself. {advice}")))
    } else {
        Ok(())
    }
}

/// Writes a new file beside `path` and renames it into place, so a failure leaves the old one whole.
pub fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    replace_by_path(path, |draft| {
        let file = File::options().write(true).open(draft).map_err(|error| unwritable(path, error))?;
        let mut writer = BufWriter::new(file);
        write(&mut writer)?;
        writer.flush().map_err(|error| unwritable(path, error))
    })
}

/// [`replace`], for a writer that opens the new file by itself, as another program does.
pub fn replace_by_path(path: &Path, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    // A link is followed, so that the rename replaces its target and not the link.
    let target = real_path(path);
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // Devices and pipes, such as /dev/stdout, must not be renamed over.
        return write(path);
    }
    let draft = draft_for(path, &target)?;
    write(draft.path())?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions()).map_err(|error| unwritable(path, error))?;
    }
    draft.as_file().sync_all().map_err(|error| unwritable(path, error))?;
    draft.persist(&target).map(drop).map_err(|error| unwritable(path, error.error))
}

/// Fails if [`replace`] would fail before it wrote anything. It is for calling before a long piece of work.
pub fn check_writable(path: &Path) -> Result<()> {
    let target = real_path(path);
    match fs::metadata(&target) {
        Ok(metadata) if metadata.is_dir() => Err(unwritable(path, "it is a folder")),
        Ok(metadata) if !metadata.is_file() => Ok(()),
        // A name that is too long, for example.
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(unwritable(path, error)),
        // A full disk may still have room for an empty file.
        _ => draft_for(path, &target)?.write_all(&[0]).map_err(|error| unwritable(path, error.kind())),
    }
}

/// A new file beside `target`, which is where `path` leads. It is removed when it is dropped.
fn draft_for(path: &Path, target: &Path) -> Result<tempfile::NamedTempFile> {
    if fs::metadata(target).is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(unwritable(path, "it is read-only"));
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if folder.try_exists().is_ok_and(|exists| !exists) {
        return Err(unwritable(path, format_args!("the folder {} is missing", folder.display())));
    }
    // Opened by hand so that it gets the usual permissions, not a temporary file's private ones.
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    tempfile::Builder::new().make_in(folder, create).map_err(|error| unwritable(path, error.kind()))
}

/// [`replace`], for contents that are already in memory.
pub fn replace_with(path: &Path, contents: &[u8]) -> Result<()> {
    replace(path, |writer| writer.write_all(contents).map_err(|error| unwritable(path, error)))
}

/// Writes a file, and makes its folders, unless something is at `path` already. Returns whether it wrote.
pub fn write_new(path: &Path, contents: &[u8]) -> Result<bool> {
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| unwritable(path, error))?;
    let mut file = match File::create_new(path) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Ok(false),
        opened => opened.map_err(|error| unwritable(path, error))?,
    };
    if let Err(error) = file.write_all(contents) {
        // Otherwise the next try would take the part for a file of the user's.
        let _ = fs::remove_file(path);
        return Err(unwritable(path, error));
    }
    Ok(true)
}

/// [`write_new`] for each of the named files, within `folder`. Returns how many it wrote.
pub fn write_all_new(folder: &Path, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<usize> {
    let mut written = 0;
    for (name, contents) in files {
        written += usize::from(write_new(&folder.join(name), contents.as_ref())?);
    }
    Ok(written)
}

/// In any letter case.
pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::in_file(path, format_args!("cannot write it: {cause}"))
}
