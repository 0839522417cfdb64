//! What each style of play does. It goes by what a person would see, and by where the enemies are.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Intent, Script};
use crate::game::fighter::{Fighter, Kind, Stance};
use crate::game::ground::changes::Changes;
use crate::game::ground::places::Places;
use crate::game::harm::SWORD_REACH;
use crate::game::player::Player;
use crate::game::senses::Senses;
use crate::game::{arrows, flat_way, is_before};

/// An enemy who is alerted and this near has to be fought.
const ENGAGED_WITHIN: f32 = 5.0;
/// A sneak keeps low this near to anyone who has noticed nothing.
const SNEAKS_WITHIN: f32 = 11.0;
/// A sneak flees for this long, and not again for this long.
const FLIGHT_SECONDS: [f32; 2] = [9.0, 35.0];
const SECONDS_OF_PATIENCE: f32 = 10.0;
/// How many seconds ahead of a blow it means to defend, and by how much it may be off.
const LEAD: f32 = 0.14;
const SLOPPINESS: f32 = 0.16;

#[derive(Resource)]
pub struct Tactics {
    pub script: Script,
    luck: Xoshiro256PlusPlus,
    /// How often it notices a blow coming.
    skill: f64,
    /// For each enemy who is winding up: how long before the blow it will react, if it has noticed.
    reactions: EntityHashMap<Option<f32>>,
    was_seen: bool,
    /// Where it flees to, and the seconds since it set off.
    refuge: (Vec3, f32),
    waited: f32,
    /// Where it last got to, and the seconds that it has tried to leave since.
    anchor: (Vec3, f32),
}

#[derive(Clone, Copy)]
struct Foe<'a> {
    entity: Entity,
    fighter: &'a Fighter,
    senses: &'a Senses,
    place: &'a Transform,
    /// From the player.
    way: Vec3,
    distance: f32,
}

struct View<'a> {
    place: &'a Transform,
    /// The nearest first.
    foes: Vec<Foe<'a>>,
    navigation: &'a Navigation,
    places: &'a Places,
    seconds: f32,
}

/// The way to set off.
pub fn way_to(navigation: &Navigation, from: Vec3, goal: Vec3) -> Vec3 {
    let corners = navigation.path(from, goal).unwrap_or_default();
    let next = corners.into_iter().skip(1).find(|&corner| flat_way(from, corner).length() > 0.3);
    flat_way(from, next.unwrap_or(goal))
}

pub fn decide(
    (mut tactics, mut intent): (ResMut<Tactics>, ResMut<Intent>),
    player: Single<&Transform, With<Player>>,
    enemies: Query<(Entity, &Fighter, &Senses, &Transform)>,
    (navigation, places, changes, time): (Res<Navigation>, Res<Places>, Res<Changes>, Res<Time>),
) {
    let at = player.translation;
    let mut foes: Vec<Foe> = enemies
        .iter()
        .map(|(entity, fighter, senses, place)| Foe {
            entity,
            fighter,
            senses,
            place,
            way: flat_way(at, place.translation),
            distance: at.distance(place.translation),
        })
        .collect();
    foes.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let view = View {
        place: &player,
        foes,
        navigation: &navigation,
        places: &places,
        seconds: time.delta_secs(),
    };
    tactics.was_seen |= view.foes.iter().any(|foe| foe.senses.is_alerted());
    let Some(&nearest) = view.foes.first() else {
        *intent = default();
        return;
    };
    *intent = match tactics.script {
        Script::Idle if tactics.was_seen => default(),
        Script::Idle => Intent { strikes: false, ..view.close_in(nearest) },
        Script::Attack => Intent { strikes: nearest.senses.is_in_reach, ..view.close_in(nearest) },
        Script::Rush => tactics.rush(&view),
        Script::Careful => tactics.take_care(&view),
        Script::Stealth => tactics.sneak(&view),
    };
    // Cover between it and an archer who is out of reach.
    let is_shot_at = |foe: &Foe| {
        foe.fighter.stance == Stance::Aim
            && foe.distance > 11.0
            && is_before(view.place, foe.place.translation, 0.3)
    };
    intent.uses_power = matches!(tactics.script, Script::Careful | Script::Stealth)
        && changes.charge == 1.0
        && view.foes.iter().any(is_shot_at);
    tactics.get_unstuck(at, view.seconds, &mut intent);
}

impl Foe<'_> {
    fn arrow_is_due(&self) -> bool {
        let seconds_to_fly = self.distance / arrows::SPEED - self.fighter.seconds;
        self.fighter.stance == Stance::Reload && (0.0..LEAD * 1.5).contains(&seconds_to_fly)
    }
}

impl View<'_> {
    fn head_for(&self, goal: Vec3) -> Intent {
        let way = way_to(self.navigation, self.place.translation, goal);
        Intent { face: way, go: way, ..default() }
    }

    fn close_in(&self, foe: Foe) -> Intent {
        if !foe.senses.is_in_reach {
            return self.head_for(foe.place.translation);
        }
        let go = foe.way * f32::from(foe.distance > 1.7);
        Intent { face: foe.way, go, strikes: foe.distance < SWORD_REACH - 0.2, ..default() }
    }

    /// Within reach of it, or nearly, on the same level.
    fn engaged(&self) -> impl Iterator<Item = &Foe<'_>> {
        self.foes.iter().filter(|foe| {
            foe.senses.is_alerted()
                && foe.distance < ENGAGED_WITHIN
                && (foe.place.translation.y - self.place.translation.y).abs() < 1.0
        })
    }

    /// By the way there, so that it does not dither between two who are behind walls.
    fn handiest(&self, suits: impl Fn(&Foe) -> bool) -> Option<Foe<'_>> {
        let walk = |foe: &Foe| {
            let corners = self.navigation.path(self.place.translation, foe.place.translation).ok();
            corners.and_then(WorldRoute::open).map_or(foe.distance, |route| route.length())
        };
        let walks = self.foes.iter().filter(|foe| suits(foe)).map(|foe| (*foe, walk(foe)));
        walks.min_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(foe, _)| foe)
    }
}

impl Tactics {
    pub fn new(script: Script, seed: u64) -> Self {
        let mut luck = Xoshiro256PlusPlus::seed_from_u64(!seed);
        let skill = luck.random_range(0.5..0.95);
        Self {
            script,
            luck,
            skill,
            reactions: default(),
            was_seen: false,
            refuge: (Vec3::ZERO, f32::INFINITY),
            waited: 0.0,
            anchor: default(),
        }
    }

    /// The soonest blow that it has noticed, and whether it is time to meet it.
    fn threat<'a>(&mut self, view: &View<'a>, attention: f64) -> Option<(Foe<'a>, bool)> {
        let mut threats = Vec::new();
        for &foe in &view.foes {
            if !matches!(foe.fighter.stance, Stance::WindUp | Stance::Feint)
                || foe.distance > SWORD_REACH + 1.0
            {
                self.reactions.remove(&foe.entity);
                continue;
            }
            let view_share =
                if is_before(view.place, foe.place.translation, 1.3) { 1.0 } else { 0.6 };
            let reaction = *self.reactions.entry(foe.entity).or_insert_with(|| {
                let lead = LEAD + self.luck.random_range(-0.6..1.0) * SLOPPINESS;
                self.luck.random_bool(self.skill * attention * view_share).then_some(lead)
            });
            threats.extend(reaction.map(|lead| (foe, foe.fighter.seconds_left() < lead)));
        }
        threats
            .into_iter()
            .min_by(|(a, _), (b, _)| a.fighter.seconds_left().total_cmp(&b.fighter.seconds_left()))
    }

    fn rush(&mut self, view: &View) -> Intent {
        let threat = self.threat(view, 1.0);
        let archer =
            || view.handiest(|foe| foe.fighter.kind == Kind::Archer && foe.senses.is_alerted());
        let in_reach = view.foes.iter().copied().find(|foe| foe.senses.is_in_reach);
        let Some(target) = in_reach.or_else(archer).or_else(|| view.handiest(|_| true)) else {
            return default();
        };
        let intent = view.close_in(target);
        match threat {
            Some((foe, true)) => {
                Intent { face: foe.way, go: foe.way.cross(Vec3::Y), dodges: true, ..default() }
            }
            Some((foe, false)) if foe.fighter.seconds_left() < 0.35 => {
                Intent { strikes: false, ..intent }
            }
            // It dives on through an arrow that it sees coming.
            None if in_reach.is_none() => Intent {
                dodges: view.foes.iter().any(|foe| {
                    foe.arrow_is_due() && is_before(view.place, foe.place.translation, 1.3)
                }),
                ..intent
            },
            _ => intent,
        }
    }

    /// Parries what it sees coming, and otherwise strikes at `target` unless it holds up a shield.
    fn duel(&mut self, view: &View, target: Foe, attention: f64) -> Intent {
        if let Some((foe, is_due)) = self.threat(view, attention) {
            return Intent { face: foe.way, blocks: is_due, ..default() };
        }
        let intent = view.close_in(target);
        Intent { strikes: intent.strikes && target.fighter.stance != Stance::Block, ..intent }
    }

    fn take_care(&mut self, view: &View) -> Intent {
        let Some(target) = view.engaged().next().copied().or_else(|| view.handiest(|_| true))
        else {
            return default();
        };
        let intent = self.duel(view, target, 1.0);
        let is_loosing = |foe: &&Foe| match foe.fighter.stance {
            Stance::Aim => foe.fighter.seconds_left() < 0.3,
            stance => {
                stance == Stance::Reload
                    && foe.fighter.seconds < foe.distance / arrows::SPEED + LEAD
            }
        };
        match view.foes.iter().find(is_loosing).filter(|_| view.engaged().next().is_none()) {
            Some(archer) => Intent { face: archer.way, blocks: true, ..default() },
            None => intent,
        }
    }

    fn sneak(&mut self, view: &View) -> Intent {
        let at = view.place.translation;
        let hunters = || {
            view.foes.iter().filter(|foe| foe.senses.is_alerted() && !foe.senses.has_lost_track())
        };
        self.refuge.1 += view.seconds;
        if hunters().count() >= 2 && self.refuge.1 > FLIGHT_SECONDS[1] {
            let safety = |place: &Vec3| {
                view.foes
                    .iter()
                    .map(|foe| foe.place.translation.distance(*place))
                    .fold(f32::MAX, f32::min)
                    - place.distance(at) / 2.0
            };
            self.refuge = (
                view.places
                    .open
                    .iter()
                    .copied()
                    .max_by(|a, b| safety(a).total_cmp(&safety(b)))
                    .unwrap_or(at),
                0.0,
            );
        }
        if self.refuge.1 < FLIGHT_SECONDS[0] && self.refuge.0.distance(at) > 1.0 {
            return view.head_for(self.refuge.0);
        }
        let hunter = view
            .engaged()
            .next()
            .copied()
            .or_else(|| view.handiest(|foe| foe.senses.is_alerted() && foe.senses.sees));
        if let Some(hunter) = hunter {
            return self.duel(view, hunter, 0.8);
        }
        let Some(prey) =
            view.handiest(|foe| !foe.senses.is_alerted()).or_else(|| view.handiest(|_| true))
        else {
            return default();
        };
        let sneaks = view.foes.first().is_some_and(|foe| foe.distance < SNEAKS_WITHIN)
            || view.foes.iter().any(|foe| foe.senses.sees);
        let watcher =
            view.foes.iter().find(|foe| foe.senses.sees && foe.distance > SWORD_REACH + 0.8);
        let is_faced = prey.distance < SNEAKS_WITHIN
            && !prey.senses.is_in_reach
            && is_before(prey.place, at, 1.0)
            && !prey.senses.is_screened;
        self.waited = if watcher.is_some() || is_faced {
            self.waited + view.seconds
        } else {
            (self.waited - view.seconds / 3.0).max(0.0)
        };
        match watcher.or(is_faced.then_some(&prey)).filter(|_| self.waited < SECONDS_OF_PATIENCE) {
            // Out of its sight, to the side that is nearer.
            Some(foe) => {
                let side = foe.place.right() * -foe.place.right().dot(foe.way).signum();
                let back = foe.way.normalize_or_zero() * -f32::from(foe.senses.sees);
                let goal =
                    view.places.nearest(view.navigation, at + (side + back) * 3.0).unwrap_or(at);
                Intent { sneaks: true, ..view.head_for(goal) }
            }
            None => Intent { sneaks, ..view.close_in(prey) },
        }
    }

    /// It steps aside for a moment when it has run on the spot for a while.
    pub fn get_unstuck(&mut self, at: Vec3, seconds: f32, intent: &mut Intent) {
        self.anchor.1 += seconds;
        if intent.go == Vec3::ZERO || intent.strikes || self.anchor.0.distance(at) > 0.8 {
            self.anchor = (at, 0.0);
        } else if self.anchor.1 > 1.5 {
            intent.go = Quat::from_rotation_y(self.anchor.1.floor() * 1.9) * intent.go;
        }
    }
}
