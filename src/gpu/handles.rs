//! The window system's handles for a window, in a form that the installed drivers take.

use std::{ffi::c_void, num::NonZeroU32, ptr::NonNull, sync::Arc};

use ash::khr;
use winit::{
    raw_window_handle::{
        HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle, XcbDisplayHandle,
        XcbWindowHandle,
    },
    window::Window,
};

use super::Instance;
use crate::{Error, Result};

pub struct Handles {
    pub display: RawDisplayHandle,
    pub(super) raw: RawWindowHandle,
    /// Keeps the two valid.
    pub(super) window: Arc<Window>,
}

impl Handles {
    pub fn of(window: &Arc<Window>) -> Result<Self> {
        let unavailable = |error: HandleError| Error::new(format_args!("cannot draw to the window: {error}"));
        let handles = Self {
            display: window.display_handle().map_err(unavailable)?.as_raw(),
            raw: window.window_handle().map_err(unavailable)?.as_raw(),
            window: window.clone(),
        };
        Ok(handles.through_xcb().unwrap_or(handles))
    }

    /// winit speaks to X11 through Xlib, but some drivers, like SwiftShader, know only XCB.
    fn through_xcb(&self) -> Option<Self> {
        let (RawDisplayHandle::Xlib(display), RawWindowHandle::Xlib(window)) = (self.display, self.raw) else {
            return None;
        };
        if !Instance::is_offered(khr::xcb_surface::NAME) {
            return None;
        }
        // SAFETY: winit has this library loaded already, the signature is Xlib's, and the display is open.
        let connection = unsafe {
            let library = libloading::Library::new("libX11-xcb.so.1").ok()?;
            library.get::<unsafe extern "C" fn(*mut c_void) -> *mut c_void>(b"XGetXCBConnection").ok()?(
                display.display?.as_ptr(),
            )
        };
        Some(Self {
            display: XcbDisplayHandle::new(NonNull::new(connection), display.screen).into(),
            raw: XcbWindowHandle::new(NonZeroU32::new(window.window as u32)?).into(),
            window: self.window.clone(),
        })
    }
}
