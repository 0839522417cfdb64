use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use crate::support::Game;

#[derive(Component, Default)]
struct Cat {
    hunger: f32,
    meals: u32,
}

fn cats() -> Game {
    let mut game = Game::with(|app| {
        app.add_fact("hunger", |In(npc): In<Entity>, cats: Query<&Cat>| {
            cats.get(npc).unwrap().hunger
        })
        .add_fact("energy", |_: In<Entity>| 1.0);
    });
    game.add_action("prowl", |In(acting): In<Acting>, mut cats: Query<&mut Cat>| {
        cats.get_mut(acting.npc).unwrap().hunger += 0.02
    });
    game.add_action("eat", |In(acting): In<Acting>, mut cats: Query<&mut Cat>| {
        let mut cat = cats.get_mut(acting.npc).unwrap();
        cat.hunger -= 0.02;
        cat.meals += u32::from(acting.is_first);
    });
    game.listen::<BehaviourFailed>();
    game.listen::<BlockBegun>();
    game
}

#[test]
fn a_games_own_facts_and_actions_run_a_tree() {
    let mut game = cats();
    let cat = game.spawn((
        Cat::default(),
        Behaviour::new(game.load("behaviours/cat.ron"), "cat").with_seed(1).without(["Nap"]),
    ));
    game.until(|game| game.has::<Thinking>(cat));
    game.frames(110);
    let blocks: Vec<&str> =
        game.heard::<BlockBegun>().iter().map(|begun| begun.block.as_str()).collect();
    assert_eq!((blocks, game.get::<Cat>(cat).meals), (vec!["Prowl", "Eat", "Prowl", "Eat"], 2));

    game.world_mut().entity_mut(cat).remove::<Behaviour>();
    let hunger = game.get::<Cat>(cat).hunger;
    game.frames(3);
    assert!(game.get::<Cat>(cat).hunger == hunger && game.heard::<BehaviourFailed>().is_empty());
}

#[test]
fn what_is_missing_is_told_once_and_can_be_put_right() {
    let mut game = cats();
    let cat = game.spawn((
        Cat::default(),
        Behaviour::new(game.load("behaviours/cat.ron"), "cat").with_seed(1),
    ));
    let complaint = |game: &mut Game, count: usize| {
        game.until(|game| game.heard::<BehaviourFailed>().len() >= count);
        game.frames(3);
        assert_eq!(game.heard::<BehaviourFailed>().len(), count);
        game.heard::<BehaviourFailed>()[count - 1].error.to_string()
    };
    assert!(
        complaint(&mut game, 1).contains("block \"Nap\": in the game, there is no action \"nap\"")
    );
    game.edit::<Behaviour>(cat).switched_off = ["Eat".to_owned()].into();
    assert!(complaint(&mut game, 2).contains("\"Eat\" is required"));
    game.edit::<Behaviour>(cat).set_enabled("Eat", true);
    game.edit::<Behaviour>(cat).set_enabled("Nap", false);
    game.until(|game| game.has::<Thinking>(cat));
    game.add_fact("hunger", |_: In<Entity>| true);
    game.edit::<Behaviour>(cat).settings.seed = 2;
    assert!(complaint(&mut game, 3).contains("\"hunger\" is a flag, and not a number"));
    game.edit::<Behaviour>(cat).set_weight("Eat", -1.0);
    assert!(complaint(&mut game, 4).contains("weight"));
}

#[test]
fn an_action_may_despawn_its_npc() {
    let mut game = cats();
    game.add_action("nap", |_: In<Acting>| {});
    game.add_action("eat", |In(acting): In<Acting>, mut commands: Commands| {
        commands.entity(acting.npc).despawn()
    });
    let cats = [1, 2].map(|seed| {
        game.spawn((
            Cat::default(),
            Behaviour::new(game.load("behaviours/cat.ron"), "cat").with_seed(seed),
        ))
    });
    game.until(|game| cats.iter().all(|&cat| !game.has::<Cat>(cat)));
    assert_eq!(game.heard::<BlockBegun>().len(), 4);
}

#[test]
fn a_crowd_gets_its_trees_over_several_frames() {
    let mut game = cats();
    let behaviour = Behaviour::new(game.load("behaviours/cat.ron"), "cat").without(["Nap"]);
    let cats: Vec<Entity> = (0..200)
        .map(|seed| game.spawn((Cat::default(), behaviour.clone().with_seed(seed))))
        .collect();
    let thinking = |game: &Game| cats.iter().filter(|&&cat| game.has::<Thinking>(cat)).count();
    game.until(|game| thinking(game) > 0);
    assert!(thinking(&game) < cats.len());
    game.within(1.0, |game| thinking(game) == cats.len());
}

fn cat_without_naps(game: &mut Game) -> Entity {
    let behaviour = Behaviour::new(game.load("behaviours/cat.ron"), "cat").without(["Nap"]);
    let cat = game.spawn((Cat::default(), behaviour));
    game.until(|game| game.has::<Thinking>(cat));
    cat
}

#[test]
fn an_npc_keeps_its_tree_while_a_new_set_loads_and_if_that_is_broken() {
    let mut game = cats();
    let cat = cat_without_naps(&mut game);
    game.edit::<Behaviour>(cat).blocks = game.load("behaviours/nowhere.ron");
    game.until(|game| {
        assert!(game.has::<Thinking>(cat));
        !game.heard::<BehaviourFailed>().is_empty()
    });
    let meals = game.get::<Cat>(cat).meals;
    game.within(6.0, |game| game.get::<Cat>(cat).meals > meals);
    assert_eq!(game.heard::<BehaviourFailed>().len(), 1);
}

#[test]
fn each_block_ends_before_the_next_begins_however_it_is_left() {
    #[derive(Resource, Default)]
    struct Log(String);
    let mut game = cats();
    game.init_resource::<Log>()
        .add_observer(|begun: On<BlockBegun>, mut log: ResMut<Log>| {
            log.0 += &format!("<{}", begun.block)
        })
        .add_observer(|ended: On<BlockEnded>, mut log: ResMut<Log>| {
            log.0 += &format!(" {}>", ended.block)
        });
    let cat = cat_without_naps(&mut game);
    game.within(3.0, |game| game.get::<Cat>(cat).meals == 1);
    game.edit::<Cat>(cat).hunger = 0.0;
    game.edit::<Behaviour>(cat).settings.seed = 1;
    game.frames(2);
    game.world_mut().despawn(cat);
    game.update();
    assert_eq!(game.world().resource::<Log>().0, "<Prowl Prowl><Eat Eat><Prowl Prowl>");
}

#[test]
fn thinking_changes_only_with_the_block() {
    #[derive(Resource, Default)]
    struct Changes(usize);
    let mut game = cats();
    game.init_resource::<Changes>().add_systems(
        Last,
        |changed: Query<(), Changed<Thinking>>, mut changes: ResMut<Changes>| {
            changes.0 += changed.count()
        },
    );
    let cat = cat_without_naps(&mut game);
    game.frames(2);
    game.insert_resource(Changes(0));
    game.frames(108);
    assert_eq!((game.world().resource::<Changes>().0, game.heard::<BlockBegun>().len()), (3, 4));
    assert!(game.get::<Thinking>(cat).seconds() > 0.0);
}

#[test]
fn a_fact_or_an_action_that_reads_messages_gets_them_for_every_npc() {
    #[derive(Message)]
    struct Bell;

    let mut game = cats();
    game.add_message::<Bell>()
        .add_fact("hunger", |_: In<Entity>, mut bells: MessageReader<Bell>| {
            bells.read().count() as f32
        })
        .add_action(
            "eat",
            |In(acting): In<Acting>, mut bells: MessageReader<Bell>, mut cats: Query<&mut Cat>| {
                cats.get_mut(acting.npc).unwrap().meals += bells.read().count() as u32;
            },
        );
    let blocks = game.load("behaviours/cat.ron");
    let cats = [(); 10].map(|()| {
        game.spawn((
            Cat::default(),
            Behaviour::new(blocks.clone(), "cat").with_seed(1).without(["Nap"]),
        ))
    });
    game.until(|game| cats.iter().all(|&cat| game.has::<Thinking>(cat)));
    game.frames(40);
    game.world_mut().write_message(Bell);
    game.frames(10);
    assert_eq!(cats.map(|cat| game.get::<Cat>(cat).meals), [1; 10]);
}
