//! What a URI leads to: bytes of its own, or a file on this computer. Nothing is fetched from a network.

use std::path::{Path, PathBuf};

use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use percent_encoding::percent_decode_str;

use super::list::Checked;
use crate::import::{
    locate::{self, Locator},
    warnings::quoted,
};

/// What follows `data:`, if that is how it begins.
pub fn data(uri: &str) -> Option<&str> {
    uri.split_at_checked(5).filter(|(scheme, _)| scheme.eq_ignore_ascii_case("data:")).map(|(_, rest)| rest)
}

pub fn decode_data(data: &str) -> Checked<Vec<u8>> {
    let (kind, text) = data.split_once(',').ok_or("its data URI has no comma")?;
    let mut bytes: Vec<u8> = percent_decode_str(text).collect();
    if !kind.ends_with(";base64") {
        return Ok(bytes);
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace() && *byte != b'=');
    STANDARD_NO_PAD.decode(bytes).map_err(|error| format!("its data URI is not base64: {error}"))
}

/// The file that is meant, or where it ought to be.
pub fn local_file(uri: &str, beside: &Path, is_image: bool, locator: &mut Locator) -> Checked<PathBuf> {
    let name = uri.strip_prefix("file://").filter(|path| path.starts_with('/')).unwrap_or(uri);
    let written = percent_decode_str(name).decode_utf8_lossy().replace('\\', "/");
    // One letter before a colon is a drive.
    let has_scheme = written.split_once(':').is_some_and(|(scheme, rest)| scheme.len() > 1 && rest.starts_with("//"));
    if has_scheme || written.starts_with("//") {
        return Err(format!("{} is not a local file, and nothing is fetched from a network", quoted(uri)));
    }
    let found = if is_image { locator.image(name, &[beside]) } else { locator.file(name, beside) };
    Ok(found.unwrap_or_else(|| locate::as_written(&written, beside)))
}
