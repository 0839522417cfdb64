//! Who comes on, when, and where.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::behaviours::BlockSet;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::bout::Bout;
use super::choices::Choices;
use super::enemy::{Beat, enemy};
use super::fighter::{Fighter, Kind};
use super::game_assets::{GameAssets, Minds};
use super::ground::GroundReady;
use super::ground::places::Places;
use super::ground::plan::GroundKind;
use super::ground::spots::{Purpose, Spots};
use super::player::{PlayerSighting, player};
use super::run::cards::Rules;
use super::senses::Senses;
use super::{Cue, CueKind, Notice, flat_way};
use crate::screen::Screen;

/// Enemies come on at least this far from the player, and from each other, where there is room.
const BREATHING_ROOM: f32 = 26.0;
const SPREAD: f32 = 8.0;
const POSTINGS_TRIED: usize = 24;
/// So many come on at the start, and so many each time that only a few are left standing.
const FIRST_WAVE: usize = 5;
const LATER_WAVE: usize = 3;
const FEW: usize = 1;
/// If the sketch gives fewer routes, the rest are walks between two places.
const LEAST_ROUTES: usize = 6;
const SHORTEST_ROUTE: f32 = 16.0;

/// An enemy of this kind, on the ground or still to come.
#[derive(Component, Clone, Copy)]
pub struct Recruit(pub Kind);

#[derive(Resource)]
pub struct Patrols {
    routes: Vec<WorldRoute>,
    luck: Xoshiro256PlusPlus,
}

#[derive(SystemParam)]
pub struct Terrain<'w> {
    navigation: Res<'w, Navigation>,
    places: Res<'w, Places>,
    spots: Res<'w, Spots>,
}

pub fn begin(
    ready: On<GroundReady>,
    paths: Query<&GeneratedPaths>,
    (bout, game_assets, choices, rules): (Res<Bout>, Res<GameAssets>, Res<Choices>, Res<Rules>),
    Terrain { navigation, places, .. }: Terrain,
    mut sighting: ResMut<PlayerSighting>,
    mut commands: Commands,
) -> Result {
    let (plan, layout) = (choices.ground.plan(), ready.0.layout());
    let [start, camp] = [plan.start, plan.camp].map(|cell| Vec3::from(layout.centre(cell)));
    let start = places.nearest(&navigation, start).unwrap_or(start);
    let corners = navigation.path(start, camp).unwrap_or_default();
    let way = flat_way(start, WorldRoute::open(corners).map_or(camp, |route| route.point_at(5.0)));
    commands.spawn(player(start, ops::atan2(-way.x, -way.z), Screen::Bout, &rules));
    sighting.place.translation = start;

    let mut luck = Xoshiro256PlusPlus::seed_from_u64(choices.seed);
    let mut routes: Vec<WorldRoute> =
        paths.iter().flat_map(|paths| paths.world_routes(&GlobalTransform::IDENTITY)).collect();
    let is_long = |route: &WorldRoute| route.length() > SHORTEST_ROUTE;
    routes.retain(|route| {
        route.is_closed()
            && is_long(route)
            && route.points().iter().all(|&point| places.within(&navigation, point, 2.0).is_some())
    });
    debug!("the sketch gives {} routes", routes.len());
    let walks = (0..POSTINGS_TRIED).filter_map(|_| {
        let [from, to] = [(); 2].map(|()| places.open.choose(&mut luck).copied().unwrap_or(camp));
        let there = navigation.path(from, to).ok()?;
        WorldRoute::closed(there.iter().chain(there.iter().rev()).copied()).filter(is_long)
    });
    routes.extend(walks.take(LEAST_ROUTES.saturating_sub(routes.len())));
    // The reserves get their minds now, so that a report can name them all.
    let blocks = choices.blocks(&game_assets)?;
    for (&recruit, kind) in bout.recruits.iter().zip(choices.ranks()) {
        let behaviour = mind(kind, luck.random(), &blocks, game_assets.minds(&choices));
        commands.entity(recruit).insert(behaviour);
    }
    commands.insert_resource(Patrols { routes, luck });
    debug!("the fight begins");
    Ok(())
}

/// A tree from `minds`, switched and weighted as `blocks` are.
pub fn mind(kind: Kind, seed: u64, blocks: &BlockSet, minds: &Minds) -> Behaviour {
    let mut behaviour = Behaviour::new(minds.handle.clone(), kind.name_in(blocks)).with_seed(seed);
    for block in blocks.blocks() {
        behaviour.set_enabled(block.name(), blocks.is_enabled(block.name()));
        behaviour.set_weight(block.name(), block.weight());
    }
    behaviour
}

pub fn reinforce(
    (bout, choices, rules, sighting): (Res<Bout>, Res<Choices>, Res<Rules>, Res<PlayerSighting>),
    patrols: If<ResMut<Patrols>>,
    (reserves, standing): (
        Query<(Entity, &Recruit), Without<Fighter>>,
        Query<&Transform, With<Senses>>,
    ),
    terrain: Terrain,
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
    mut commands: Commands,
) {
    if standing.count() > FEW || bout.outcome.is_some() {
        return;
    }
    let (patrols, is_first) = (patrols.0.into_inner(), reserves.count() == bout.recruits.len());
    let mut taken: Vec<Vec3> = standing.iter().map(|place| place.translation).collect();
    let mut notice = None;
    for (entity, &Recruit(kind)) in
        reserves.iter_many(&bout.recruits).take(if is_first { FIRST_WAVE } else { LATER_WAVE })
    {
        let is_sentry = kind == Kind::Archer && choices.ground == GroundKind::Town;
        let merit = |at: Vec3| {
            let from_player = (at.distance(sighting.place.translation) / BREATHING_ROOM).min(1.0);
            taken.iter().map(|other| other.distance(at) / SPREAD).fold(from_player, f32::min)
        };
        let tries = (0..POSTINGS_TRIED).filter_map(|_| patrols.posting(is_sentry, &terrain));
        let Some((place, beat)) =
            tries.max_by(|(a, _), (b, _)| merit(a.translation).total_cmp(&merit(b.translation)))
        else {
            continue;
        };
        taken.push(place.translation);
        commands.entity(entity).insert(enemy(kind, place, beat, patrols.luck.random(), &rules));
        if !is_first {
            cues.write(Cue { kind: CueKind::Arrival, at: place.translation });
            notice = Some(if kind == Kind::Champion {
                Notice::Champion
            } else {
                Notice::Reinforcements
            });
        }
    }
    notices.write_batch(notice);
}

impl Patrols {
    /// Some place on a route or, for a sentry, on high ground.
    fn posting(&mut self, is_sentry: bool, terrain: &Terrain) -> Option<(Transform, Option<Beat>)> {
        let heights: Vec<Vec3> = terrain.spots.all(Purpose::Height).filter(|_| is_sentry).collect();
        let (at, ahead, beat) =
            match (heights.choose(&mut self.luck), self.routes.choose(&mut self.luck)) {
                (None, Some(route)) => {
                    let along = self.luck.random::<f32>() * route.length();
                    (
                        route.point_at(along),
                        route.point_at(along + 0.2),
                        Some(Beat { route: route.clone(), along }),
                    )
                }
                (height, _) => {
                    (*height.or(terrain.places.open.choose(&mut self.luck))?, Vec3::ZERO, None)
                }
            };
        let place = Transform::from_translation(terrain.places.nearest(&terrain.navigation, at)?);
        Some((place.looking_to(flat_way(at, ahead), Vec3::Y), beat))
    }
}
