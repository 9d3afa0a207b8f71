//! Rewrites the numbers in glTF's JSON that serde would refuse. Lines stay as they are, for error messages.

use std::borrow::Cow;

/// Up to here, `f64` holds every whole number.
const LARGEST_WHOLE: f64 = (1_u64 << 53) as f64;

/// glTF lets an integer be written `1.0` or `1e3`. Python writes `NaN` and `Infinity`, which become `null`.
pub fn normalized(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let mut rewritten = String::new();
    let mut copied_to = 0;
    let mut at = 0;
    while at < bytes.len() {
        if bytes[at] == b'"' {
            at = end_of_string(bytes, at + 1);
        } else if is_in_word(&bytes[at]) {
            let end = at + bytes[at..].iter().take_while(|byte| is_in_word(byte)).count();
            if let Some(replacement) = replacement(&text[at..end]) {
                rewritten.push_str(&text[copied_to..at]);
                rewritten.push_str(&replacement);
                copied_to = end;
            }
            at = end;
        } else {
            at += 1;
        }
    }
    if copied_to == 0 { text.into() } else { (rewritten + &text[copied_to..]).into() }
}

/// Just past the closing quote.
fn end_of_string(bytes: &[u8], mut at: usize) -> usize {
    while let Some(distance) = bytes.get(at..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest)) {
        at += distance;
        if bytes[at] == b'"' {
            return at + 1;
        }
        // A backslash, and the character that it escapes.
        at += 2;
    }
    bytes.len()
}

fn replacement(word: &str) -> Option<String> {
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let number: f64 = word.parse().ok()?;
    if !number.is_finite() {
        Some("null".to_owned())
    } else if number.fract() == 0.0 && number.abs() <= LARGEST_WHOLE {
        Some((number as i64).to_string())
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_outside_strings_are_rewritten() {
        let text = r#"{"a \" 1.0": [1.0, 1e3, 2.5E1, -0.0, 0.5, 7, NaN, -Infinity, 1e999, true], "1.0\\": 3.0}"#;
        let expected = r#"{"a \" 1.0": [1, 1000, 25, 0, 0.5, 7, null, null, null, true], "1.0\\": 3}"#;
        assert_eq!(normalized(text), expected);
    }
}
