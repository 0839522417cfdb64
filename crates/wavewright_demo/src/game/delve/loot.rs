//! What lies in the rooms, and what it does for the hero who walks up to it.

use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::floor::{Explored, FloorLevel, Unpeopled};
use super::plan::FEATURE;
use super::room_kind::{Charm, RoomKind};
use super::{Delve, luck};
use crate::game::fighter::{Fighter, Kind};
use crate::game::player::Player;
use crate::game::run::cards::Rules;
use crate::game::{Cue, CueKind, Step};
use crate::screen::Screen;

const TAKEN_WITHIN: f32 = 1.4;
/// A spring waits until the hero is down to this share of their health.
const THIRSTY_BELOW: f32 = 0.8;
const STREAM: u64 = 2 << 16;

/// Its marker's place in the plan.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct LootId(pub usize);

#[derive(Component, Clone, Debug, PartialEq)]
pub enum Loot {
    /// With its lock.
    Key(String),
    Gold(u32),
    Whetstone,
    Bread(Charm),
    Spring,
    Chart(Charm),
    Feast,
    Chest(Boon, Charm),
}

/// What some loot gives.
#[derive(Default)]
pub struct Gains {
    pub health: f32,
    pub gold: u32,
    pub charm: Option<Charm>,
    pub boon: Option<Boon>,
}

/// It lasts for the whole delve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Boon {
    KeenEdge,
    Breastplate,
    RuneBlade,
    BloodRing,
}

#[derive(Message, Clone)]
pub struct Found(pub Loot);

impl Boon {
    pub fn apply(self, rules: &mut Rules) {
        match self {
            Self::KeenEdge => rules.damage *= 1.05,
            Self::Breastplate => rules.health += 20.0,
            Self::RuneBlade => rules.damage *= 1.15,
            Self::BloodRing => rules.healing += 2.0,
        }
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::KeenEdge => "you strike 5% harder",
            Self::Breastplate => "a breastplate, for 20 more health",
            Self::RuneBlade => "a rune blade, which strikes 15% harder",
            Self::BloodRing => "a blood ring, with which kills heal 2 more",
        }
    }
}

impl Loot {
    fn of(marker: &Marker, room: RoomKind, luck: &mut impl RngExt) -> Option<Self> {
        let charm = Charm::ALL[luck.random_range(0..Charm::ALL.len())];
        let boon = [Boon::Breastplate, Boon::RuneBlade, Boon::BloodRing][luck.random_range(0..3)];
        Some(match &marker.kind {
            MarkerKind::Key => Self::Key(marker.lock.clone()?),
            MarkerKind::Treasure => {
                Self::Gold(10 + 5 * (4.0 * marker.difficulty.clamp(0.0, 1.0)) as u32)
            }
            MarkerKind::Other(name) if name == FEATURE => match room {
                RoomKind::Barracks => Self::Whetstone,
                RoomKind::Store => Self::Bread(charm),
                RoomKind::Shrine => Self::Spring,
                RoomKind::Library => Self::Chart(charm),
                RoomKind::Hall => Self::Feast,
                RoomKind::Vault => Self::Chest(boon, charm),
                RoomKind::Gatehouse | RoomKind::Stairhead | RoomKind::ThroneRoom => return None,
            },
            _ => return None,
        })
    }

    pub fn gains(&self) -> Gains {
        match *self {
            Self::Key(_) => default(),
            Self::Gold(gold) => Gains { gold, ..default() },
            Self::Whetstone => Gains { boon: Some(Boon::KeenEdge), ..default() },
            Self::Bread(charm) => Gains { health: 10.0, charm: Some(charm), ..default() },
            Self::Spring => Gains { health: 50.0, ..default() },
            Self::Chart(charm) => Gains { charm: Some(charm), ..default() },
            Self::Feast => Gains { health: 20.0, gold: 60, ..default() },
            Self::Chest(boon, charm) => {
                Gains { gold: 50, charm: Some(charm), boon: Some(boon), ..default() }
            }
        }
    }

    pub fn is_of_use_to(&self, hero: &Fighter) -> bool {
        *self != Self::Spring || hero.health_share() < THIRSTY_BELOW
    }
}

pub fn plugin(app: &mut App) {
    app.add_message::<Found>().add_systems(
        Update,
        take.in_set(Step::Fight).after(crate::game::harm::land).run_if(in_state(Screen::Delve)),
    );
}

pub fn lay(
    rooms: Query<&PlanRoom, With<Unpeopled>>,
    tiles: Single<&GeneratedTiles, With<FloorLevel>>,
    (delve, explored): (Res<Delve>, Res<Explored>),
    mut commands: Commands,
) {
    let (map, Some(plan)) = (tiles.map(), tiles.map().plan()) else { return };
    let seed = delve.choices().seed;
    for room in &rooms {
        let Some(&kind) = explored.kinds.get(&room.index) else { continue };
        for (place, marker) in plan.markers.iter().enumerate() {
            if plan.rooms[room.index].cells.contains(&marker.cell)
                && !explored.taken.contains(&LootId(place))
                && let Some(loot) = Loot::of(marker, kind, &mut luck(seed, STREAM + place as u64))
            {
                let at = Transform::from_translation(map.layout().centre(marker.cell).into());
                commands.spawn((LootId(place), loot, at, DespawnOnExit(Screen::Delve)));
            }
        }
    }
}

fn take(
    hero: Single<(&mut Fighter, &Transform), With<Player>>,
    lying: Query<(Entity, &LootId, &Loot, &Transform)>,
    (mut delve, mut explored, mut rules): (ResMut<Delve>, ResMut<Explored>, ResMut<Rules>),
    (mut found, mut cues): (MessageWriter<Found>, MessageWriter<Cue>),
    mut commands: Commands,
) {
    let (mut hero, place) = hero.into_inner();
    for (entity, &id, loot, there) in &lying {
        let at = there.translation;
        if !hero.is_alive()
            || at.distance(place.translation) > TAKEN_WITHIN
            || !loot.is_of_use_to(&hero)
        {
            continue;
        }
        let Gains { health, gold, charm, boon } = loot.gains();
        delve.gold = delve.gold.saturating_add(gold);
        delve.boons.extend(boon);
        if let Some(charm) = charm {
            delve.gain(charm);
        }
        *rules = delve.choices().rules();
        let before = std::mem::replace(&mut hero.stats, Kind::Player.stats(&rules));
        hero.heal(health + rules.health - before.health);
        match loot {
            Loot::Key(lock) => _ = explored.keys.insert(lock.clone()),
            Loot::Chart(_) => explored.is_charted = true,
            _ => {}
        }
        debug!("the hero finds {loot:?}");
        explored.taken.insert(id);
        commands.entity(entity).despawn();
        found.write(Found(loot.clone()));
        cues.write(Cue { kind: CueKind::Found, at });
    }
}
