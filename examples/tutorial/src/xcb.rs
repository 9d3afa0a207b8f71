//! winit speaks to X11 through Xlib, which some drivers, like SwiftShader, do not support. All of them support XCB.

use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use winit::window::Window;

use crate::Result;

type Handles = (RawDisplayHandle, RawWindowHandle);

/// What the window system calls its connection and the window.
pub fn handles(window: &Window) -> Result<Handles> {
    let handles = (window.display_handle()?.as_raw(), window.window_handle()?.as_raw());
    #[cfg(target_os = "linux")]
    let handles = through_xcb(handles).unwrap_or(handles);
    Ok(handles)
}

#[cfg(target_os = "linux")]
fn through_xcb(handles: Handles) -> Option<Handles> {
    use std::ffi::{c_char, c_int, c_void};
    use std::ptr::NonNull;

    use winit::raw_window_handle::{XcbDisplayHandle, XcbWindowHandle};

    type GetConnection = unsafe extern "C" fn(NonNull<c_void>) -> Option<NonNull<c_void>>;
    unsafe extern "C" {
        fn dlopen(file: *const c_char, flags: c_int) -> Option<NonNull<c_void>>;
        fn dlsym(library: NonNull<c_void>, name: *const c_char) -> Option<GetConnection>;
    }
    const RTLD_LAZY: c_int = 1;

    let (RawDisplayHandle::Xlib(display), RawWindowHandle::Xlib(window)) = handles else { return None };
    // SAFETY: winit has loaded this library already, the signature is Xlib's, and the display is open.
    let connection = unsafe {
        let library = dlopen(c"libX11-xcb.so.1".as_ptr(), RTLD_LAZY)?;
        dlsym(library, c"XGetXCBConnection".as_ptr())?(display.display?)
    };
    let window = XcbWindowHandle::new((window.window as u32).try_into().ok()?);
    Some((XcbDisplayHandle::new(connection, display.screen).into(), window.into()))
}
