//! Each built-in scene's lesson, read from `docs/lighting.md`.
//!
//! A section's first shell block names its scenes. Its prose up to its first `text` block is the explanation, that block
//! is the equation, and the paragraph that begins in bold is the thing to try.

use std::sync::LazyLock;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::{
    app::split_view::Comparison,
    scene::{Named, builtin},
};

const GUIDE: &str = include_str!("../../../docs/lighting.md");

static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    let sections = Vec::from_iter(GUIDE.split("\n## ").skip(1).map(Section::parse));
    let lesson = |(place, (scene, title))| {
        let section = sections.iter().find(|section| section.words().any(|word| word == scene))?.clone();
        Some(Lesson { place, scene, title, section })
    };
    builtin::list().enumerate().filter_map(lesson).collect()
});

pub struct Lesson {
    /// In learning order, from 0.
    pub place: usize,
    pub scene: &'static str,
    pub title: String,
    pub section: Section,
}

impl Lesson {
    pub fn all() -> &'static [Self] {
        &LESSONS
    }

    /// By its scene's title, which a copy of the scene keeps.
    pub fn titled(title: &str) -> Option<&'static Self> {
        Self::all().iter().find(|lesson| lesson.title == title)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    Code,
    Strong,
}

pub type Paragraph = Vec<(Style, String)>;

#[derive(Clone, Default)]
pub struct Section {
    pub heading: String,
    commands: String,
    pub explanation: Vec<Paragraph>,
    pub equation: String,
    pub exercise: Paragraph,
}

impl Section {
    fn parse(text: &str) -> Self {
        let (heading, body) = text.split_once('\n').unwrap_or((text, ""));
        let mut section = Self { heading: heading.trim().into(), ..Self::default() };
        let mut events = Parser::new_ext(body, Options::ENABLE_TABLES);
        while let Some(event) = events.next() {
            match event {
                Event::Start(Tag::Paragraph) => match paragraph(&mut events) {
                    spans if spans.is_empty() => {}
                    spans if spans[0].0 == Style::Strong => section.exercise = spans,
                    spans if section.equation.is_empty() => section.explanation.push(spans),
                    _ => {}
                },
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                    let code = String::from_iter(paragraph(&mut events).into_iter().map(|span| span.1));
                    match &*language {
                        "sh" if section.commands.is_empty() => section.commands = code,
                        "text" if section.equation.is_empty() => section.equation = code.trim_end().into(),
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        section
    }

    /// The word after each `tealight`.
    fn words(&self) -> impl Iterator<Item = &str> {
        self.commands.lines().filter_map(|line| line.split_whitespace().nth(1))
    }

    /// The split view that its commands suggest.
    pub fn comparison(&self) -> Option<Comparison> {
        Comparison::from_name(self.commands.split_once("--split")?.1.split_whitespace().next()?)
    }
}

/// The text up to the end of the block, without its images.
fn paragraph<'a>(events: &mut impl Iterator<Item = Event<'a>>) -> Paragraph {
    let (mut spans, mut style) = (Vec::new(), Style::Plain);
    while let Some(event) = events.next() {
        match event {
            Event::Text(text) => spans.push((style, text.to_string())),
            Event::Code(code) => spans.push((Style::Code, code.to_string())),
            Event::SoftBreak => spans.push((style, " ".into())),
            Event::Start(Tag::Strong) => style = Style::Strong,
            Event::End(TagEnd::Strong) => style = Style::Plain,
            Event::Start(Tag::Image { .. }) => drop(events.find(|event| *event == Event::End(TagEnd::Image))),
            Event::End(TagEnd::Paragraph | TagEnd::CodeBlock) => break,
            _ => {}
        }
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_scene_has_a_whole_lesson_that_the_fonts_can_show() {
        assert_eq!(Lesson::all().len(), builtin::list().count());
        let context = egui::Context::default();
        context.run_ui(Default::default(), |_| {}).textures_delta.clear();
        for lesson @ Lesson { scene, section, .. } in Lesson::all() {
            assert_eq!(Lesson::titled(&lesson.title).unwrap().scene, *scene);
            assert!(!section.explanation.is_empty() && !section.equation.is_empty(), "{scene}");
            assert_eq!(section.exercise[0], (Style::Strong, "Try:".into()), "{scene}");
            let equation = (Style::Code, section.equation.replace('\n', ""));
            for (style, text) in section.explanation.iter().flatten().chain(&section.exercise).chain([&equation]) {
                let font = if *style == Style::Code { egui::FontId::monospace } else { egui::FontId::proportional };
                assert!(context.fonts_mut(|fonts| fonts.has_glyphs(&font(12.0), text)), "{scene}: {text}");
            }
        }
    }

    #[test]
    fn a_section_is_cut_at_its_equation() {
        let section = Section::parse(
            "Name\n\n```sh\ntealight a\ntealight b --split ggx\n```\n\n![A picture](a.png)\n\n[One](b.md) `N`.\n\n\
             ```text\nx = 1\n```\n\nAbout the shader.\n\n```text\noutput\n```\n\n**Try:** this.\n",
        );
        let text = |spans: &Paragraph| String::from_iter(spans.iter().map(|span| span.1.as_str()));
        assert_eq!(Vec::from_iter(section.words()), ["a", "b"]);
        assert_eq!(Vec::from_iter(section.explanation.iter().map(text)), ["One N."]);
        assert_eq!((&*section.equation, &*text(&section.exercise)), ("x = 1", "Try: this."));
        assert_eq!(section.comparison(), Some(Comparison::Ggx));
    }
}
