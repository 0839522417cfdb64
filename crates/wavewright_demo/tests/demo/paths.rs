//! The paths scene.

use std::path::Path;
use std::process::Stdio;

use bevy_wavewright::wavewright::{Picture, Rgba};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Running, demo, messages, xdotool};

fn count(picture: &Picture, is_wanted: impl Fn([i32; 3]) -> bool) -> usize {
    picture
        .values()
        .iter()
        .filter(|&&Rgba([red, green, blue, _])| is_wanted([red, green, blue].map(i32::from)))
        .count()
}

/// The first route's colour, lit or not.
fn is_coral([red, green, blue]: [i32; 3]) -> bool {
    red > 200 && (60..125).contains(&green) && (40..110).contains(&blue)
}

fn check_headless_outputs(picture: &Path, report: &Path) {
    let report: Value = serde_json::from_slice(&std::fs::read(report).unwrap()).unwrap();
    assert!(
        report["version"] == 1
            && report["routes"].as_u64() > Some(0)
            && report["agents"].as_u64() > Some(5),
        "{report}"
    );
    assert_eq!(report["agents_lapped"], report["agents"]);
    assert!(count(&Picture::load(picture).unwrap(), is_coral) > 500);
}

#[test]
fn a_headless_run_repeats_exactly() {
    let folder = TempDir::new().unwrap();
    for name in ["a", "b"] {
        messages(
            &demo(
                &folder,
                &format!("--headless --seed 3 --report {name}.json --screenshot {name}.png"),
            )
            .output()
            .unwrap(),
            0,
        );
    }
    let file = |name| folder.path().join(name);
    check_headless_outputs(&file("a.png"), &file("a.json"));
    let read = |name| std::fs::read(file(name)).unwrap();
    assert!(read("a.json") == read("b.json") && read("a.png") == read("b.png"));
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_or_an_adapter_it_names_both_and_runs_headless() {
    let folder = TempDir::new().unwrap();
    let output = demo(&folder, "--seed 1")
        .env_remove("DISPLAY")
        .env("WGPU_BACKEND", "noop")
        .output()
        .unwrap();
    let messages = messages(&output, 0);
    assert!(
        messages.contains("no display") && messages.contains("no graphics adapter"),
        "{messages}"
    );
    check_headless_outputs(
        &folder.path().join("wavewright-demo.png"),
        &folder.path().join("wavewright-demo.json"),
    );
}

#[test]
fn bad_input_is_told_before_any_window_opens() {
    let folder = TempDir::new().unwrap();
    std::fs::write(
        folder.path().join("short.map"),
        "type octile\nheight 3\nwidth 3\nmap\n...\n..\n...\n",
    )
    .unwrap();
    for (arguments, expected) in [
        ("--sketch absent.png", "absent.png: cannot be read"),
        ("--level short.map", "short.map: line 6"),
        ("--screenshot nowhere/shot.png", "no folder nowhere"),
    ] {
        let messages = messages(&demo(&folder, arguments).output().unwrap(), 2);
        assert!(messages.contains(expected), "{messages}");
    }
}

/// The built-in sketch's stretch colour, lit or not.
fn is_mint([red, green, blue]: [i32; 3]) -> bool {
    green > 170 && green - red > 35 && (green - blue).abs() < 25
}

/// Those that share a screen are in modules of this name, so that they can be run in series.
mod window {
    use super::*;

    #[test]
    #[ignore = "needs a display"]
    fn the_window_shows_cells_part_way_and_routes_at_the_end() {
        let folder = TempDir::new().unwrap();
        let shoot = |flags: &str| {
            let messages = messages(
                &demo(&folder, &format!("--seed 1 --screenshot shot.png {flags}"))
                    .output()
                    .unwrap(),
                0,
            );
            assert!(!messages.contains("headless") && !messages.contains("ERROR"), "{messages}");
            let picture = Picture::load(folder.path().join("shot.png")).unwrap();
            (count(&picture, is_mint), count(&picture, is_coral))
        };
        let ((cells_before, routes_before), (cells_after, routes_after)) =
            (shoot("--screenshot-at 50"), shoot(""));
        assert!(
            cells_before > 20_000 && routes_before < 100,
            "part-way: {cells_before}, {routes_before}"
        );
        assert!(
            cells_after < 5_000 && routes_after > 300,
            "finished: {cells_after}, {routes_after}"
        );
    }

    #[test]
    #[ignore = "needs a display"]
    fn a_real_key_press_reaches_the_scene() {
        let folder = TempDir::new().unwrap();
        let mut running = Running(
            demo(&folder, "--seed 1 --screenshot shot.png").stderr(Stdio::null()).spawn().unwrap(),
        );
        running.focus();
        assert!(xdotool("key c") && running.0.wait().unwrap().success());
        let cells = count(&Picture::load(folder.path().join("shot.png")).unwrap(), is_mint);
        assert!(cells > 20_000, "C keeps the cells on the floor, but {cells} pixels show them");
    }
}
