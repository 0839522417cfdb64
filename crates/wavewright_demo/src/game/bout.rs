//! A bout, from the collapse to its outcome.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use serde::{Deserialize, Serialize};

use super::choices::Choices;
use super::fighter::{Fighter, Kind};
use super::game_assets::GameAssets;
use super::ground::changes::{Changes, SECONDS_BETWEEN_SHIFTS};
use super::ground::{Ground, plan};
use super::muster::{self, Recruit};
use super::player::PlayerSighting;
use super::run::adaptation::HarmByBlock;
use super::senses::Senses;
use super::{Cue, CueKind, Notice, Step};
use crate::screen::Screen;

/// After this long without a blow, the nearest enemy learns where the player is.
const SECONDS_OF_QUIET: f32 = 40.0;

/// A delve's floor has one too.
#[derive(Resource, Default)]
pub struct Bout {
    /// Whether it is won when the last enemy falls.
    pub is_to_the_last: bool,
    pub outcome: Option<Outcome>,
    /// Since the fight began, since it ended, and since the last blow.
    pub seconds: f32,
    pub seconds_over: f32,
    pub seconds_quiet: f32,
    /// Made before any work on other threads, so that their order is the same in every run.
    pub recruits: Vec<Entity>,
    pub feats: Feats,
    pub harm: HarmByBlock,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Feats {
    pub kills: u32,
    pub ambushes: u32,
    pub parries: u32,
    pub dodges: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Won,
    Lost,
    /// A headless bout was stopped.
    Timeout,
}

impl Bout {
    pub fn enemies_left(&self) -> usize {
        self.recruits.len().saturating_sub(self.feats.kills as usize)
    }
}

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Bout), lay_out)
        .add_systems(OnExit(Screen::Bout), |mut commands: Commands| {
            commands.remove_resource::<Bout>();
            commands.remove_resource::<muster::Patrols>();
            commands.insert_resource(super::run::cards::Rules::default());
        })
        .add_observer(muster::begin.run_if(in_state(Screen::Bout)))
        .add_systems(
            Update,
            (judge, break_silence, muster::reinforce)
                .chain()
                .in_set(Step::Umpire)
                .run_if(in_state(Screen::Bout)),
        );
}

fn lay_out(
    game_assets: Res<GameAssets>,
    choices: Res<Choices>,
    levels: Res<Assets<LevelAsset>>,
    mut commands: Commands,
) {
    let (level, scoped) = (levels.reserve_handle(), || DespawnOnExit(Screen::Bout));
    let recruits = choices
        .ranks()
        .into_iter()
        .map(|kind| commands.spawn((Recruit(kind), scoped())).id())
        .collect();
    commands.insert_resource(Bout { recruits, is_to_the_last: true, ..default() });
    commands.insert_resource(choices.rules());
    commands.insert_resource(Changes::new(choices.seed, SECONDS_BETWEEN_SHIFTS));
    let generator = plan::generator(&game_assets, &choices).with_level(level.clone());
    let ground = Ground::new(choices.ground, choices.ground.plan().camp);
    commands.spawn((ground, generator, TileScene::default(), Budget::Background, scoped()));
    let options = PathOptions::default().with_encircle(true).with_clear_boundary(true);
    let routes = PathGenerator::new(game_assets.sketch.clone(), level)
        .with_options(options)
        .with_seed(choices.seed);
    commands.spawn((routes, Budget::Background, scoped()));
}

fn judge(
    mut bout: ResMut<Bout>,
    fighters: Query<&Fighter>,
    time: Res<Time>,
    mut cues: MessageWriter<Cue>,
) {
    let Some(player) = fighters.iter().find(|fighter| fighter.kind == Kind::Player) else { return };
    if bout.outcome.is_some() {
        bout.seconds_over += time.delta_secs();
        return;
    }
    bout.seconds += time.delta_secs();
    bout.seconds_quiet += time.delta_secs();
    if !player.is_alive() || bout.enemies_left() == 0 {
        let outcome = if player.is_alive() { Outcome::Won } else { Outcome::Lost };
        debug!("the bout is over: {outcome:?}");
        bout.outcome = Some(outcome);
        cues.write(Cue { kind: CueKind::Cheer, at: Vec3::ZERO });
    }
}

/// So that a bout cannot peter out in hiding, or in a search for the last enemy.
fn break_silence(
    mut bout: ResMut<Bout>,
    mut enemies: Query<(&mut Senses, &Transform)>,
    sighting: Res<PlayerSighting>,
    mut notices: MessageWriter<Notice>,
) {
    if bout.seconds_quiet < SECONDS_OF_QUIET || bout.outcome.is_some() {
        return;
    }
    let at = sighting.place.translation;
    let gap = |place: &Transform| place.translation.distance(at);
    if let Some((mut senses, _)) =
        enemies.iter_mut().min_by(|(_, a), (_, b)| gap(a).total_cmp(&gap(b)))
    {
        senses.learn_of(at);
        senses.is_on_the_trail = true;
        notices.write(Notice::GivenAway);
    }
    bout.seconds_quiet = SECONDS_OF_QUIET / 2.0;
}
