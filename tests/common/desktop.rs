//! A private X server with a window manager, and `tealight` in a real window on it.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader},
    process::{Child, Command, ExitStatus, Stdio},
    time::{Duration, Instant},
};

use image::{Rgb, RgbImage};

use super::Lab;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// A program that is stopped when the test ends, however it ends.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap_or_else(|error| panic!("{:?}: {error}; run scripts/test", command.get_program())))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub fn poll<T>(mut look: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(found) = look() {
            return Some(found);
        }
        std::thread::sleep(Duration::from_millis(15));
    }
    None
}

pub struct Desktop {
    app: Option<Running>,
    _programs: [Running; 2],
    pub lab: Lab,
    window: String,
    /// How much of the log has been waited past.
    heard: usize,
}

impl Desktop {
    pub fn new(lab: Lab) -> Self {
        Self::with_screen(lab, "1000x800")
    }

    pub fn with_screen(lab: Lab, size: &str) -> Self {
        let arguments = format!("-displayfd 1 -screen 0 {size}x24 -nolisten tcp -noreset -nocursor -fbdir .");
        let mut server =
            Running::start(lab.program("Xvfb").args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::null()));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        let lab = lab.with("DISPLAY", &format!(":{number}")).with("WINIT_X11_SCALE_FACTOR", "1");
        // So that no dialog opens on the real desktop.
        let bus = format!("unix:path={}", lab.path("no-bus").display());
        let lab = lab.with("DBUS_SESSION_BUS_ADDRESS", &bus);
        let mut manager = lab.program("openbox");
        manager
            .args(["--sm-disable", "--startup", &format!("touch {}", lab.path("ready").display())])
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let manager = Running::start(&mut manager);
        poll(|| lab.path("ready").exists().then_some(())).expect("openbox did not start");
        Self { app: None, _programs: [manager, server], lab, window: String::new(), heard: 0 }
    }

    /// Starts `tealight ARGUMENTS` under validation, and waits for its window to take the keys.
    pub fn open(&mut self, arguments: &str) {
        self.start(self.lab.command(&format!("{arguments} --validate")));
    }

    /// Starts any program whose window's title begins with "tealight".
    pub fn start(&mut self, mut command: Command) {
        let log = File::create(self.lab.path("log")).unwrap();
        self.app = Some(Running::start(command.stdout(log.try_clone().unwrap()).stderr(log)));
        self.heard = 0;
        self.wait_for("a window", |desktop| {
            desktop.try_xdotool("getactivewindow getwindowname").starts_with("tealight")
        });
        self.window = self.try_xdotool("getactivewindow").trim().to_owned();
    }

    fn try_xdotool(&self, arguments: &str) -> String {
        let output = self
            .lab
            .program("xdotool")
            .args(arguments.split(' '))
            .output()
            .expect("xdotool is missing; run scripts/test");
        String::from_utf8(output.stdout).unwrap()
    }

    /// `WINDOW` stands for Tealight's window.
    pub fn xdotool(&self, arguments: &str) -> String {
        self.try_xdotool(&arguments.replace("WINDOW", &self.window))
    }

    /// Clicks at a place in the window. The pauses let frames pass, as they do under a hand.
    pub fn click(&self, [x, y]: [u32; 2]) {
        self.xdotool(&format!("mousemove --window WINDOW {x} {y} sleep 0.3 click 1 sleep 0.3"));
    }

    /// Drags from one place in the window to another, by way of the middle.
    pub fn drag(&self, from: [u32; 2], to: [u32; 2]) {
        let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
        let [from, middle, to] =
            [from, middle, to].map(|[x, y]| format!("mousemove --window WINDOW {x} {y} sleep 0.3"));
        self.xdotool(&format!("{from} mousedown 1 sleep 0.3 {middle} {to} mouseup 1 sleep 0.3"));
    }

    /// `name` is such as TERM.
    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.app.as_ref().unwrap().0.id());
        assert!(self.lab.program("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Waits until nothing has been presented for a second. It needs `TEALIGHT_LOG=trace`.
    #[track_caller]
    pub fn wait_until_idle(&mut self) {
        let mut last = (0, Instant::now());
        self.wait_for("a window at rest", |desktop| {
            let presents = desktop.log().matches("presenting").count();
            if presents != last.0 || !desktop.log().ends_with("idle\n") {
                last = (presents, Instant::now());
            }
            last.1.elapsed() > Duration::from_secs(1)
        });
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.lab.path("log")).unwrap()
    }

    #[track_caller]
    pub fn wait_for(&mut self, what: &str, mut is_met: impl FnMut(&Self) -> bool) {
        let outcome = poll(|| match self.app.as_mut().unwrap().0.try_wait().unwrap() {
            _ if is_met(self) => Some(true),
            ended => ended.map(|_| false),
        });
        if outcome != Some(true) {
            let picture = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"))
                .join(format!("{}.png", what.replace(['/', ' '], "-")));
            self.screen().save(&picture).unwrap();
            panic!("waited in vain for {what}; the screen is in {}\n{}", picture.display(), self.log());
        }
    }

    /// Waits for a new line of the log that holds `text`, and returns the rest of that line.
    #[track_caller]
    pub fn hear(&mut self, text: &str) -> String {
        let rest =
            |desktop: &Self| Some(desktop.log()[desktop.heard..].split_once(text)?.1.split_once('\n')?.0.to_owned());
        self.wait_for(text, |desktop| rest(desktop).is_some());
        let line = rest(self).unwrap();
        self.heard += self.log()[self.heard..].find(text).unwrap() + text.len();
        line
    }

    /// Tealight's own screenshot.
    pub fn screenshot(&mut self) -> RgbImage {
        self.xdotool("key F2");
        let name = self.hear("wrote ");
        self.lab.picture(&name)
    }

    /// What the X server shows, read from its memory-mapped XWD file.
    fn screen(&self) -> RgbImage {
        let bytes = fs::read(self.lab.path("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(bytes[4 * index..][..4].try_into().unwrap());
        let (first, stride) = (field(0) + 12 * field(19), field(12));
        RgbImage::from_fn(field(4), field(5), |x, y| {
            let at = (first + y * stride + 4 * x) as usize;
            Rgb([bytes[at + 2], bytes[at + 1], bytes[at]])
        })
    }

    /// The window's part of the screen.
    pub fn window(&self) -> RgbImage {
        let info = self
            .lab
            .program("xwininfo")
            .args(["-id", &self.window])
            .output()
            .expect("xwininfo is missing; run scripts/test");
        let info = String::from_utf8(info.stdout).unwrap();
        let number = |label| {
            info.split_once(label).and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok()).unwrap_or(0)
        };
        let [x, y, width, height] =
            ["Absolute upper-left X:", "Absolute upper-left Y:", "Width:", "Height:"].map(number);
        image::imageops::crop_imm(&self.screen(), x, y, width, height).to_image()
    }

    /// Waits until the window shows `expected`, to within one level.
    #[track_caller]
    pub fn see(&mut self, what: &str, expected: &RgbImage) {
        self.wait_for(what, |desktop| {
            let shown = desktop.window();
            shown.dimensions() == expected.dimensions() && super::share_within(&shown, expected, 1) == 1.0
        });
    }

    pub fn end(&mut self) -> ExitStatus {
        poll(|| self.app.as_mut().unwrap().0.try_wait().unwrap())
            .unwrap_or_else(|| panic!("it did not end\n{}", self.log()))
    }

    /// Presses Esc until all is closed. The exit status shows that validation was silent.
    pub fn quit(&mut self) {
        self.xdotool("key Escape Escape Escape");
        assert!(self.end().success() && !self.log().contains("leak"), "{}", self.log());
    }
}
