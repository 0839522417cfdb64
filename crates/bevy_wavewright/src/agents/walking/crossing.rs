//! An agent's way over a link.

use bevy::prelude::*;

use crate::agents::{Agent, AgentMovement};
use crate::navmesh::NavLinkKind;

/// How far a jump rises above the straight line, as a share of its length.
const ARC: f32 = 0.3;
/// The share of its speed at which an agent climbs.
const CLIMBING: f32 = 0.5;

/// A link, as a path takes it.
#[derive(Clone, Copy)]
pub(crate) struct LinkAhead {
    pub entity: Entity,
    pub kind: NavLinkKind,
    pub to: Vec3,
}

#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub link: LinkAhead,
    pub from: Vec3,
    travelled: f32,
}

impl Crossing {
    pub fn new(link: LinkAhead, from: Vec3) -> Self {
        Self { link, from, travelled: 0.0 }
    }

    pub fn is_by_game(&self, agent: &Agent) -> bool {
        self.link.kind == NavLinkKind::Custom || agent.movement != AgentMovement::Transform
    }

    /// Where the agent is after so many more seconds. In the end that is exactly the far end.
    pub fn advance(&mut self, agent: &Agent, seconds: f32) -> Vec3 {
        let (from, to) = (self.from, self.link.to);
        match self.link.kind {
            NavLinkKind::Jump => {
                self.travelled += agent.speed * seconds;
                let (length, share) = (from.distance(to), self.travelled / from.distance(to));
                if share < 1.0 {
                    from.lerp(to, share) + Vec3::Y * 4.0 * ARC * length * share * (1.0 - share)
                } else {
                    to
                }
            }
            NavLinkKind::Ladder => {
                self.travelled += CLIMBING * agent.speed * seconds;
                let top = if from.y < to.y { from.with_y(to.y) } else { to.with_y(from.y) };
                match self.travelled - from.distance(top) {
                    rest if rest < 0.0 => from.move_towards(top, self.travelled),
                    rest => top.move_towards(to, rest),
                }
            }
            NavLinkKind::Teleport | NavLinkKind::Custom => to,
        }
    }

    /// Whether the game has brought the agent's feet to the far end.
    pub fn has_landed(&self, feet: Vec3, agent: &Agent) -> bool {
        feet.distance(self.link.to)
            <= (2.0 * agent.radius).min(self.from.distance(self.link.to) / 2.0)
    }

    /// Whether the agent's feet are too far away to be on their way over.
    pub fn has_strayed(&self, feet: Vec3, agent: &Agent) -> bool {
        feet.distance(self.from.midpoint(self.link.to))
            > 2.0 * self.from.distance(self.link.to) + 4.0 * agent.radius
    }
}
