use std::collections::HashSet;
use std::sync::LazyLock;

use wavewright::behaviours::{
    BehaviourModel, BlockSet, Mind, Node, Tree, Value, trees_to_json, trees_to_svg,
};
use wavewright::{Collapse, Error, FailureKind, InputError, Place, Settings};

use crate::support::asset;

fn arena() -> BlockSet {
    BlockSet::load(asset("behaviours/arena.ron")).unwrap()
}

/// The blocks start on line 3.
fn blocks(blocks: &str) -> Result<BlockSet, InputError> {
    let text = format!(
        "(version: 1, kinds: [\"npc\"], facts: {{\"angry\": Flag, \"gap\": Number}}, slack: \
         {{\"gap\": 1}},\nroot: \"Idle\", blocks: {{\n{blocks}}})"
    );
    BlockSet::decode(text.as_bytes(), "set.ron")
}

/// Every mix of the arena's facts that `conditions` can tell apart.
fn situations(conditions: &str) -> impl Iterator<Item = impl Fn(&str) -> Value> {
    const NUMBERS: [&str; 3] = ["health", "allies", "arrows"];
    static FACTS: LazyLock<Vec<String>> =
        LazyLock::new(|| arena().facts().map(|(name, _)| name.to_owned()).collect());
    let facts: Vec<&str> = FACTS
        .iter()
        .map(String::as_str)
        .filter(|&name| name != "distance" && conditions.contains(name))
        .collect();
    (0..1 << facts.len()).flat_map(move |bits: u32| {
        [1.0, 2.2, 2.8, 4.0, 4.8, 9.0, 13.5, 20.0, 40.0].map(|distance: f32| {
            let facts = facts.clone();
            move |name: &str| match facts
                .iter()
                .position(|fact| *fact == name)
                .map(|place| bits >> place & 1)
            {
                None => distance.into(),
                Some(bit) if NUMBERS.contains(&name) => (bit as f32).into(),
                Some(bit) => (bit == 1).into(),
            }
        })
    })
}

/// Judged by trying every situation, and by the arena's rules as they are written here.
fn assert_sound(tree: &Tree, set: &BlockSet) {
    for node in tree.nodes() {
        let (block, children): (_, Vec<Node>) = (node.block(), node.children().collect());
        assert!(
            set.is_enabled(block.name()) && block.suits(tree.kind()) && children.len() <= 2,
            "{tree}"
        );
        let mut outcomes = HashSet::new();
        let conditions: String =
            children.iter().chain([&node]).map(|own| own.block().condition().to_string()).collect();
        for facts in situations(&conditions) {
            let holds = |node: Node| node.block().condition().holds(&facts);
            let child = children.iter().position(|&child| holds(child));
            outcomes.extend(
                (holds(node) || (node.parent().is_none() && child.is_some())).then_some(child),
            );
        }
        assert_eq!(outcomes.len(), 1 + children.len(), "{node} in {tree}");
        let steps = |child: &Node| [child.at().x - node.at().x, child.at().y - node.at().y];
        let ways: Vec<_> = children.iter().map(steps).collect();
        assert!(ways.iter().all(|way| [[1, 0], [0, 1]].contains(way)));
        assert!(
            (block.name() != "Patrol" || ways.contains(&[0, 1]))
                && (block.name() != "Get close" || ways.contains(&[1, 0]))
        );
    }
    let needed =
        set.blocks().iter().filter(|block| block.is_required() && block.suits(tree.kind()));
    assert!(
        needed.into_iter().all(|block| tree.nodes().any(|node| node.block() == block)),
        "{tree}"
    );
}

#[test]
fn any_selection_gives_sound_trees_or_its_reason() {
    let all = arena();
    // A step that is prime visits selections of every sort.
    for selection in (0..1_u32 << all.blocks().len()).rev().step_by(37) {
        let mut set = all.clone();
        for (place, block) in all.blocks().iter().enumerate() {
            set.set_enabled(block.name(), selection >> place & 1 == 1).unwrap();
        }
        for (kind, weapon) in [("swordsman", "Attack"), ("archer", "Shoot"), ("brute", "Attack")] {
            match (
                BehaviourModel::new(&set, kind),
                ["Patrol", weapon].into_iter().find(|block| !set.is_enabled(block)),
            ) {
                (Ok(model), None) => (0..3).for_each(|seed| assert_sound(&model.tree(seed), &set)),
                (Err(error), Some(block)) => assert!(
                    error
                        .to_string()
                        .contains(&format!("\"{block}\" is required, but is switched off")),
                    "{error}"
                ),
                (outcome, lacking) => {
                    panic!("{selection:b}, {kind}: {outcome:?} without {lacking:?}")
                }
            }
        }
    }
}

#[test]
fn a_thousand_seeds_give_many_trees_and_each_the_same_in_steps() {
    let set = arena();
    for kind in set.kinds() {
        let model = BehaviourModel::new(&set, kind).unwrap();
        let trees: HashSet<String> = (0..1000).map(|seed| model.tree(seed).to_string()).collect();
        assert!(trees.len() >= 30, "{kind}: {}", trees.len());
        for seed in 0..30 {
            let mut run = model.start(Settings::seeded(seed)).unwrap();
            for _ in 0..5 {
                run.step();
                run.advance(3);
            }
            assert_eq!(trees_to_json(&[run.finish().unwrap()]), trees_to_json(&[model.tree(seed)]));
            assert_sound(&model.tree(seed), &set);
        }
    }
}

#[test]
fn blocks_keep_to_their_most_and_exclude_each_other() {
    let link = |name: &str, limit: f32, more: &str| {
        format!(
            r#""{name}": (action: "a", when: Below("gap", {limit}), left: ["x"], top: ["x"], right: "x?", bottom: "x?", {more})"#
        )
    };
    let text = |more: &str| {
        let angry = format!(
            r#""Rage": (action: "a", when: Is("angry"), left: ["x"], top: ["x"], right: "x?", bottom: "x?", {more})"#
        );
        format!(
            r#""Idle": (action: "a", right: "x?", bottom: "x?"), {angry}, {}, {}"#,
            link("Near", 5.0, ""),
            link("Nearer", 2.0, "required: true")
        )
    };
    let counts = |set: &BlockSet| -> HashSet<[usize; 2]> {
        let model = BehaviourModel::new(set, "npc").unwrap();
        (0..300)
            .map(|seed| model.tree(seed))
            .map(|tree| {
                ["Rage", "Near"]
                    .map(|name| tree.nodes().filter(|node| node.block().name() == name).count())
            })
            .collect()
    };
    let mut free = blocks(&text("")).unwrap();
    assert!(counts(&free).iter().any(|&[rage, near]| rage > 1 && near > 0));
    let limited = counts(&blocks(&text(r#"most: 1, excludes: ["Near"]"#)).unwrap());
    assert!(
        limited.contains(&[1, 0])
            && limited.contains(&[0, 1])
            && limited.iter().all(|&[rage, near]| rage <= 1 && rage * near == 0)
    );
    free.set_most("Rage", 1.try_into().ok()).unwrap();
    free.exclude("Near", "Rage").unwrap();
    assert_eq!(counts(&free), limited);

    let refusal = BehaviourModel::new(
        &blocks(&text(r#"required: true, excludes: ["Nearer"]"#)).unwrap(),
        "npc",
    )
    .unwrap_err();
    assert!(
        refusal.to_string().contains("\"Rage\" and \"Nearer\", which exclude each other"),
        "{refusal}"
    );
}

#[test]
fn a_block_that_branches_leaves_an_exit_shut_only_if_nothing_can_follow() {
    let mut set = blocks(r#""Idle": (action: "a", right: "x?", branches: true), "Rage": (action: "a", when: Is("angry"), left: ["x"])"#).unwrap();
    for expected in ["Idle(Rage)", "Idle"] {
        let model = BehaviourModel::new(&set, "npc").unwrap();
        assert!((0..20).all(|seed| model.tree(seed).to_string() == expected));
        set.set_enabled("Rage", false).unwrap();
    }
}

#[test]
fn a_tree_that_cannot_be_is_refused_with_the_reason() {
    let refusal = |text: &str, off: &[&str]| {
        let mut set = blocks(text).unwrap();
        off.iter().for_each(|block| set.set_enabled(block, false).unwrap());
        let Err(Error::Unsolved(refusal)) = BehaviourModel::new(&set, "npc") else {
            panic!("{text}")
        };
        assert_eq!(refusal.kind, FailureKind::Impossible);
        refusal.explanation
    };
    let chain = r#""Idle": (action: "a", right: "x?"), "Chase": (action: "a", when: Is("angry"), left: ["x"], right: "y?"),
        "Hit": (action: "a", when: Below("gap", 1), left: ["y"], required: true)"#;
    assert!(refusal(chain, &["Chase"]).contains("\"Hit\" cannot be reached"));
    assert!(
        refusal(&chain.replace("Below(\"gap\", 1)", "Not(Is(\"angry\"))"), &[])
            .contains("\"Hit\" cannot be reached")
    );
    assert!(
        refusal(&chain.replace("x?", "x").replace("true", "false"), &["Chase"])
            .contains("the right exit of \"Idle\" would dangle")
    );
    // Whenever the lower child could run, the right one takes its turn.
    let shadowed = r#""Idle": (action: "a", right: "x", bottom: "y"), "Near": (action: "a", when: Below("gap", 5), left: ["x"]),
        "Nearer": (action: "a", when: Below("gap", 2), top: ["y"])"#;
    assert!(refusal(shadowed, &[]).contains("every branch can run"));
}

#[test]
fn a_mind_descends_climbs_back_and_does_not_flicker() {
    let set = blocks(
        r#""Idle": (action: "a", right: "x"), "Chase": (action: "a", when: Is("angry"), left: ["x"], right: "y", hold: 1),
        "Hit": (action: "a", when: Below("gap", 2), left: ["y"], hold: 0)"#,
    );
    let mut mind = Mind::new(BehaviourModel::new(&set.unwrap(), "npc").unwrap().tree(0));
    let mut after = |seconds, angry: bool, gap: f32| {
        let is_new =
            mind.update(seconds, |fact| if fact == "gap" { gap.into() } else { angry.into() });
        format!("{}{}", mind.block().name(), if is_new { "!" } else { "" })
    };
    let story = [
        after(0.1, false, 1.0),
        after(0.5, true, 1.0),
        after(0.1, true, 2.9),
        after(0.1, true, 3.1),
        after(0.5, true, 1.9),
        after(0.6, true, 2.1),
        after(0.1, true, 1.9),
        after(0.1, false, 9.0),
    ];
    assert_eq!(story, ["Idle!", "Hit!", "Hit", "Chase!", "Chase", "Chase", "Hit!", "Idle!"]);
}

#[test]
fn each_fault_is_named_with_its_line() {
    for (fields, cause) in [
        ("when: Is(\"angyr\")", "did you mean \"angry\"?"),
        ("when: Is(\"gap\")", "\"gap\" is a number, but is used as a flag"),
        (
            "when: All([Below(\"gap\", 1), Above(\"gap\", 1)])",
            "gap < 1 and gap > 1, can never hold",
        ),
        ("when: Below(\"gap\", NaN)", "limits must be numbers"),
        ("kinds: [\"npv\"]", "did you mean \"npc\"?"),
        ("weight: -1", "from 0 up"),
        ("most: 0", "must be 1 or more"),
        ("excludes: [\"Idel\"]", "did you mean \"Idle\"?"),
        ("excludes: [\"Idle\"]", "excludes itself"),
        ("hold: inf", "from 0 to 3600"),
        ("right: \"x\"", "its right exit dangles"),
        ("top: [\"x\"]", "there is no bottom exit \"x\""),
        ("requierd: true", "did you mean \"required\"?"),
    ] {
        let error = blocks(&format!("\"Idle\": (action: \"a\",\n{fields}\n)")).unwrap_err();
        assert!(error.cause().contains(cause) && error.place() == Some(Place::Line(4)), "{error}");
    }
}

#[test]
fn names_stay_text_in_the_svg() {
    let set = blocks(r#""Idle": (action: "a", right: "x"), "<b>&": (action: "a", when: Below("gap", 1), left: ["x"])"#).unwrap();
    let svg = trees_to_svg(&[BehaviourModel::new(&set, "npc").unwrap().tree(0)]);
    assert!(svg.contains(">&lt;b&gt;&amp;</text>") && svg.contains("<title>gap &lt; 1</title>"));
}

#[test]
fn the_guides_block_set_gives_trees() {
    let guide = std::fs::read_to_string(asset("../docs/behaviours.md")).unwrap();
    let text = guide.split("```").nth(1).unwrap().trim_start_matches("ron");
    let model = BehaviourModel::new(&BlockSet::decode(text.as_bytes(), "cat.ron").unwrap(), "cat");
    assert!(model.unwrap().tree(1).to_string().contains("Eat"));
}
