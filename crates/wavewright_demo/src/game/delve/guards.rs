//! Who guards a room, and where.

use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::floor::{Explored, Floor, Unpeopled};
use super::patrols::Patrols;
use super::plan::THRONE;
use super::room_kind::RoomKind;
use super::{Delve, luck};
use crate::game::bout::Bout;
use crate::game::choices::Choices;
use crate::game::enemy::{Beat, enemy};
use crate::game::fighter::{Fighter, Kind};
use crate::game::game_assets::GameAssets;
use crate::game::ground::places::Places;
use crate::game::muster::{Recruit, mind};
use crate::game::player::PlayerSighting;
use crate::game::run::cards::Rules;
use crate::game::senses::Senses;
use crate::game::{Cue, CueKind, flat_way};

const MOST_IN_A_ROOM: usize = 5;
/// A route that is this much shorter than a room's longest only leads round a table.
const SHORTEST_ROUTE: f32 = 0.6;
/// Guards are posted this far from the hero, and from each other, where there is room.
const BREATHING_ROOM: f32 = 14.0;
const SPREAD: f32 = 5.0;
const POSTINGS_TRIED: usize = 16;
const STREAM: u64 = 1 << 16;

/// The same in every visit to a floor.
#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guard {
    pub room: usize,
    number: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedGuard {
    pub guard: Guard,
    /// 0 for one who has fallen.
    pub health: f32,
    pub at: [f32; 3],
    pub is_alerted: bool,
}

/// How many guards a room has.
fn count(room: &PlanRoom, kind: RoomKind, choices: &Choices) -> usize {
    let holds_a_key = room.has_tag("key");
    let usual = 1.6 + 1.6 * room.difficulty + 0.3 * choices.floor.unwrap_or_default() as f32;
    let scale = [0.7, 1.0, 1.25][choices.difficulty as usize];
    let count =
        ((usual + kind.traits().more_guards + f32::from(holds_a_key)) * scale).round() as usize;
    let more = if room.has_tag("goal") { choices.rules().more_enemies } else { 0 };
    let count = count.clamp(1 + usize::from(holds_a_key), MOST_IN_A_ROOM) + more;
    count.min(choices.enemies.unwrap_or(count))
}

/// Where each guard begins, on a route that is long enough to be a patrol.
struct Postings<'a> {
    routes: Vec<WorldRoute>,
    hero: Vec3,
    taken: Vec<Vec3>,
    luck: &'a mut rand::rngs::Xoshiro256PlusPlus,
}

impl Postings<'_> {
    fn next(&mut self) -> Option<(Transform, Beat)> {
        let route = self.routes.get(self.taken.len() % self.routes.len().max(1))?.clone();
        let merit = |&along: &f32| {
            let at = route.point_at(along);
            let from_hero = (at.distance(self.hero) / BREATHING_ROOM).min(1.0);
            self.taken.iter().map(|other| other.distance(at) / SPREAD).fold(from_hero, f32::min)
        };
        let tries = [(); POSTINGS_TRIED].map(|()| self.luck.random::<f32>() * route.length());
        let along = tries.into_iter().max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        let [at, ahead] = [along, along + 0.3].map(|own| route.point_at(own));
        self.taken.push(at);
        Some((
            Transform::from_translation(at).looking_to(flat_way(at, ahead), Vec3::Y),
            Beat { route, along },
        ))
    }
}

fn long_routes(paths: Option<(&GeneratedPaths, &Transform)>) -> Vec<WorldRoute> {
    let mut routes =
        paths.map(|(paths, &place)| paths.world_routes(&place.into())).unwrap_or_default();
    routes.retain(WorldRoute::is_closed);
    let longest = routes.iter().map(WorldRoute::length).fold(0.0, f32::max);
    routes.retain(|route| route.length() >= SHORTEST_ROUTE * longest);
    routes
}

/// On a guard whose route is a plain walk to and fro, because the sketch found no room for one.
#[derive(Component)]
pub struct Unsketched;

pub fn post(
    rooms: Query<(Entity, &PlanRoom, &Patrols), With<Unpeopled>>,
    (paths, markers): (Query<(&GeneratedPaths, &Transform)>, Query<(&PlanMarker, &Transform)>),
    (delve, explored, game_assets, rules): (Res<Delve>, Res<Explored>, Res<GameAssets>, Res<Rules>),
    (places, navigation, sighting, in_rooms): (
        Res<Places>,
        Res<Navigation>,
        Res<PlayerSighting>,
        Rooms,
    ),
    (mut floor, mut bout): (ResMut<Floor>, ResMut<Bout>),
    mut cues: MessageWriter<Cue>,
    mut commands: Commands,
) -> Result {
    let (choices, hero) = (delve.choices(), sighting.place.translation);
    let blocks = choices.blocks(&game_assets)?;
    let throne =
        markers.iter().find(|(marker, _)| marker.kind == MarkerKind::Other(THRONE.to_owned()));
    for (entity, room, patrols) in &rooms {
        commands.entity(entity).remove::<(Unpeopled, Patrols)>();
        commands.entity(patrols.generator).despawn();
        let Some(&kind) = explored.kinds.get(&room.index) else { continue };
        let mut routes = long_routes(paths.get(patrols.generator).ok());
        let is_sketched = !routes.is_empty();
        if !is_sketched {
            let inside =
                places.open.iter().copied().filter(|&at| in_rooms.room_at(at) == Some(entity));
            let ends = inside.clone().next().zip(inside.clone().next_back());
            let there =
                ends.and_then(|(from, to)| navigation.path(from, to).ok()).unwrap_or_default();
            routes.extend(WorldRoute::closed(there.iter().chain(there.iter().rev()).copied()));
        }
        let (mut minds, mut luck) = (
            luck(choices.seed, STREAM + room.index as u64),
            luck(!choices.seed, room.index as u64),
        );
        let mut postings = Postings { routes, hero, taken: Vec::new(), luck: &mut luck };
        let ranks = kind.traits().ranks.iter().cycle().take(count(room, kind, &choices));
        for (number, &rank) in ranks.enumerate() {
            let (guard, [mind_seed, own_seed]) =
                (Guard { room: room.index, number }, minds.random());
            let (mut place, beat) = match throne.filter(|_| rank == Kind::Champion) {
                Some((_, seat)) => {
                    (seat.looking_to(flat_way(seat.translation, hero), Vec3::Y), None)
                }
                None => match postings.next() {
                    Some((place, beat)) => (place, Some(beat)),
                    None => continue,
                },
            };
            let saved = floor.saved_guards.iter().find(|own| own.guard == guard).copied();
            let (mut fighter, mut senses) = (Fighter::new(rank, &rules), Senses::default());
            if let Some(saved) = saved {
                (place.translation, fighter.health) =
                    (saved.at.into(), saved.health.min(fighter.health));
                if saved.is_alerted {
                    senses.learn_of(hero);
                }
            }
            let Some(at) =
                places.nearest(&navigation, place.translation).filter(|_| fighter.health > 0.0)
            else {
                continue;
            };
            let Some(recruit) = floor.reserves.pop() else { break };
            let behaviour = mind(rank, mind_seed, &blocks, game_assets.minds(&choices));
            commands
                .entity(recruit)
                .insert((
                    guard,
                    Recruit(rank),
                    behaviour,
                    enemy(rank, place.with_translation(at), beat, own_seed, &rules),
                ))
                .insert((fighter, senses))
                .insert_if(Unsketched, || !is_sketched && rank != Kind::Champion);
            bout.recruits.push(recruit);
            cues.write_batch(saved.is_none().then_some(Cue { kind: CueKind::Arrival, at }));
        }
    }
    Ok(())
}
