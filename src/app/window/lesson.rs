//! Each built-in scene's lesson, read from `docs/lighting.md`.
//!
//! A section's first shell block names its scenes. Its prose up to its first `text` block is the explanation, that block
//! is the equation, and the paragraph that begins in bold is the thing to try.

use std::sync::LazyLock;

use super::markdown::{self, Block, Paragraph, Style};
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
        for block in markdown::blocks(body) {
            match block {
                Block::Paragraph(spans) if spans.is_empty() => {}
                Block::Paragraph(spans) if spans[0].0 == Style::Strong => section.exercise = spans,
                Block::Paragraph(spans) if section.equation.is_empty() => section.explanation.push(spans),
                Block::Code { language, code } if language == "sh" && section.commands.is_empty() => {
                    section.commands = code;
                }
                Block::Code { language, code } if language == "text" && section.equation.is_empty() => {
                    section.equation = code;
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
