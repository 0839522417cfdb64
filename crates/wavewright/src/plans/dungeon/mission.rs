//! The graph of rooms: a main path with locks, side branches that hold the keys, loops and shortcuts.

use glam::IVec2;

use super::{Dungeon, Slots};
use crate::level::planning::{PlanFault, Random, Site};
use crate::plans::rect::Rect;

/// So many graphs are grown for each floor, and the best is used.
const GRAPHS: usize = 48;
const STEPS: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];

#[derive(Clone, Default)]
pub(super) struct Node {
    pub slot: IVec2,
    pub layer: u32,
    /// The rooms on the way from the start.
    pub depth: u32,
    /// The locks on that way.
    zone: usize,
    is_main: bool,
    /// The number of the lock that its key opens.
    pub key: Option<usize>,
    /// The room below, from which stairs lead up to it.
    pub above: Option<usize>,
    pub tags: Vec<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub rooms: [usize; 2],
    pub lock: Option<usize>,
    pub is_one_way: bool,
}

#[derive(Clone, Default)]
pub(super) struct Mission {
    /// The start is the first, and each room comes after the one that leads to it.
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    /// The last room of the main path.
    pub goal: usize,
}

/// What one floor is to have.
#[derive(Clone, Copy)]
struct Wishes {
    rooms: usize,
    locks: usize,
    loops: usize,
    shortcuts: usize,
}

/// One floor in the making, on top of those before it.
struct Floor {
    mission: Mission,
    /// Of its rooms.
    first: usize,
    slots: Rect,
    /// By slot.
    rooms: Vec<Option<usize>>,
    loops: usize,
    shortcuts: usize,
}

impl Mission {
    pub fn grow(dungeon: &Dungeon, site: &mut Site, slots: &Slots) -> Result<Self, PlanFault> {
        let (layers, rooms) = (site.layout().layers() as usize, slots.rooms);
        let locks = dungeon.locks.map_or((layers * rooms / 4).min(2), |locks| locks as usize);
        if locks > layers * (rooms - 1) {
            let text = format!("{locks} locks need more rooms than {}", layers * rooms);
            let may_be_more = dungeon.rooms.is_none_or(|asked| asked.most as usize > rooms);
            return Err(if may_be_more {
                PlanFault::TryAgain(text)
            } else {
                PlanFault::Impossible(text)
            });
        }
        let count = |asked: Option<u32>| {
            asked.map_or(rooms.div_ceil(14).max(rooms / 10), |own| own as usize)
        };
        let mut mission = Self::default();
        for layer in 0..layers {
            let locks = locks * (layer + 1) / layers - locks * layer / layers;
            let wishes = Wishes {
                rooms,
                locks,
                loops: count(dungeon.loops),
                shortcuts: count(dungeon.shortcuts),
            };
            let tries = (0..GRAPHS)
                .filter_map(|_| Floor::grow(&mission, slots.all(), wishes, site.random()));
            let best = tries.min_by_key(|floor| floor.shortfall(dungeon, wishes, slots));
            let floor = best.ok_or_else(|| {
                PlanFault::TryAgain(format!(
                    "no way through {rooms} rooms has space for {locks} locks"
                ))
            })?;
            for (asked, made, what) in [
                (dungeon.loops, floor.loops, "loops"),
                (dungeon.shortcuts, floor.shortcuts, "shortcuts"),
            ] {
                if let Some(asked) = asked.filter(|&asked| asked as usize > made) {
                    return Err(PlanFault::TryAgain(format!(
                        "{rooms} rooms with {locks} locks have no space for {asked} {what}. Ask for more rooms, or for fewer locks or {what}"
                    )));
                }
            }
            mission = floor.mission;
        }
        mission.tag(dungeon, site.random());
        Ok(mission)
    }

    fn tag(&mut self, dungeon: &Dungeon, random: &mut Random) {
        const OWN_TAGS: [&str; 7] =
            ["start", "goal", "key", "stairs", "treasure", "main", "branch"];
        let has_stairs = |room: usize| {
            self.nodes[room].above.is_some() || self.nodes.iter().any(|own| own.above == Some(room))
        };
        let tags = |(room, node): (usize, &Node)| {
            let is_dead_end =
                self.links.iter().filter(|link| link.rooms.contains(&room)).count() == 1;
            let holds_treasure = is_dead_end && !node.is_main && node.key.is_none();
            let is = [
                room == 0,
                room == self.goal,
                node.key.is_some(),
                has_stairs(room),
                holds_treasure,
                node.is_main,
                !node.is_main,
            ];
            OWN_TAGS.iter().zip(is).filter(|(_, is)| *is).map(|(&tag, _)| tag.to_owned()).collect()
        };
        let all: Vec<Vec<String>> = self.nodes.iter().enumerate().map(tags).collect();
        self.nodes.iter_mut().zip(all).for_each(|(node, tags)| node.tags = tags);
        let themes =
            dungeon.themes.keys().chain(dungeon.templates.iter().flat_map(|own| &own.tags));
        let themes: indexmap::IndexSet<_> =
            themes.filter(|tag| !OWN_TAGS.contains(&tag.as_str())).collect();
        let mut rooms: Vec<usize> =
            (1..self.nodes.len()).filter(|&room| room != self.goal).collect();
        random.shuffle(&mut rooms);
        rooms.sort_by_key(|&room| self.nodes[room].tags.len());
        let count = themes.len().max(rooms.len() * themes.len() / (2 * themes.len() + 2));
        for (room, &tag) in rooms.into_iter().zip(themes.iter().cycle()).take(count) {
            self.nodes[room].tags.push(tag.clone());
        }
    }
}

impl Floor {
    fn grow(below: &Mission, slots: Rect, wishes: Wishes, random: &mut Random) -> Option<Self> {
        let stairs = below.nodes.get(below.goal);
        let edge: Vec<IVec2> =
            slots.cells().filter(|&slot| !slots.grown(-1).contains(slot)).collect();
        let start = stairs.map(|node| node.slot).or_else(|| random.pick(&edge))?;
        let length = (wishes.rooms * 3).div_ceil(5).min(2 * slots.size.element_sum() as usize);
        let path =
            walk(slots, start, length.max(wishes.locks + 1).max(wishes.rooms.min(3)), random)?;
        let rooms = vec![None; slots.size.element_product() as usize];
        let mut floor = Self {
            mission: below.clone(),
            first: below.nodes.len(),
            slots,
            rooms,
            loops: 0,
            shortcuts: 0,
        };
        let (layer, depth, zone) =
            stairs.map_or((0, 0, 0), |node| (node.layer + 1, node.depth + 1, node.zone));
        let above = stairs.map(|_| below.goal);
        let mut last = floor.add(Node {
            slot: start,
            layer,
            depth,
            zone,
            above,
            is_main: true,
            ..Node::default()
        });
        // The last lock guards the goal's own room, and the others share the way evenly.
        for (step, &slot) in path.iter().enumerate().skip(1) {
            let locks = |step: usize| step * wishes.locks / (path.len() - 1);
            last = floor.attach(last, slot, true, locks(step) > locks(step - 1));
        }
        floor.mission.goal = last;
        floor.branch(wishes, zone, random)?;
        floor.join(wishes, random);
        for lock in zone..zone + wishes.locks {
            let in_zone =
                floor.mission.nodes[floor.first..].iter_mut().filter(|node| node.zone == lock);
            in_zone.max_by_key(|node| (!node.is_main, node.depth))?.key = Some(lock);
        }
        Some(floor)
    }

    fn index(&self, slot: IVec2) -> Option<usize> {
        self.slots.contains(slot).then(|| (slot.y * self.slots.size.x + slot.x) as usize)
    }

    fn add(&mut self, node: Node) -> usize {
        if let Some(index) = self.index(node.slot) {
            self.rooms[index] = Some(self.mission.nodes.len());
        }
        self.mission.nodes.push(node);
        self.mission.nodes.len() - 1
    }

    fn attach(&mut self, to: usize, slot: IVec2, is_main: bool, is_locked: bool) -> usize {
        let Node { layer, depth, zone, .. } = self.mission.nodes[to];
        let room = self.add(Node {
            slot,
            layer,
            is_main,
            depth: depth + 1,
            zone: zone + usize::from(is_locked),
            ..Node::default()
        });
        self.mission.links.push(Link {
            rooms: [to, room],
            lock: is_locked.then_some(zone),
            is_one_way: false,
        });
        room
    }

    /// Each zone gets a branch for its key first.
    fn branch(&mut self, wishes: Wishes, first_zone: usize, random: &mut Random) -> Option<()> {
        let mut zones = first_zone..first_zone + wishes.locks;
        while self.mission.nodes.len() - self.first < wishes.rooms {
            let nodes = &self.mission.nodes;
            let is_free = |slot| self.index(slot).is_some_and(|index| self.rooms[index].is_none());
            let openings = |room: usize| {
                STEPS
                    .into_iter()
                    .map(move |step| (room, nodes[room].slot + step))
                    .filter(|own| is_free(own.1))
            };
            let (zone, latest) = (zones.next(), nodes.len() - 1);
            let from = if zone.is_none() && random.chance(0.35) { latest } else { self.first };
            let among = |from: usize, zone: Option<usize>| -> Vec<_> {
                let rooms = (from..nodes.len()).filter(|&room| room != self.mission.goal);
                rooms
                    .filter(|&room| zone.is_none_or(|zone| nodes[room].zone == zone))
                    .flat_map(openings)
                    .collect()
            };
            let (room, slot) = random
                .pick(&among(from, zone))
                .or_else(|| random.pick(&among(self.first, None)))?;
            self.attach(room, slot, false, false);
        }
        Some(())
    }

    /// Loops stay within a zone, and shortcuts lead to an earlier room, so neither leads round a lock.
    fn join(&mut self, wishes: Wishes, random: &mut Random) {
        let Mission { nodes, links, goal } = &self.mission;
        let linked: std::collections::HashSet<[usize; 2]> =
            links.iter().map(|link| link.rooms).collect();
        let beside = |room: usize| {
            STEPS.map(|step| Some([room, self.rooms[self.index(nodes[room].slot + step)?]?]))
        };
        let is_new = |pair: &[usize; 2]| pair[0] < pair[1] && !linked.contains(pair);
        let mut pairs: Vec<[usize; 2]> =
            (self.first..nodes.len()).flat_map(beside).flatten().filter(is_new).collect();
        random.shuffle(&mut pairs);
        let mut added = Vec::new();
        for mut rooms in pairs.into_iter().filter(|pair| !pair.contains(goal)) {
            rooms.sort_by_key(|&room| std::cmp::Reverse((nodes[room].zone, nodes[room].depth)));
            let is_loop = nodes[rooms[0]].zone == nodes[rooms[1]].zone && self.loops < wishes.loops;
            if is_loop || self.shortcuts < wishes.shortcuts {
                *if is_loop { &mut self.loops } else { &mut self.shortcuts } += 1;
                added.push(Link { rooms, lock: None, is_one_way: !is_loop });
            }
        }
        self.mission.links.extend(added);
    }

    /// The worst faults come first.
    fn shortfall(&self, dungeon: &Dungeon, wishes: Wishes, slots: &Slots) -> impl Ord + use<> {
        let nodes = &self.mission.nodes;
        let lacking = [
            (dungeon.loops, wishes.loops - self.loops),
            (dungeon.shortcuts, wishes.shortcuts - self.shortcuts),
        ];
        let asked: usize = lacking.iter().filter(|own| own.0.is_some()).map(|own| own.1).sum();
        let [start, goal] =
            [self.first, self.mission.goal].map(|room| slots.area(nodes[room].slot).middle());
        let far = slots.area(self.slots.end() - 1).end().max_element() * 3 / 4;
        let keys_on_the_way =
            nodes[self.first..].iter().filter(|node| node.is_main && node.key.is_some()).count();
        let nearness = (far - (start - goal).abs().element_sum()).max(0);
        (asked, nearness / 6, 3 * keys_on_the_way + 2 * lacking[0].1 + lacking[1].1)
    }
}

/// A path of so many slots that does not cross itself, if a depth-first search comes upon one.
fn walk(slots: Rect, start: IVec2, length: usize, random: &mut Random) -> Option<Vec<IVec2>> {
    let (mut path, mut seen) = (vec![start], std::collections::HashSet::from([start]));
    while path.len() < length {
        let here = *path.last()?;
        let onward: Vec<IVec2> = STEPS
            .iter()
            .map(|step| here + step)
            .filter(|&own| slots.contains(own) && !seen.contains(&own))
            .collect();
        // Of two ways it takes the one that leads further, so that it does not curl up.
        let two = [random.pick(&onward), random.pick(&onward)].into_iter().flatten();
        match two.max_by_key(|own| (own - start).abs().element_sum()) {
            Some(next) => {
                seen.insert(next);
                path.push(next);
            }
            None => path.truncate(path.len() - 1),
        }
    }
    Some(path)
}
