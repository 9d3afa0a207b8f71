//! Does what `tealight new` does, but needs only rustc and a few seconds. `scripts/run new` compiles and runs it.
//!
//! Usage: new-tutorial CHECKOUT DIR [--chapter N]

#[path = "../src/app/commands/new/chapters.rs"]
mod chapters;
#[path = "../src/app/commands/new/contents.rs"]
mod contents;
#[path = "../src/app/commands/new/shaderc.rs"]
mod shaderc;

use std::{
    env,
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
    process::ExitCode,
};

use chapters::Files;
use contents::{CHAPTER_COUNT, NewCrate, Sources};

struct Arguments {
    checkout: PathBuf,
    folder: PathBuf,
    chapter: Option<u8>,
}

fn main() -> ExitCode {
    let usage = format!("usage: new DIR [--chapter N], where N is from 1 to {CHAPTER_COUNT}");
    if env::args_os().any(|word| word == "--help" || word == "-h") {
        println!("Write the tutorial, a short Vulkan program, as a crate of your own\n\n{usage}");
        return ExitCode::SUCCESS;
    }
    let Some(arguments) = parse(env::args_os().skip(1)) else {
        eprintln!("{usage}");
        return ExitCode::from(2);
    };
    if let Err(message) = run(&arguments) {
        eprintln!("error: {message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn parse(mut words: impl Iterator<Item = OsString>) -> Option<Arguments> {
    let checkout = words.next()?.into();
    let (mut folder, mut chapter) = (None, None);
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        if text == "--chapter" {
            chapter = Some(words.next()?.to_str()?.parse().ok()?);
        } else if let Some(number) = text.strip_prefix("--chapter=") {
            chapter = Some(number.parse().ok()?);
        } else if text.starts_with('-') || folder.is_some() {
            return None;
        } else {
            folder = Some(word.into());
        }
    }
    let has_such_chapter = chapter.is_none_or(|number| (1..=CHAPTER_COUNT).contains(&number));
    has_such_chapter.then_some(Arguments { checkout, folder: folder?, chapter })
}

fn run(Arguments { checkout, folder, chapter }: &Arguments) -> Result<(), String> {
    let read = |name| files_in(&checkout.join(name)).map_err(|error| format!("{name}: cannot read it: {error}"));
    let sources = Sources { pages: read("docs/tutorial")?, example: read("examples/tutorial")? };
    let new_crate = NewCrate::new(&sources, *chapter)?;
    new_crate.write(folder).map_err(|(path, cause)| format!("{}: {cause}", path.display()))?;
    eprintln!("wrote {0}. Now: cd {0}, then cargo run\n{1}", folder.display(), new_crate.advice.join("\n"));
    Ok(())
}

fn files_in(folder: &Path) -> io::Result<Files> {
    let mut files = Files::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            files.extend(files_in(&entry.path())?.into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else {
            files.insert(name, fs::read(entry.path())?);
        }
    }
    Ok(files)
}
