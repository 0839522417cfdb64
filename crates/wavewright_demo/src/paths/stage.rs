//! The one entity that holds the generator and the level, kept in step with the player's choices.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use crate::PathInputs;
use crate::screen::Screen;

#[derive(Resource, Clone, Copy, PartialEq)]
pub struct Choices {
    /// Places on the [`PathInputs`].
    pub sketch: usize,
    pub level: usize,
    pub seed: u64,
    pub encircle: bool,
}

impl Choices {
    pub fn new(seed: u64) -> Self {
        Self { sketch: 0, level: 0, seed, encircle: true }
    }
}

#[derive(Resource)]
struct Handles {
    sketches: Vec<Handle<SketchAsset>>,
    levels: Vec<Handle<LevelAsset>>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Paths), spawn).add_systems(
        Update,
        follow_choices
            .before(WavewrightSystems::Start)
            .run_if(in_state(Screen::Paths))
            .run_if(resource_changed::<Choices>),
    );
}

fn spawn(
    path_inputs: Res<PathInputs>,
    mut choices: ResMut<Choices>,
    mut sketches: ResMut<Assets<SketchAsset>>,
    mut levels: ResMut<Assets<LevelAsset>>,
    mut commands: Commands,
) {
    let handles = Handles {
        sketches: path_inputs
            .sketches
            .iter()
            .map(|sketch| sketches.add(SketchAsset(sketch.item.clone())))
            .collect(),
        levels: path_inputs
            .levels
            .iter()
            .map(|level| levels.add(LevelAsset(level.item.clone())))
            .collect(),
    };
    let (sketch, level) = (&handles.sketches[0], &handles.levels[0]);
    commands.spawn((
        PathGenerator::new(sketch.clone(), level.clone()),
        LevelScene::new(level.clone()),
        Budget::Background,
        DespawnOnExit(Screen::Paths),
    ));
    commands.insert_resource(handles);
    choices.set_changed();
}

fn follow_choices(
    choices: Res<Choices>,
    path_inputs: Res<PathInputs>,
    handles: Res<Handles>,
    stage: Single<(&mut PathGenerator, &mut LevelScene)>,
) {
    let (mut generator, scene) = stage.into_inner();
    let level = &handles.levels[choices.level];
    let can_encircle = path_inputs.sketches[choices.sketch].item.has_stretch();
    let options = PathOptions::default()
        .with_encircle(choices.encircle && can_encircle)
        .with_clear_boundary(true);
    *generator = PathGenerator::new(handles.sketches[choices.sketch].clone(), level.clone())
        .with_options(options)
        .with_seed(choices.seed);
    scene.map_unchanged(|scene| &mut scene.level).set_if_neq(level.clone());
}
