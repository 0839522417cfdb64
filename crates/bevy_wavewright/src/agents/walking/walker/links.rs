//! How a walker crosses a link.

use bevy::prelude::*;
use wavewright_nav::NavMesh;

use super::{AgentEvent, REACH, Walker};
use crate::agents::Agent;
use crate::agents::walking::crossing::Crossing;
use crate::navmesh::NavLinkKind;

impl Walker {
    pub fn is_on_link(&self) -> bool {
        self.crossing.is_some()
    }

    /// Whether the game is to move it now, and not the plugin.
    pub fn is_carried(&self, agent: &Agent) -> bool {
        self.crossing.is_some_and(|crossing| crossing.is_by_game(agent))
    }

    /// Follows what the game has done to an agent on a link, and says whether it is still on it.
    pub fn follow_on_link(&mut self, feet: Vec3, agent: &Agent) -> bool {
        if self.is_carried(agent) {
            (self.position, self.previous) = (feet, feet);
        }
        self.crossing.is_some_and(|crossing| !crossing.has_strayed(feet, agent))
    }

    pub(super) fn enter_link(&mut self, mesh: &NavMesh) {
        let Some(link) = self.agent_route.as_mut().and_then(|route| route.take_link(mesh)) else {
            return self.reconsider();
        };
        let crossing = Crossing::new(link, self.position);
        (self.crossing, self.motion.link) = (Some(crossing), Some(link.entity));
        self.events.push(AgentEvent::EnteredLink(crossing));
        // It would be a way from this side.
        if self.search.take().is_some() {
            self.reconsider();
        }
    }

    pub(super) fn cross(&mut self, agent: &Agent, mesh: Option<&NavMesh>, tick: f32) {
        let Some(crossing) = &mut self.crossing else { return };
        let has_landed = if crossing.is_by_game(agent) {
            self.motion.velocity =
                (crossing.link.to - self.position).normalize_or_zero() * agent.speed;
            crossing.has_landed(self.position, agent)
        } else {
            self.position = crossing.advance(agent, tick);
            if crossing.link.kind == NavLinkKind::Teleport {
                self.previous = self.position;
            }
            self.motion.velocity = (self.position - self.previous) / tick;
            self.position == crossing.link.to
        };
        if has_landed {
            self.leave_link();
            self.spot = mesh
                .and_then(|mesh| mesh.nearest(self.position.into(), REACH * mesh.agent().radius));
            if self.spot.is_none() {
                self.reconsider();
            }
        }
    }

    pub(super) fn leave_link(&mut self) {
        (self.motion.link, self.held_up) = (None, 0.0);
        self.events.extend(
            self.crossing.take().map(|crossing| AgentEvent::LeftLink(crossing.link.entity)),
        );
    }
}
