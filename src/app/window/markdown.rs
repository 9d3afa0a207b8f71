//! The parts of Markdown that the window can show.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    Code,
    Strong,
}

pub type Paragraph = Vec<(Style, String)>;

pub enum Block {
    Paragraph(Paragraph),
    Heading(Paragraph),
    ListItem(Paragraph),
    Code { language: String, code: String },
}

/// Tables and images are left out.
pub fn blocks(text: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut events = Parser::new_ext(text, Options::ENABLE_TABLES);
    while let Some(event) = events.next() {
        let Event::Start(tag) = event else { continue };
        blocks.push(match tag {
            Tag::Paragraph => Block::Paragraph(spans(&mut events)),
            Tag::Heading { .. } => Block::Heading(spans(&mut events)),
            Tag::Item => Block::ListItem(spans(&mut events)),
            Tag::CodeBlock(kind) => {
                let language =
                    if let CodeBlockKind::Fenced(language) = kind { language.into_string() } else { "".into() };
                let code = String::from_iter(spans(&mut events).into_iter().map(|(_, text)| text));
                Block::Code { language, code: code.trim_end().to_owned() }
            }
            _ => continue,
        });
    }
    blocks
}

/// The text up to the end of the block.
fn spans<'a>(events: &mut impl Iterator<Item = Event<'a>>) -> Paragraph {
    let (mut spans, mut style) = (Vec::new(), Style::Plain);
    while let Some(event) = events.next() {
        match event {
            Event::Text(text) => spans.push((style, text.to_string())),
            Event::Code(code) => spans.push((Style::Code, code.to_string())),
            Event::SoftBreak => spans.push((style, " ".into())),
            Event::Start(Tag::Strong) => style = Style::Strong,
            Event::End(TagEnd::Strong) => style = Style::Plain,
            Event::Start(Tag::Image { .. }) => drop(events.find(|event| *event == Event::End(TagEnd::Image))),
            Event::End(TagEnd::Paragraph | TagEnd::CodeBlock | TagEnd::Heading(_) | TagEnd::Item) => break,
            _ => {}
        }
    }
    spans
}

/// A message in which only backticks have a meaning, so that a `*` in a formula stays as it is.
pub fn with_code_spans(message: &str) -> Paragraph {
    let styles = [Style::Plain, Style::Code].into_iter().cycle();
    styles.zip(message.split('`').map(str::to_owned)).collect()
}
