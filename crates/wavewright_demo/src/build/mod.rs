//! A harbour town that the player clicks out of the sea.

mod blocks;
mod export;
mod folk;
mod panel;
mod pointer;
mod sample;
mod save;
mod scenery;
mod sharing;
#[cfg(has_sound)]
mod sound;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy_wavewright::corners::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::tiles::Tileset;

use crate::game::choices::Choices;
use crate::link::{Link, SharedTown};
use crate::orbit::{Orbit, Pose};
use crate::screen::Screen;
use crate::{Arguments, built_in};

const CELLS: u32 = 1500;
const LAYERS: u32 = 14;
const MOST_UNDONE: usize = 200;
const FIRST_VIEW: Pose =
    Pose { focus: Vec3::new(2.0, 2.5, 0.0), yaw: 0.25, pitch: 0.45, distance: 66.0 };

/// The visit, on the town's entity.
#[derive(Component, Default)]
struct Town {
    /// A place among the [`blocks::PAINTS`].
    paint: usize,
    tool: Tool,
    earlier: Vec<CornerMap>,
    undone: Vec<CornerMap>,
    message: Option<Message>,
}

/// What a tap does, since a finger has no right button and no Shift.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Tool {
    #[default]
    Build,
    Paint,
    Remove,
}

enum Message {
    News(String),
    Trouble(String),
}

/// The kit is read when it is first needed, away from the frame.
#[derive(Resource)]
enum Kit {
    Reading(Task<Result<Tileset, InputError>>),
    Read(Handle<TilesetAsset>),
}

/// A screenshot of an empty sea would show nothing.
#[derive(Resource)]
struct StartsWithSample;

/// The town of the link that the program was opened with, unless that was changed and saved.
#[derive(Resource)]
struct Linked(SharedTown);

pub fn plugin(app: &mut App) {
    app.add_plugins((
        export::plugin,
        folk::plugin,
        panel::plugin,
        pointer::plugin,
        save::plugin,
        scenery::plugin,
        #[cfg(has_sound)]
        sound::plugin,
    ))
    .add_systems(OnEnter(Screen::Build), enter)
    .add_systems(
        Update,
        begin.run_if(in_state(Screen::Build).and_then(not(any_with_component::<Town>))),
    )
    .add_systems(OnExit(Screen::Build), leave.after(save::save_now))
    .add_observer(arrive);
}

pub fn prepare(app: &mut App, arguments: &Arguments) {
    app.insert_resource(save::SaveFile::new(arguments));
    if let Some(Link::Town(town)) = &arguments.link {
        app.insert_resource(Linked(town.clone()));
    } else if arguments.screenshot.is_some() {
        app.insert_resource(StartsWithSample);
    }
}

impl Town {
    /// Makes a change that can be undone. Nothing is changed if it fails.
    fn edit(
        &mut self,
        corners: &mut CornerMap,
        change: impl FnOnce(&mut CornerMap) -> Result<(), InputError>,
    ) {
        let before = corners.clone();
        if let Err(error) = change(corners) {
            (*corners, self.message) = (before, Some(Message::Trouble(error.to_string())));
            return;
        }
        self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDONE - 1));
        self.earlier.push(before);
        (self.undone, self.message) = (Vec::new(), None);
    }

    fn undo(&mut self, corners: &mut CornerMap) {
        self.undone.extend(self.earlier.pop().map(|earlier| std::mem::replace(corners, earlier)));
    }

    fn redo(&mut self, corners: &mut CornerMap) {
        self.earlier.extend(self.undone.pop().map(|later| std::mem::replace(corners, later)));
    }
}

fn read_kit() -> Result<Tileset, InputError> {
    built_in::load("kits/harbour/tileset.ron", |bytes, file| {
        Tileset::decode(bytes, file, built_in::read)
    })
}

fn empty_sea(kit: Handle<TilesetAsset>, seed: u64) -> Result<CornerGenerator, InputError> {
    let generator = CornerGenerator::new(kit, Surface::irregular(CELLS, seed)?, LAYERS);
    Ok(generator.with_seed(seed).with_ground(Fill::material(blocks::SEA)))
}

fn enter(kit: Option<Res<Kit>>, camera: Single<Entity, With<Camera3d>>, mut commands: Commands) {
    if kit.is_none() {
        commands
            .insert_resource(Kit::Reading(AsyncComputeTaskPool::get().spawn(async { read_kit() })));
    }
    commands.entity(*camera).insert(Orbit::new(FIRST_VIEW));
}

fn begin(
    (mut kit, mut tilesets): (ResMut<Kit>, ResMut<Assets<TilesetAsset>>),
    (choices, file, linked): (Res<Choices>, Res<save::SaveFile>, Option<Res<Linked>>),
    mut commands: Commands,
) -> Result {
    match &mut *kit {
        Kit::Reading(task) => {
            if let Some(read) = check_ready(task) {
                *kit = Kit::Read(tilesets.add(TilesetAsset(read?)));
            }
        }
        Kit::Read(handle) => {
            let (saved, message) = file
                .load()
                .map_or_else(|why| (None, Some(Message::Trouble(why))), |own| (own, None));
            if saved.is_some() {
                commands.remove_resource::<Linked>();
            }
            let seed = linked.map_or(choices.seed, |linked| linked.0.seed);
            let generator = empty_sea(handle.clone(), seed)?.with_saved(saved);
            commands.spawn((Town { message, ..default() }, generator, CornerScene::default()));
        }
    }
    Ok(())
}

fn arrive(
    _: On<Add, Corners>,
    (town, mut orbit): (Single<(&mut Town, &mut Corners)>, Single<&mut Orbit>),
    (choices, starts_with_sample): (Res<Choices>, Option<Res<StartsWithSample>>),
    linked: Option<Res<Linked>>,
) -> Result {
    let (mut town, mut corners) = town.into_inner();
    if let Some(linked) = linked {
        town.edit(&mut corners, |corners| sharing::build(corners, &linked.0));
    }
    if starts_with_sample.is_some() {
        sample::build(&mut corners, choices.seed)?;
    }
    **orbit = Orbit::new(view_of(&corners));
    Ok(())
}

/// From where all of a town is seen.
fn view_of(town: &CornerMap) -> Pose {
    let places = blocks::all(town).filter_map(|own| town.position(own)).map(Vec3::from);
    let Some([low, high]) =
        places.map(|own| [own; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    else {
        return FIRST_VIEW;
    };
    let distance = FIRST_VIEW.distance.max(1.5 * low.distance(high));
    Pose { focus: low.midpoint(high).with_y(FIRST_VIEW.focus.y), distance, ..FIRST_VIEW }
}

fn leave(
    towns: Query<Entity, With<Town>>,
    camera: Single<Entity, With<Camera3d>>,
    mut commands: Commands,
) {
    towns.iter().for_each(|town| commands.entity(town).despawn());
    commands.entity(*camera).remove::<DistanceFog>();
}
