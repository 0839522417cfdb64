//! Every door is a gate that the hero opens. The room beyond it is collapsed as it does.

use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::floor::{Explored, Floor, FloorLevel, Unpeopled};
use super::room_kind::{Charm, RoomKind};
use super::{Delve, luck};
use crate::game::input::Controls;
use crate::game::player::PlayerSighting;
use crate::game::{Cue, CueKind, Step};
use crate::screen::Screen;

/// The hero can open a gate from this far off.
pub const WITHIN_REACH: f32 = 3.2;

/// The shut gate that the hero stands at.
#[derive(Resource, Default)]
pub struct GateAtHand(pub Option<Gate>);

#[derive(Clone, Debug, PartialEq)]
pub struct Gate {
    pub door: Entity,
    pub room_beyond: Entity,
    pub hindrance: Option<Hindrance>,
    pub beyond: Beyond,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Hindrance {
    /// The hero lacks the key to this lock.
    Locked(String),
    /// It is a shortcut, and opens from its other side.
    Barred,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Beyond {
    Decided(RoomKind),
    /// It is still to be collapsed, but as this kind.
    Planned(RoomKind),
    /// It may become any kind that there is a charm for.
    Undecided,
}

/// Nothing of it counts until its room has collapsed, so that a save is sound at any moment.
#[derive(Clone, Copy)]
pub struct Opening {
    pub door: Entity,
    room: Entity,
    kind: RoomKind,
    charm: Option<Charm>,
}

pub fn plugin(app: &mut App) {
    let is_here = || in_state(Screen::Delve);
    app.init_resource::<GateAtHand>()
        .add_systems(OnExit(Screen::Delve), |mut gate: ResMut<GateAtHand>| gate.0 = None)
        .add_observer(shut.run_if(is_here()))
        .add_observer(conclude::<TilesGenerated>.run_if(is_here()))
        .add_observer(conclude::<GenerationFailed>.run_if(is_here()))
        .add_systems(Update, (find_at_hand, obey).chain().in_set(Step::Umpire).run_if(is_here()));
}

fn shut(
    added: On<Add, PlanDoor>,
    doors: Query<&PlanDoor>,
    explored: Res<Explored>,
    mut commands: Commands,
) {
    if doors.get(added.entity).is_ok_and(|door| explored.opened.contains(&door.index)) {
        commands.entity(added.entity).remove::<Closed>();
    } else {
        commands.entity(added.entity).insert_if_new(Closed);
    }
}

impl Gate {
    /// As it is for one who stands at `from`.
    pub fn seen_from(
        from: Vec3,
        (entity, door, place): (Entity, &PlanDoor, &Transform),
        rooms: &Query<&PlanRoom>,
        explored: &Explored,
    ) -> Option<Self> {
        let is_before = place.local_z().dot(from - place.translation) < 0.0;
        let room_beyond = door.rooms[usize::from(is_before)];
        let room = rooms.get(room_beyond).ok()?;
        let hindrance = match &door.lock {
            Some(lock) if !explored.keys.contains(lock) => Some(Hindrance::Locked(lock.clone())),
            _ => (door.is_one_way && !is_before).then_some(Hindrance::Barred),
        };
        let beyond = match explored.kinds.get(&room.index) {
            Some(&kind) => Beyond::Decided(kind),
            None => RoomKind::planned(room).map_or(Beyond::Undecided, Beyond::Planned),
        };
        Some(Self { door: entity, room_beyond, hindrance, beyond })
    }
}

fn find_at_hand(
    doors: Query<(Entity, &PlanDoor, &Transform), With<Closed>>,
    rooms: Query<&PlanRoom>,
    (sighting, explored, floor): (Res<PlayerSighting>, Res<Explored>, Res<Floor>),
    mut at_hand: ResMut<GateAtHand>,
) {
    let at = sighting.place.translation;
    let near = doors.iter().find(|(.., place)| place.translation.distance(at) < WITHIN_REACH);
    at_hand.0 = near
        .filter(|_| sighting.is_alive && floor.is_ready && !floor.is_changing())
        .and_then(|door| Gate::seen_from(at, door, &rooms, &explored));
}

fn obey(
    (controls, at_hand, sighting): (Res<Controls>, Res<GateAtHand>, Res<PlayerSighting>),
    (mut delve, mut floor, mut explored): (ResMut<Delve>, ResMut<Floor>, ResMut<Explored>),
    (rooms, doors): (Query<&PlanRoom>, Query<&PlanDoor>),
    mut cues: MessageWriter<Cue>,
    mut commands: Commands,
) -> Result {
    if controls.changes_charm {
        delve.hold_next();
        debug!("the hero holds {:?}", delve.held);
    }
    let Some(gate) = at_hand.0.as_ref().filter(|_| controls.uses_power) else { return Ok(()) };
    let mut cue = |kind| cues.write(Cue { kind, at: sighting.place.translation });
    if gate.hindrance.is_some() {
        cue(CueKind::Thud);
        return Ok(());
    }
    let room = rooms.get(gate.room_beyond)?;
    let mut luck = luck(delve.choices().seed, room.index as u64);
    let (seed, odds) = (luck.random(), RoomKind::odds(explored.kinds.values().copied()));
    let (kind, charm) = match (gate.beyond, delve.held) {
        (Beyond::Decided(_), _) => {
            open(gate.door, doors.get(gate.door)?, &mut floor, &mut explored, &mut commands);
            cue(CueKind::Gate);
            return Ok(());
        }
        (Beyond::Planned(kind), _) => (kind, None),
        (Beyond::Undecided, Some(charm)) => (charm.room(), Some(charm)),
        (Beyond::Undecided, None) => (odds.choose_weighted(&mut luck, |own| own.1)?.0, None),
    };
    let mut tags = room.tags.clone();
    tags.extend((gate.beyond == Beyond::Undecided).then(|| kind.traits().tag.to_owned()));
    debug!("a gate opens on a {kind:?}");
    commands.trigger(RecollapseRoom::new(gate.room_beyond, seed).with_tags(tags));
    floor.opening = Some(Opening { door: gate.door, room: gate.room_beyond, kind, charm });
    cue(CueKind::Gate);
    Ok(())
}

/// If the collapse should fail, the room has the proven tiles that it had.
fn conclude<Ended: EntityEvent>(
    ended: On<Ended>,
    levels: Query<(), With<FloorLevel>>,
    (rooms, doors): (Query<&PlanRoom>, Query<&PlanDoor>),
    (mut delve, mut floor, mut explored): (ResMut<Delve>, ResMut<Floor>, ResMut<Explored>),
    mut commands: Commands,
) -> Result {
    let is_of_the_floor = levels.contains(ended.event().event_target());
    let Some(Opening { door, room, kind, charm }) = floor.opening.take_if(|_| is_of_the_floor)
    else {
        return Ok(());
    };
    explored.kinds.insert(rooms.get(room)?.index, kind);
    if let Some(charm) = charm {
        delve.spend(charm);
        explored.rooms_swayed += 1;
    }
    commands.entity(room).insert(Unpeopled);
    open(door, doors.get(door)?, &mut floor, &mut explored, &mut commands);
    Ok(())
}

fn open(
    entity: Entity,
    door: &PlanDoor,
    floor: &mut Floor,
    explored: &mut Explored,
    commands: &mut Commands,
) {
    explored.opened.insert(door.index);
    commands.entity(entity).remove::<Closed>();
    floor.unsettle();
}
