//! Text as editors and exporters save it, turned into UTF-8 with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes by the byte-order mark, or else as UTF-16, UTF-8 or Windows-1252, whichever fits first.
/// Clean UTF-8 is borrowed, not copied.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = to_unicode(bytes);
    if !text.contains('\r') {
        return text;
    }
    let mut unified = String::with_capacity(text.len());
    for (line, end) in lines(&text) {
        unified.push_str(line);
        unified.extend((!end.is_empty()).then_some('\n'));
    }
    Cow::Owned(unified)
}

/// Like [`decode`], for files too large to keep twice. It leaves the line ends to [`lines`].
pub fn into_unicode(bytes: Vec<u8>) -> String {
    if marked_encoding(&bytes).is_some() {
        return to_unicode(&bytes).into_owned();
    }
    String::from_utf8(bytes).unwrap_or_else(|error| decode_legacy(error.as_bytes()))
}

/// Each line, and the line end that follows it.
pub fn lines(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let length = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
        let (line, rest) = text.split_at(length);
        let end_length = match rest.as_bytes() {
            [] if line.is_empty() => return None,
            [] => 0,
            // What a program on Windows leaves when it writes "\r\n" in text mode.
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        let end;
        (end, text) = rest.split_at(end_length);
        Some((line, end))
    })
}

/// The number of the line, counted from 1, in which the byte at `offset` stands.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// What `text` would say in other common code pages, if it was wrongly decoded as Windows-1252.
pub fn in_other_code_pages(text: &str) -> Vec<String> {
    use encoding_rs::{BIG5, EUC_KR, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};
    let (bytes, _, was_unicode) = WINDOWS_1252.encode(text);
    if text.is_ascii() || was_unicode {
        return Vec::new();
    }
    [WINDOWS_1250, WINDOWS_1251, SHIFT_JIS, GBK, BIG5, EUC_KR, MACINTOSH]
        .iter()
        .filter_map(|encoding| encoding.decode_without_bom_handling_and_without_replacement(&bytes))
        .map(Cow::into_owned)
        .collect()
}

/// `text` with each character that would steer a terminal written as TOML escapes it, such as `\u001b`.
pub fn escaped(text: impl ToString) -> String {
    let mut shown = String::new();
    for character in text.to_string().chars() {
        // The ranges reorder the text around them.
        if character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Like [`escaped`], for text of our own that has several lines.
pub fn escaped_lines(text: &str) -> String {
    Vec::from_iter(text.lines().map(escaped)).join("\n")
}

fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    match marked_encoding(bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => str::from_utf8(bytes).map_or_else(|_| Cow::Owned(decode_legacy(bytes)), Cow::Borrowed),
    }
}

/// The encoding that the first bytes give away, and the length of its byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    // These formats begin with ASCII, which UTF-16 pads with a zero byte on one side.
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Goes line by line, so that one comment in an old code page does not spoil names in UTF-8.
fn decode_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
    text
}

/// Rounds a number that people will read to two significant digits.
pub fn two_digits(number: f32) -> f32 {
    format!("{number:.1e}").parse().unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a = \"café\"\nb\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        let mut files = vec![TEXT.into(), marked.clone().into_bytes(), b"a = \"caf\xe9\"\nb\n".to_vec()];
        for text in [TEXT, &marked] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        for bytes in files {
            assert_eq!(decode(&bytes), TEXT);
            assert_eq!(into_unicode(bytes), TEXT);
        }
    }

    #[test]
    fn every_line_end_becomes_one_newline() {
        assert_eq!(decode(b"a\r\nb\rc\nd\r\r\ne\r\rf"), "a\nb\nc\nd\ne\n\nf");
    }

    #[test]
    fn clean_text_is_not_copied() {
        assert!(matches!(decode(TEXT.as_bytes()), Cow::Borrowed(TEXT)));
    }

    #[test]
    fn a_legacy_line_leaves_the_others_in_utf8() {
        assert_eq!(decode(b"# \xa9\ncaf\xc3\xa9"), "# ©\ncafé");
    }

    #[test]
    fn other_code_pages_can_be_recovered() {
        assert!(in_other_code_pages(&decode(b"\xe4\xf3\xe1")).contains(&"дуб".to_owned()));
        assert!(in_other_code_pages("oak").is_empty());
    }
}
