//! Whole runs and their cards, without a window.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::arena::{check_sound, for_seeds, report};

const CARDS: [&str; 14] = [
    "barricades",
    "clear-field",
    "flood",
    "high-places",
    "lights-out",
    "restless-earth",
    "cut-tongues",
    "bad-blood",
    "code-of-honour",
    "heavy-blade",
    "thick-mail",
    "bloodthirst",
    "duellist",
    "fleet-foot",
];

fn run(seed: u64, flags: &str) -> Value {
    let run = report(&format!("--scene run --seed {seed} {flags}"), &[]);
    let bouts = run["bouts"].as_array().unwrap();
    bouts.iter().for_each(check_sound);
    assert_eq!(
        (&run["version"], &run["seed"], &run["outcome"]),
        (&1.into(), &seed.into(), &bouts[bouts.len() - 1]["outcome"])
    );
    assert_eq!(run["cards"].as_array().unwrap().len(), bouts.len() - 1);
    run
}

#[test]
fn a_run_visits_every_ground_ends_with_the_champion_and_repeats_exactly() {
    let flags = "--difficulty easy --enemies 3";
    let first = run(1, flags);
    let bouts = first["bouts"].as_array().unwrap();
    let champions = |bout: &Value| {
        bout["minds"].as_array().unwrap().iter().filter(|mind| mind["kind"] == "champion").count()
    };
    assert_eq!(bouts.iter().map(champions).collect::<Vec<_>>(), [0, 0, 0, 0, 1]);
    assert_eq!(bouts.iter().map(|bout| bout["ground"].as_str()).collect::<BTreeSet<_>>().len(), 3);
    assert_eq!(first, run(1, flags));
}

#[test]
fn the_enemies_learn_the_block_that_hurt_most() {
    let run = run(1, "--player attack --difficulty easy");
    let most = |list: &Value| {
        list.as_object()
            .unwrap()
            .iter()
            .max_by(|(_, a), (_, b)| a.as_f64().unwrap().total_cmp(&b.as_f64().unwrap()))
            .unwrap()
            .0
            .clone()
    };
    assert_eq!(run["bouts"][0]["learned"], serde_json::json!({}));
    assert_eq!(most(&run["bouts"][0]["harm"]), most(&run["bouts"][1]["learned"]));
}

#[test]
fn every_card_changes_the_course_of_a_bout() {
    let course = |flags: &str| {
        let bout = report(&format!("--scene arena --seed 2 --enemies 5 {flags}"), &[]);
        check_sound(&bout);
        ["seconds", "health", "recollapses"].map(|field| bout[field].clone())
    };
    let plain = course("");
    for card in CARDS {
        assert_ne!(course(&format!("--card {card}")), plain, "{card}");
    }
}

#[test]
fn a_card_that_promises_tiles_brings_them() {
    for (ground, card, tile) in [
        ("town", "flood", "fountain"),
        ("colosseum", "flood", "shore"),
        ("colosseum", "high-places", "ledge"),
        ("colosseum", "barricades", "crates"),
    ] {
        let count = |card: &str| {
            let flags = format!("--scene arena --seed 1 --enemies 1 --ground {ground} {card}");
            report(&flags, &[])["tiles"][tile].as_u64().unwrap()
        };
        assert!(count(&format!("--card {card}")) > count(""), "{card} in the {ground}");
    }
}

#[test]
#[ignore = "takes half a minute"]
fn holding_attack_alone_wins_no_run() {
    assert!(
        for_seeds(12, |seed| run(seed, "--player attack"))
            .iter()
            .all(|run| run["outcome"] == "lost")
    );
}
