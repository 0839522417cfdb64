//! The demo as a user starts it. Tests marked `ignore` take a minute, or need an X11 display, a
//! graphics adapter and `xdotool`.

mod arena;
mod delve;
mod paths;
mod runs;
mod support;
mod window;
