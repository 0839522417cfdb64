//! Finds out whether a window can be opened, before Bevy panics trying.
//!
//! The trial runs in a child process, because a process may make only one event loop, and a broken
//! driver can crash it.

use std::process::{Command, ExitCode, Stdio};

use bevy::tasks::block_on;

const NO_DISPLAY: &str = "there is no display";

/// What is missing, as sentences. Empty if all is well, or if there is no telling.
pub fn missing() -> Vec<String> {
    let trial = std::env::current_exe().and_then(|program| {
        Command::new(program).arg("--probe-graphics").stdin(Stdio::null()).output()
    });
    let Ok(trial) = trial else { return Vec::new() };
    let mut missing: Vec<_> = String::from_utf8_lossy(&trial.stdout)
        .lines()
        .filter_map(|line| line.strip_prefix("missing: "))
        .map(str::to_owned)
        .collect();
    if !trial.status.success() {
        missing.push(format!("the graphics driver crashed when it was tried ({})", trial.status));
    }
    missing
}

pub fn probe_in_this_process() -> ExitCode {
    for fault in [display_fault(), adapter_fault()].into_iter().flatten() {
        println!("missing: {fault}");
    }
    ExitCode::SUCCESS
}

fn display_fault() -> Option<String> {
    let uses_x11 = cfg!(all(unix, not(target_os = "macos")));
    let display = std::env::var("DISPLAY").unwrap_or_default();
    if uses_x11 && display.is_empty() {
        return Some(format!("{NO_DISPLAY}: DISPLAY is not set (X11 or XWayland is needed)"));
    }
    // winit panics, rather than fails, when one of the libraries that it loads is missing.
    let cause = match std::panic::catch_unwind(|| winit::event_loop::EventLoop::new().map(drop)) {
        Ok(outcome) => outcome.err()?.to_string(),
        Err(panic) => {
            let text = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            text.unwrap_or("the window system failed to start").to_owned()
        }
    };
    // An "os error at FILE:LINE: CAUSE" names a line of winit's source, which helps nobody.
    let cause = cause
        .strip_prefix("os error at ")
        .and_then(|rest| rest.split_once(": "))
        .map_or(&*cause, |(_, cause)| cause);
    let which = if uses_x11 { format!(" at DISPLAY={display}") } else { String::new() };
    Some(format!("{NO_DISPLAY}{which}: {}", cause.replace('\n', " ")))
}

fn adapter_fault() -> Option<String> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    block_on(instance.request_adapter(&wgpu::RequestAdapterOptions::default())).err()?;
    Some(
        "there is no graphics adapter: install a Vulkan, Metal or DirectX 12 driver (on Debian \
         and Ubuntu, mesa-vulkan-drivers)"
            .to_owned(),
    )
}
