//! The answers of `physics` in a build without Rapier, where there are no colliders and no bodies.

use std::marker::PhantomData;

use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::source::Geometry;

#[derive(SystemParam)]
pub(super) struct Physics<'w, 's>(PhantomData<(&'w (), &'s ())>);

impl Physics<'_, '_> {
    pub fn is_reclassified(&mut self) -> bool {
        false
    }

    pub fn touched(&self) -> impl Iterator<Item = Entity> {
        std::iter::empty()
    }

    pub fn colliders(&self) -> impl Iterator<Item = (Entity, Geometry, Affine3A)> {
        std::iter::empty()
    }

    pub fn is_sensor(&self, _: Entity) -> bool {
        false
    }

    pub fn moves(&self, _: Entity) -> bool {
        false
    }

    pub fn is_disabled_body(&self, _: Entity) -> Option<bool> {
        None
    }
}
