//! Ways between two points that are not walked.

use bevy::prelude::*;
use wavewright_nav::{AgentSize, Link};

use crate::base::TileSpace;

/// A jump, a ladder or a teleport. Agents plan through it as through any ground, and
/// [`AgentEnteredLink`] and [`AgentLeftLink`] tell when one crosses it.
///
/// Its ends are relative to its entity, and must be within 2.5 agent radii of the navmesh.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// # fn spawn(mut commands: Commands) {
/// commands.spawn(NavLink::jump(Vec3::new(0.0, 2.0, 0.0), Vec3::new(3.0, 0.0, 0.0)).with_two_way(false));
/// # }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[require(Transform)]
#[doc(alias("OffMeshLink", "AnimationLink"))]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::link"]
pub struct NavLink {
    /// Where it begins.
    pub from: Vec3,
    /// Where it ends.
    pub to: Vec3,
    /// How it is crossed.
    pub kind: NavLinkKind,
    /// Whether it leads back too, as it does by default.
    pub is_two_way: bool,
    /// The length of the walk that is as costly. By default it is its own, or nothing for a teleport.
    pub cost: Option<f32>,
    /// Agents whose size has a greater radius do not take it. There is no limit by default.
    pub max_radius: Option<f32>,
}

/// How an agent crosses a [`NavLink`].
///
/// The game has to move one that is [`SteeringOnly`](crate::AgentMovement::SteeringOnly) over any kind,
/// as over a `Custom` one. Its velocity points at the far end meanwhile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::link"]
pub enum NavLinkKind {
    /// In an arc, at its usual speed.
    Jump,
    /// Straight up or down at the lower end, at half its speed.
    Ladder,
    /// At once.
    Teleport,
    /// The plugin leaves its transform alone until the game has brought it to the far end.
    Custom,
}

impl NavLink {
    /// A link of any kind.
    pub fn new(kind: NavLinkKind, from: Vec3, to: Vec3) -> Self {
        Self { from, to, kind, is_two_way: true, cost: None, max_radius: None }
    }

    /// A [jump](NavLinkKind::Jump).
    pub fn jump(from: Vec3, to: Vec3) -> Self {
        Self::new(NavLinkKind::Jump, from, to)
    }

    /// A [ladder](NavLinkKind::Ladder).
    pub fn ladder(from: Vec3, to: Vec3) -> Self {
        Self::new(NavLinkKind::Ladder, from, to)
    }

    /// A [teleport](NavLinkKind::Teleport).
    pub fn teleport(from: Vec3, to: Vec3) -> Self {
        Self::new(NavLinkKind::Teleport, from, to)
    }

    /// Sets whether it leads back too.
    #[must_use]
    pub fn with_two_way(self, is_two_way: bool) -> Self {
        Self { is_two_way, ..self }
    }

    /// Sets the length of the walk that is as costly.
    #[must_use]
    pub fn with_cost(self, cost: f32) -> Self {
        Self { cost: Some(cost), ..self }
    }

    /// Keeps it for agents of up to this radius.
    #[must_use]
    pub fn with_max_radius(self, radius: f32) -> Self {
        Self { max_radius: Some(radius), ..self }
    }
}

/// A link with its ends on the navmesh's axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlacedLink {
    pub entity: Entity,
    pub link: NavLink,
}

impl PlacedLink {
    pub fn new(entity: Entity, link: &NavLink, place: &GlobalTransform, space: TileSpace) -> Self {
        let [from, to] =
            [link.from, link.to].map(|end| space.to_navmesh(place.transform_point(end)));
        Self { entity, link: NavLink { from, to, ..*link } }
    }

    /// `None` if it is not for that size.
    pub fn for_size(&self, size: AgentSize) -> Option<Link> {
        let NavLink { from, to, kind, is_two_way, cost, max_radius } = self.link;
        let link =
            Link::new(self.entity.to_bits(), from.into(), to.into()).with_two_way(is_two_way);
        let cost = cost.or((kind == NavLinkKind::Teleport).then_some(0.0));
        max_radius
            .is_none_or(|most| size.radius <= most)
            .then(|| cost.map_or(link, |cost| link.with_cost(cost)))
    }
}

/// An [`Agent`](crate::Agent) has begun to cross a [`NavLink`].
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct AgentEnteredLink {
    /// The agent.
    pub entity: Entity,
    /// The link's entity.
    pub link: Entity,
    /// The link's kind.
    pub kind: NavLinkKind,
    /// Where its feet are, in world space.
    pub from: Vec3,
    /// Where they are to land.
    pub to: Vec3,
}

/// An [`Agent`](crate::Agent) is over a [`NavLink`], or has been taken far away from it.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct AgentLeftLink {
    /// The agent.
    pub entity: Entity,
    /// The link's entity, which may be gone by now.
    pub link: Entity,
}
