//! One of the arrays at the top of a glTF file. Each item is parsed by itself, so that a flaw in one that is never
//! used costs nothing.

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

/// The error says where in the file the fault lies. The file's name is added last.
pub type Checked<T> = Result<T, String>;

pub struct List<T> {
    /// As the file calls it.
    name: &'static str,
    items: Vec<Checked<T>>,
}

impl<T: DeserializeOwned> List<T> {
    /// `raw_items` lie within `text`, in order.
    pub fn parse(name: &'static str, text: &str, raw_items: &[&RawValue]) -> Self {
        let mut items = Vec::with_capacity(raw_items.len());
        // Lines are counted only as far as a flaw needs.
        let mut counted_to = 0;
        let mut line = 1;
        for (index, raw) in raw_items.iter().enumerate() {
            let parsed = serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(raw.get()));
            items.push(parsed.map_err(|error| {
                let start = raw.get().as_ptr().addr() - text.as_ptr().addr();
                line += text[counted_to..start].matches('\n').count();
                counted_to = start;
                describe(&format!("{name}[{index}]"), line, &error)
            }));
        }
        Self { name, items }
    }
}

impl<T> List<T> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// The item that an index in the file names.
    pub fn get(&self, index: usize) -> Checked<&T> {
        match self.items.get(index) {
            Some(item) => item.as_ref().map_err(Clone::clone),
            None => Err(format!("there is no {}[{index}]: the file has {}", self.name, self.items.len())),
        }
    }

    /// The items that could be parsed, with their indices.
    pub fn sound_items(&self) -> impl Iterator<Item = (usize, &T)> {
        self.items.iter().enumerate().filter_map(|(index, item)| Some((index, item.as_ref().ok()?)))
    }
}

fn describe(item: &str, first_line: usize, error: &serde_path_to_error::Error<serde_json::Error>) -> String {
    let key = error.path().to_string();
    let place = if key == "." { item.to_owned() } else { format!("{item}.{key}") };
    let line = first_line + error.inner().line().saturating_sub(1);
    // serde's own line and column count from the start of the item.
    let message = error.inner().to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    format!("{place}, on line {line}: {cause:.200}")
}

/// Puts an array's item in front of an error.
pub fn within(list: &str, index: usize) -> impl Fn(String) -> String {
    move |cause| format!("{list}[{index}]: {cause}")
}
