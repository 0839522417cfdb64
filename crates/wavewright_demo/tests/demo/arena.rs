//! Whole bouts, without a window.

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{demo, messages};

fn report(flags: &str, off: &[&str]) -> Value {
    let folder = TempDir::new().unwrap();
    let mut command = demo(&folder, &format!("--headless --report r.json {flags}"));
    let messages =
        messages(&command.args(off.iter().flat_map(|name| ["--off", name])).output().unwrap(), 0);
    assert!(!messages.contains("panic"), "{messages}");
    serde_json::from_slice(&std::fs::read(folder.path().join("r.json")).unwrap()).unwrap()
}

/// Odd seeds are twisted.
fn bout(seed: u64, flags: &str, off: &[&str]) -> Value {
    let outline = if seed % 2 == 1 { "--twisted" } else { "" };
    let report = report(&format!("--scene arena --seed {seed} {outline} {flags}"), off);
    assert!(
        report["outcome"] != "timeout" && report["stuck"] == 0 && report["out_of_bounds"] == 0,
        "{report}"
    );
    report
}

fn total(reports: &[Value], list: &str, name: &str) -> f64 {
    reports.iter().map(|report| report[list][name].as_f64().unwrap()).sum()
}

fn check_bouts(seeds: u64) {
    let reports: Vec<Value> = (0..seeds).map(|seed| bout(seed, "", &[])).collect();
    for outcome in ["won", "lost"] {
        assert!(reports.iter().any(|report| report["outcome"] == outcome), "never {outcome}");
    }
    assert!(reports.iter().all(|report| report["enemies"] == 6
        && (report["outcome"] == "won") == (report["enemies_left"] == 0)));
    let blocks = reports[0]["blocks"].as_object().unwrap();
    let idle_blocks = blocks.keys().filter(|block| total(&reports, "blocks", block) == 0.0).count();
    // The script never hides, so a search is rare.
    assert!(blocks.len() == 14 && idle_blocks <= usize::from(seeds < 100), "{idle_blocks}");
    for seed in 0..seeds {
        let idle = bout(seed, "--player idle", &[]);
        assert!(idle["seen"] == true && idle["outcome"] == "lost", "{idle}");
    }
}

#[test]
fn bouts_are_won_and_lost_and_an_idle_player_who_is_seen_loses() {
    check_bouts(12);
}

#[test]
#[ignore = "takes a minute"]
fn so_it_is_over_a_hundred_seeds() {
    check_bouts(100);
}

#[test]
fn a_swordsman_follows_a_player_whom_he_has_knocked_just_out_of_reach() {
    assert_eq!(bout(33, "--player idle", &[])["outcome"], "lost");
}

#[test]
fn the_same_seed_gives_the_same_report() {
    for seed in 0..4 {
        assert_eq!(bout(seed, "--difficulty hard", &[]), bout(seed, "--difficulty hard", &[]));
    }
}

#[test]
fn what_is_switched_off_never_runs_and_is_never_placed() {
    let (blocks, tiles) = (
        ["Retreat", "Take cover", "Get close", "Get away", "Stand watch"],
        ["crates", "bend", "flowers", "tree"],
    );
    let reports: Vec<Value> =
        (0..4).map(|seed| bout(seed, "--look desert", &[&blocks[..], &tiles].concat())).collect();
    assert!(
        blocks.iter().all(|block| total(&reports, "blocks", block) == 0.0)
            && total(&reports, "blocks", "Shoot") > 0.0
    );
    assert!(
        tiles.iter().all(|tile| total(&reports, "tiles", tile) == 0.0)
            && total(&reports, "tiles", "barrels") > 0.0
    );
}

#[test]
fn each_manoeuvre_names_those_who_have_it_and_changes_the_same_encounter() {
    const NOUNS: [(&str, &str); 5] = [
        ("Flank", "flanker"),
        ("Charge", "charger"),
        ("Feint", "trickster"),
        ("Guard an archer", "guardian"),
        ("Raise the alarm", "crier"),
    ];
    let bouts = |kept: &str| {
        let optional = NOUNS.iter().map(|&(block, _)| block).chain([
            "Search",
            "Retreat",
            "Take cover",
            "Get away",
        ]);
        let off: Vec<&str> = optional.filter(|&block| block != kept).collect();
        [0, 2, 4].map(|seed| bout(seed, "", &off))
    };
    let course = |reports: &[Value]| {
        reports
            .iter()
            .map(|report| [report["seconds"].clone(), report["health"].clone()])
            .collect::<Vec<_>>()
    };
    let plain = course(&bouts(""));
    for (block, noun) in NOUNS {
        let reports = bouts(block);
        assert!(total(&reports, "blocks", block) > 0.0 && course(&reports) != plain, "{block}");
        for mind in reports.iter().flat_map(|report| report["minds"].as_array().unwrap()) {
            assert_eq!(
                mind["name"].as_str().unwrap().ends_with(noun),
                mind["blocks"].as_array().unwrap().contains(&block.into()),
                "{mind}"
            );
        }
    }
}

#[test]
fn an_unworkable_choice_says_why() {
    let folder = TempDir::new().unwrap();
    for (flags, code, reason) in [
        ("--off Attack", 1, "\"Attack\" is required"),
        ("--off crates --off barrels", 2, "nothing to hide behind"),
        ("--off road --off fork --off crossing", 1, "the constraint Road cannot hold"),
        ("--off moat", 2, "there is no tile or block \"moat\""),
        ("--look snow", 2, "there is no look \"snow\""),
    ] {
        let messages = messages(
            &demo(&folder, &format!("--scene arena --headless {flags}")).output().unwrap(),
            code,
        );
        assert!(messages.contains(reason), "{messages}");
    }
}

#[test]
fn the_tutorial_can_be_passed_but_not_by_standing_about() {
    assert_eq!(report("--scene tutorial --seed 1", &[])["lessons_passed"], 5);
    assert_eq!(report("--scene tutorial --seed 1 --player idle", &[])["lessons_passed"], 1);
}
