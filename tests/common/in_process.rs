//! Tests of the library itself. A process chooses its driver as it starts, so such a test runs itself again on each.

use std::sync::Mutex;

use image::RgbImage;
use rayon::prelude::*;
use tealight::{DeviceOptions, Picture, Renderer, Scene};

use super::{DRIVERS, Lab, stderr};

const MARKER: &str = "TEALIGHT_TEST_IS_ON_A_DRIVER";

struct Errors(Mutex<Vec<String>>);

static ERRORS: Errors = Errors(Mutex::new(Vec::new()));

impl log::Log for Errors {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        self.0.lock().unwrap().push(record.args().to_string());
    }

    fn flush(&self) {}
}

/// Runs `test` with a validating renderer on each driver. Any validation message fails it.
pub fn on_each_driver(test: impl FnOnce(&mut Renderer)) {
    if std::env::var_os(MARKER).is_some() {
        log::set_logger(&ERRORS).unwrap();
        log::set_max_level(log::LevelFilter::Error);
        let mut options = DeviceOptions::default();
        options.validate = true;
        test(&mut Renderer::new(&options).unwrap());
        return assert_eq!(*ERRORS.0.lock().unwrap(), Vec::<String>::new());
    }
    let name = std::thread::current().name().unwrap().to_owned();
    DRIVERS.into_par_iter().for_each(|driver| {
        let lab = Lab::new(driver).with(MARKER, "1");
        let output =
            lab.program(std::env::current_exe().unwrap()).args(["--exact", &name, "--nocapture"]).output().unwrap();
        let stdout = String::from_utf8_lossy(&output.stdout);
        assert!(stdout.contains("ok. 1 passed"), "on {driver:?}: {}\n{stdout}{}", output.status, stderr(&output));
    });
}

pub fn to_image(picture: &Picture) -> RgbImage {
    RgbImage::from_raw(picture.width(), picture.height(), picture.pixels().concat()).unwrap()
}

pub fn scene(text: &str) -> Scene {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    Scene::load(&file).unwrap()
}
