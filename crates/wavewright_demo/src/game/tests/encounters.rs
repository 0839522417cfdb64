//! One fixed encounter, into which enemies of different names are put.

use super::*;
use crate::game::character::Character;
use crate::game::enemy::{Enemy, enemy};
use crate::game::game_assets::GameAssets;
use crate::game::ground::places::HIGH;
use crate::game::ground::spots::{Purpose, Spots};
use crate::game::muster::Recruit;

const SECONDS: u32 = 6;
const DISTANCE: f32 = 11.0;

#[derive(Debug)]
struct Conduct {
    /// Until it is within a sword's reach.
    seconds_to_arrive: f32,
    /// Its furthest from the line between where it began and the player.
    aside: f32,
    highest: f32,
    nearest_to_ally: f32,
    has_feinted: bool,
}

/// A place with a clear run to the east, and a ledge near the end of that.
fn open_place(game: &Game) -> Option<Vec3> {
    let world = game.app.world();
    let (navigation, open) = (world.resource::<Navigation>(), &world.resource::<Places>().open);
    let is_lawn = |at: Vec3| {
        world
            .resource::<Places>()
            .within(navigation, at, 0.05)
            .is_some_and(|spot| spot.y.abs() < 0.05)
    };
    let is_clear_run = |at: Vec3| {
        (0..=2 * (DISTANCE as u8 + 6)).all(|step| is_lawn(at + Vec3::X * f32::from(step) / 2.0))
    };
    let is_by_a_ledge = |at: Vec3| {
        world.resource::<Spots>().all(Purpose::Height).any(|high| {
            let way =
                navigation.path(at + Vec3::X * DISTANCE, high).ok().and_then(WorldRoute::open);
            (7.0..17.0).contains(&high.distance(at)) && way.is_some_and(|way| way.length() < 12.0)
        })
    };
    open.iter().copied().find(|&at| is_clear_run(at) && is_by_a_ledge(at))
}

/// A mind with no other block than those that all have.
fn plain_but_for(game: &Game, kind: Kind, block: &str) -> Behaviour {
    let minds = &game.app.world().resource::<GameAssets>().own_minds;
    let others = minds
        .set
        .blocks()
        .iter()
        .map(|own| own.name())
        .filter(|&own| !["Patrol", "Get close", "Attack", "Shoot", block].contains(&own));
    Behaviour::new(minds.handle.clone(), kind.name()).without(others)
}

/// Tries one seed after another, until the character is as wanted.
fn give_mind(
    game: &mut Game,
    npc: Entity,
    behaviour: &Behaviour,
    is_wanted: impl Fn(&Character) -> bool,
) {
    for seed in 0..50 {
        let mut entity = game.app.world_mut().entity_mut(npc);
        entity.remove::<Behaviour>().insert(behaviour.clone().with_seed(seed));
        headless::step(&mut game.app);
        if is_wanted(&game.get::<Character>(npc)) {
            break;
        }
    }
    assert!(is_wanted(&game.get::<Character>(npc)));
}

/// The player stands in the open. An enemy with `noun` in its name has seen them, and an archer behind it has too, or has not.
fn conduct(kind: Kind, block: &str, noun: &str, is_ally_alerted: bool) -> Conduct {
    let mut games = (0..10).map(|seed| Game::on(GroundKind::Colosseum, seed));
    let (at, mut game) = games.find_map(|game| Some((open_place(&game)?, game))).unwrap();
    let behaviour = plain_but_for(&game, kind, block);

    game.put_player(at, Vec3::X);
    let place = |distance: f32| Transform::from_translation(at + Vec3::X * distance);
    let ally = enemy(
        Kind::Archer,
        place(DISTANCE + 6.0).looking_to(Vec3::X, Vec3::Y),
        None,
        1,
        &default(),
    );
    game.app.world_mut().entity_mut(game.enemy).insert(ally);
    // No shout reaches the ally.
    game.app.world_mut().resource_mut::<crate::game::run::cards::Rules>().earshot = 2.0;
    let subject = game
        .app
        .world_mut()
        .spawn((
            Recruit(kind),
            enemy(kind, place(DISTANCE).looking_to(Vec3::NEG_X, Vec3::Y), None, 1, &default()),
        ))
        .id();
    give_mind(&mut game, subject, &behaviour, |own| own.name.ends_with(noun));
    game.get::<Senses>(subject).learn_of(at);

    let mut conduct = Conduct {
        seconds_to_arrive: f32::INFINITY,
        aside: 0.0,
        highest: 0.0,
        nearest_to_ally: f32::INFINITY,
        has_feinted: false,
    };
    for frame in 0..SECONDS * 30 {
        if is_ally_alerted {
            game.get::<Senses>(game.enemy).learn_of(at);
        }
        headless::step(&mut game.app);
        let [own, ally] =
            [subject, game.enemy].map(|entity| game.get::<Transform>(entity).translation);
        if game.get::<Senses>(subject).is_in_reach {
            conduct.seconds_to_arrive = conduct.seconds_to_arrive.min(frame as f32 / 30.0);
        }
        conduct.aside = conduct.aside.max((own.z - at.z).abs());
        conduct.highest = conduct.highest.max(own.y);
        conduct.nearest_to_ally = conduct.nearest_to_ally.min(own.distance(ally));
        conduct.has_feinted |= game.get::<Fighter>(subject).stance == Stance::Feint;
    }
    println!("{noun}: {conduct:.1?}");
    conduct
}

#[test]
fn each_name_goes_its_own_way() {
    let plain = conduct(Kind::Swordsman, "", "swordsman", true);
    assert!(
        plain.aside < 0.5
            && plain.nearest_to_ally > 5.5
            && !plain.has_feinted
            && plain.seconds_to_arrive < 3.0
    );
    assert!(
        conduct(Kind::Swordsman, "Charge", "charger", true).seconds_to_arrive
            < 0.8 * plain.seconds_to_arrive
    );
    assert!(conduct(Kind::Swordsman, "Flank", "flanker", true).aside > 2.0);
    assert!(conduct(Kind::Swordsman, "Feint", "trickster", true).has_feinted);
    let guardian = conduct(Kind::Swordsman, "Guard an archer", "guardian", true);
    assert!(guardian.nearest_to_ally < 4.5 && guardian.seconds_to_arrive.is_infinite());
    assert!(conduct(Kind::Swordsman, "Raise the alarm", "crier", false).nearest_to_ally < 2.5);
    assert!(conduct(Kind::Archer, "", "archer", true).highest < 0.1);
    assert!(conduct(Kind::Archer, "Take the high ground", "marksman", true).highest > HIGH);
}

#[test]
fn a_searcher_whose_goal_is_built_over_picks_another() {
    let mut game = Game::on(GroundKind::Mine, 1);
    let (behaviour, searcher) = (plain_but_for(&game, Kind::Swordsman, "Search"), game.enemy);
    give_mind(&mut game, searcher, &behaviour, |own| {
        own.blocks.iter().any(|block| block == "Search")
    });
    let at = game.get::<Transform>(searcher).translation;
    game.get::<Senses>(searcher).learn_of(at);
    game.get::<Enemy>(searcher).is_searching = true;
    game.run(0.5);
    let out_of_reach = AgentGoal::Destination(at + Vec3::Y * 50.0);
    *game.get::<AgentGoal>(searcher) = out_of_reach.clone();
    game.run(1.0);
    assert_eq!(game.app.world().get::<Thinking>(searcher).unwrap().block().name(), "Search");
    assert_ne!(*game.get::<AgentGoal>(searcher), out_of_reach);
}
