//! Text as editors and exporters save it, turned into UTF-8 with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes by the byte-order mark, or else as UTF-16, UTF-8 or Windows-1252, whichever fits first.
/// Clean UTF-8 is borrowed, not copied.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => str::from_utf8(bytes)
            .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed),
    };
    if text.contains('\r') { Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")) } else { text }
}

/// These formats begin with ASCII, which UTF-16 pads with a zero byte on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1.., 0, ..] => Some(UTF_16LE),
        [0, 1.., ..] => Some(UTF_16BE),
        _ => None,
    }
}
