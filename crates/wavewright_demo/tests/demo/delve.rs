//! Whole delves, without a window.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::arena::{for_seeds, report};
use crate::support::{demo, messages};

fn delve(seed: u64, flags: &str) -> Value {
    let delve = report(&format!("--scene delve --seed {seed} {flags}"), &[]);
    let floors = delve["floors"].as_array().unwrap();
    for floor in floors {
        let faults = ["stuck", "buried", "out_of_bounds", "guards_without_a_sketched_route"];
        assert!(faults.iter().all(|fault| floor[fault] == 0), "seed {seed}: {floor}");
        assert!(floor["outcome"] != "timeout" && floor["proven"] == true, "seed {seed}: {floor}");
        assert!(
            floor["outcome"] == "lost" || floor["locks_opened"] == floor["locks"],
            "seed {seed}: {floor}"
        );
    }
    assert_eq!([&delve["version"], &delve["seed"]], [&json!(1), &json!(seed)]);
    assert_eq!(delve["outcome"], floors[floors.len() - 1]["outcome"]);
    delve
}

fn each<'a>(delve: &'a Value, field: &str) -> Vec<&'a Value> {
    delve["floors"].as_array().unwrap().iter().map(|floor| &floor[field]).collect()
}

#[test]
fn a_delve_goes_down_three_floors_to_the_champion_and_repeats_exactly() {
    let [first, second] = &for_seeds(2, |_| delve(1, "--difficulty easy --enemies 1"))[..] else {
        unreachable!()
    };
    assert_eq!(first, second);
    assert_eq!(first["outcome"], "won");
    assert_eq!(each(first, "ground"), ["cellars", "crypt", "forge"]);
    assert_eq!(each(first, "locks_opened"), [1, 2, 2]);
    assert_eq!(each(first, "rooms_entered"), each(first, "rooms"));
    let champions = |minds: &&Value| {
        minds.as_array().unwrap().iter().filter(|mind| mind["kind"] == "champion").count()
    };
    assert_eq!(each(first, "minds").iter().map(champions).collect::<Vec<_>>(), [0, 0, 1]);
    assert!(
        first["cards"].as_array().unwrap().len() == 2
            && !first["boons"].as_array().unwrap().is_empty()
    );
}

#[test]
fn an_idle_hero_falls_in_the_first_room_with_guards() {
    let idle = delve(2, "--player idle");
    assert!(idle["outcome"] == "lost" && each(&idle, "seen") == [true], "{idle}");
}

#[test]
fn what_only_the_arena_has_is_refused() {
    for (flags, cause) in
        [("--card flood", "has no place in a delve"), ("--off road", "only blocks")]
    {
        let folder = TempDir::new().unwrap();
        let output = demo(&folder, &format!("--scene delve --headless {flags}")).output().unwrap();
        assert!(messages(&output, 2).contains(cause));
    }
}

#[test]
#[ignore = "takes a minute"]
fn every_style_gets_through_soundly_and_the_guards_adapt() {
    let styles = ["careful", "rush", "stealth", "attack"];
    let delves = for_seeds(8, |seed| {
        delve(seed, &format!("--player {}", styles[seed as usize % styles.len()]))
    });
    assert!(delves.iter().any(|delve| delve["outcome"] == "won"));
    assert!(delves.iter().any(|delve| delve["outcome"] == "lost"));
    assert!(
        delves
            .iter()
            .any(|delve| each(delve, "learned").iter().any(|learned| **learned != json!({})))
    );
}
