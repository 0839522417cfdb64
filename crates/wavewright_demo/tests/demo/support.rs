use std::process::{Child, Command, Output};
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub fn demo(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wavewright-demo"));
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

pub fn messages(output: &Output, code: i32) -> String {
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(code), "{messages}");
    messages
}

/// Stops the demo even if the test fails.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub fn xdotool(arguments: &str) -> bool {
    Command::new("xdotool").args(arguments.split(' ')).output().unwrap().status.success()
}

impl Running {
    pub fn focus(&mut self) {
        let began = Instant::now();
        while !xdotool("search --onlyvisible --name ^Wavewright$ windowfocus --sync") {
            assert!(self.0.try_wait().unwrap().is_none(), "the demo quit before it had a window");
            assert!(began.elapsed() < Duration::from_secs(120), "no window came");
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}
