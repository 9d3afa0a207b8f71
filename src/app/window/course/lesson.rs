//! Reads a lesson from its Markdown file, or from one section of that file.

use std::path::{Path, PathBuf};

use super::{
    directives::{Control, Directive},
    keys::{Changes, Settings},
    symbols,
};
use crate::{
    Error, Result, Scene,
    app::{
        split_view::Comparison,
        window::markdown::{self, Block, Paragraph, Style},
    },
    embedded,
    exercise::Exercise,
    files, limits,
    scene::{Named, SceneFile, builtin, suggest::hint},
    text,
};

/// Where a lesson's text is.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub anchor: Option<String>,
}

impl Source {
    pub fn of(scene: &Scene) -> Option<Self> {
        let Some((file, anchor)) = scene.lesson_file() else {
            // Copies that earlier releases made of the built-in scenes have no `lesson` key, but they have the title.
            let (name, _) = builtin::list().find(|(_, title)| *title == scene.title)?;
            return Self::of(&Scene::builtin(name).ok().filter(|original| original.lesson.is_some())?);
        };
        Some(Self { path: scene.resolve(file), anchor: anchor.map(str::to_owned) })
    }
}

#[derive(Default)]
pub struct Lesson {
    pub heading: String,
    pub controls: Vec<Control>,
    /// What the panel shows.
    pub parts: Vec<Part>,
    /// What stands under the picture.
    pub equation: Option<Equation>,
    pub exercises: Vec<LinkedExercise>,
    /// The split view that its commands suggest.
    pub comparison: Option<Comparison>,
}

pub enum Part {
    Text(Block),
    Image {
        path: PathBuf,
        description: String,
    },
    /// A paragraph, and the changes that its button makes.
    Try(Paragraph, Changes),
}

pub struct Equation {
    pub text: String,
    /// Each row has a symbol and its meaning.
    pub symbols: Vec<Vec<Paragraph>>,
    /// What follows the equation, such as the shader's lines.
    pub notes: Vec<Block>,
}

#[derive(Clone)]
pub struct LinkedExercise {
    /// What `tealight exercise` takes.
    pub argument: PathBuf,
    pub title: String,
}

impl Lesson {
    /// The keys that its buttons and controls name are tried on a `copy` of the settings. Its images' paths are added to
    /// `named`.
    pub(super) fn read<S: Settings>(
        source: &Source,
        scene: &SceneFile,
        copy: impl Fn() -> S,
        named: &mut Vec<PathBuf>,
    ) -> Result<Self> {
        if !files::exists(&source.path) {
            return Err(
                scene.error_at(&["lesson"], &format!("names {}, but there is no such file", source.path.display()))
            );
        }
        let file = LessonFile::read(&source.path)?;
        let section = file.section(source.anchor.as_deref()).map_err(|cause| scene.error_at(&["lesson"], &cause))?;
        let mut lesson = Self {
            heading: section.heading.clone().unwrap_or_else(|| scene.scene.title.clone()),
            exercises: section.exercises(),
            ..Self::default()
        };
        for (offset, block) in section.blocks {
            let at_line = |lines_down: usize, cause: Error| {
                Error::at_line(&file.path, text::line_at(&file.text, *offset) + lines_down, cause)
            };
            match block {
                Block::Comment(comment) => {
                    let directive = Directive::parse(comment, &copy).map_err(|(lines, cause)| at_line(lines, cause))?;
                    lesson.obey(directive).map_err(|cause| at_line(0, cause))?;
                }
                Block::Image { path, description } => {
                    lesson.add_image(file.beside(path), description, named).map_err(|cause| at_line(0, cause))?
                }
                _ => match commands(block) {
                    Some(commands) => lesson.take_commands(&commands, &file).map_err(|cause| at_line(0, cause))?,
                    None => lesson.parts.push(Part::Text(block.clone())),
                },
            }
        }
        lesson.take_out_equation(&file);
        Ok(lesson)
    }

    fn obey(&mut self, directive: Directive) -> Result<()> {
        match directive {
            Directive::None => {}
            Directive::Controls(controls) => self.controls.extend(controls),
            Directive::Try(changes) => match self.parts.pop() {
                Some(Part::Text(Block::Paragraph(spans))) => self.parts.push(Part::Try(spans, changes)),
                _ => return Err(Error::new("a `try` comment must follow the paragraph that says what it does")),
            },
        }
        Ok(())
    }

    fn add_image(&mut self, path: PathBuf, description: &str, named: &mut Vec<PathBuf>) -> Result<()> {
        named.push(path.clone());
        if !files::exists(&path) {
            // The binary carries the manual's diagrams, but not its screenshots: the window shows the scene itself.
            return match embedded::name(&path) {
                Some(_) => Ok(()),
                None => Err(Error::new(format_args!("cannot read {}: there is no such file", path.display()))),
            };
        }
        if self.parts.iter().filter(|part| matches!(part, Part::Image { .. })).count() == limits::IMAGES_IN_A_LESSON {
            return Err(Error::new(format_args!("a lesson may have at most {} images", limits::IMAGES_IN_A_LESSON)));
        }
        self.parts.push(Part::Image { path, description: description.to_owned() });
        Ok(())
    }

    /// The window has buttons in place of these commands.
    fn take_commands(&mut self, commands: &[Vec<String>], file: &LessonFile) -> Result<()> {
        for words in commands {
            file.exercise_in(words).transpose()?;
            let split = words.iter().skip_while(|word| *word != "--split").nth(1);
            self.comparison = self.comparison.or(split.and_then(|name| Comparison::from_name(name)));
        }
        Ok(())
    }

    /// The first `text` block is the equation. It takes the prose and the code that follow it under the picture too.
    fn take_out_equation(&mut self, file: &LessonFile) {
        let is_equation = |part: &Part| matches!(part, Part::Text(Block::Code { language, .. }) if language == "text");
        let Some(first) = self.parts.iter().position(is_equation) else { return };
        let is_note = |part: &&Part| match part {
            Part::Text(Block::Heading { .. }) | Part::Image { .. } | Part::Try(..) => false,
            Part::Text(Block::Paragraph(spans)) => spans[0].0 != Style::Strong,
            Part::Text(_) => true,
        };
        let count = self.parts[first..].iter().take_while(is_note).count();
        let as_block = |part| if let Part::Text(block) = part { Some(block) } else { None };
        let mut notes = Vec::from_iter(self.parts.drain(first..first + count).filter_map(as_block));
        let Block::Code { code: text, .. } = notes.remove(0) else { return };
        let own_tables = Vec::from_iter(notes.extract_if(.., |block| symbols::rows(block).is_some()));
        let glossary = file.section(Some("symbols")).map_or(&[][..], |section| section.blocks);
        let mut with_code = text.clone();
        for note in &notes {
            if let Block::Code { code, .. } = note {
                with_code += &format!("\n{code}");
            }
        }
        let symbols = symbols::for_equation(&with_code, &own_tables, glossary.iter().map(|(_, block)| block));
        self.equation = Some(Equation { text, symbols, notes });
    }
}

/// The words of each line, if the block is a shell's and holds nothing but `tealight` commands.
fn commands(block: &Block) -> Option<Vec<Vec<String>>> {
    let Block::Code { language, code } = block else { return None };
    let lines = code.lines().map(shlex::split).collect::<Option<Vec<_>>>()?;
    let is_ours = |words: &Vec<String>| words.first().is_none_or(|program| program == "tealight");
    (language == "sh" && lines.iter().all(is_ours)).then_some(lines)
}

pub struct LessonFile {
    path: PathBuf,
    text: String,
    blocks: Vec<(usize, Block)>,
}

pub struct Section<'a> {
    file: &'a LessonFile,
    pub heading: Option<String>,
    /// The heading that it stands under, unless that is the file's title.
    pub part: Option<String>,
    blocks: &'a [(usize, Block)],
}

impl LessonFile {
    pub fn read(path: &Path) -> Result<Self> {
        let text = text::decode(&files::read(path, limits::LESSON_FILE_BYTES, "a lesson")?).into_owned();
        Ok(Self { path: path.to_owned(), blocks: markdown::blocks(&text), text })
    }

    /// Without an anchor, the section is the whole file. An error is the end of a sentence about the `lesson` key.
    pub fn section(&self, anchor: Option<&str>) -> Result<Section<'_>, String> {
        let heading = |(index, (_, block)): (usize, &(usize, Block))| match block {
            Block::Heading { level, spans } => Some((index, *level, markdown::plain(spans))),
            _ => None,
        };
        let headings = Vec::from_iter(self.blocks.iter().enumerate().filter_map(heading));
        let Some(anchor) = anchor else {
            let title = headings.into_iter().find(|&(index, ..)| index == 0).map(|(.., text)| text);
            let blocks = &self.blocks[usize::from(title.is_some())..];
            return Ok(Section { file: self, heading: title, part: None, blocks });
        };

        let anchors = Vec::from_iter(headings.iter().map(|(.., text)| anchor_of(text)));
        let found = anchors.iter().position(|own| own == anchor).ok_or_else(|| {
            let hint = hint(anchor, anchors.iter().map(String::as_str));
            format!("names #{anchor}, but {} has no such heading{hint}", self.path.display())
        })?;
        let (start, level, text) = &headings[found];
        let next = headings[found + 1..].iter().find(|(_, other, _)| other <= level);
        let above = headings[..found].iter().rfind(|(_, other, _)| (2..*level).contains(other));
        Ok(Section {
            file: self,
            heading: Some(text.clone()),
            part: above.map(|(.., text)| text.clone()),
            blocks: &self.blocks[start + 1..next.map_or(self.blocks.len(), |&(end, ..)| end)],
        })
    }

    /// Where a link's path leads.
    fn beside(&self, link: &str) -> PathBuf {
        let path = percent_encoding::percent_decode_str(link).decode_utf8_lossy();
        self.path.parent().unwrap_or(Path::new("")).join(&*path)
    }

    /// `None` unless the words are `tealight exercise NAME`. A folder is looked for beside this file.
    fn exercise_in(&self, words: &[String]) -> Option<Result<LinkedExercise>> {
        let [_, command, name] = words else { return None };
        let folder = Path::new(".").join(self.beside(name));
        let argument = if folder.is_dir() { folder } else { name.into() };
        let link =
            |exercise: Exercise| LinkedExercise { argument: argument.clone(), title: exercise.description.title };
        (command == "exercise").then(|| Exercise::open(&argument).map(link))
    }
}

impl Section<'_> {
    pub fn exercises(&self) -> Vec<LinkedExercise> {
        let lines = self.blocks.iter().filter_map(|(_, block)| commands(block)).flatten();
        lines.filter_map(|words| self.file.exercise_in(&words)?.ok()).collect()
    }
}

/// As GitHub makes it: lower case, with hyphens for spaces, and without punctuation.
fn anchor_of(heading: &str) -> String {
    heading
        .to_lowercase()
        .replace(' ', "-")
        .matches(|letter: char| letter.is_alphanumeric() || "-_".contains(letter))
        .collect()
}
