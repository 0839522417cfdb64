//! The places that enemies claim. No two ever hold the same.

use bevy::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The middle of some cover.
    Cover,
    /// A post in the camp.
    Post,
    /// On a ledge or a terrace.
    Height,
}

pub struct Spot {
    pub at: Vec3,
    pub purpose: Purpose,
    holder: Option<Entity>,
}

#[derive(Resource, Default)]
pub struct Spots(Vec<Spot>);

impl Spots {
    pub fn add(&mut self, at: Vec3, purpose: Purpose) {
        self.0.push(Spot { at, purpose, holder: None });
    }

    pub fn all(&self, purpose: Purpose) -> impl Iterator<Item = Vec3> {
        self.0.iter().filter(move |spot| spot.purpose == purpose).map(|spot| spot.at)
    }

    pub fn held_by(&self, enemy: Entity) -> Option<&Spot> {
        self.0.iter().find(|spot| spot.holder == Some(enemy))
    }

    /// The spot that `enemy` holds or else, from now on, the nearest free one that suits.
    pub fn claim(
        &mut self,
        enemy: Entity,
        from: Vec3,
        suits: impl Fn(&Spot) -> bool,
    ) -> Option<Vec3> {
        if self.held_by(enemy).is_none() {
            let free = self.0.iter_mut().filter(|spot| spot.holder.is_none() && suits(spot));
            free.min_by(|a, b| a.at.distance(from).total_cmp(&b.at.distance(from)))?.holder =
                Some(enemy);
        }
        self.held_by(enemy).map(|spot| spot.at)
    }

    pub fn release(&mut self, enemy: Entity) {
        self.0
            .iter_mut()
            .for_each(|spot| spot.holder = spot.holder.filter(|&holder| holder != enemy));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spot_has_one_holder_until_it_is_released() {
        let mut spots = Spots::default();
        [Vec3::X, Vec3::X * 5.0].into_iter().for_each(|at| spots.add(at, Purpose::Cover));
        let [first, second, third] = [1, 2, 3].map(|index| Entity::from_raw_u32(index).unwrap());
        let claims =
            [first, second, first, third].map(|enemy| spots.claim(enemy, Vec3::ZERO, |_| true));
        assert_eq!(claims, [Some(Vec3::X), Some(Vec3::X * 5.0), Some(Vec3::X), None]);
        spots.release(first);
        assert_eq!(spots.claim(third, Vec3::ZERO, |_| true), Some(Vec3::X));
    }
}
