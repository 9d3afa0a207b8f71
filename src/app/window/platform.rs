//! Connecting to the window system.

use winit::event_loop::{EventLoop, EventLoopBuilder};

use crate::{Error, Result};

pub fn event_loop() -> Result<EventLoop<()>> {
    let mut builder = EventLoop::builder();
    choose_backend(&mut builder)?;
    builder.build().map_err(|error| {
        // winit's own text begins with a path into its source.
        let text = error.to_string();
        no_window(text.split_once(": ").filter(|_| text.starts_with("os error at")).map_or(&text, |(_, cause)| cause))
    })
}

fn no_window(cause: &str) -> Error {
    Error::new(format_args!("cannot open a window: {cause}. `tealight render SCENE -o OUT.png` needs none"))
}

#[cfg(target_os = "linux")]
fn choose_backend(builder: &mut EventLoopBuilder<()>) -> Result<()> {
    use winit::platform::x11::EventLoopBuilderExtX11;

    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_wayland = is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
    let library = match (has_wayland, is_set("DISPLAY")) {
        (false, false) => return Err(no_window("there is no display")),
        // RenderDoc hides Vulkan's Wayland extension, and then the window must go through XWayland.
        (_, true) if !has_wayland || !crate::gpu::Instance::is_offered(ash::khr::wayland_surface::NAME) => {
            builder.with_x11();
            "libxkbcommon-x11.so.0"
        }
        _ => "libxkbcommon.so.0",
    };
    // winit would panic without it.
    // SAFETY: the library runs no code of note as it loads, and winit is about to load it too.
    unsafe { libloading::Library::new(library) }
        .map(drop)
        .map_err(|_| no_window(&format!("{library} is missing (libxkbcommon-x11-0 on Debian and Ubuntu)")))
}

#[cfg(not(target_os = "linux"))]
fn choose_backend(_: &mut EventLoopBuilder<()>) -> Result<()> {
    Ok(())
}
