//! Walls and tall furniture that stand between the camera and the hero are lowered.

use bevy::prelude::*;
use bevy_wavewright::tiles::{Placed, Tile, TileProp};

use super::camera::Aimed;
use crate::game::delve::floor::FloorLevel;
use crate::game::player::Player;

/// The share of its height that a lowered tile keeps.
pub const LOWERED: f32 = 0.2;
/// Of the highest tile.
const TALLEST: f32 = 3.3;
/// A wall is lowered this far around, so that whoever the hero fights is seen too.
const ALONG_A_WALL: f32 = 7.5;
/// From its tile's middle towards its room: where the back of a wall is, and its face.
const WALL: [f32; 2] = [-0.3, 0.9];
/// Each second.
const SINKING: f32 = 24.0;
const RISING: f32 = 5.0;

#[derive(Component, Clone, Copy)]
pub struct Tall {
    /// The way that it faces, if it is a straight wall.
    normal: Option<Vec2>,
    /// A circle about its tile's middle that holds what else is tall in it.
    bulk: Option<Circle2d>,
    share: f32,
}

#[derive(Clone, Copy)]
struct Circle2d {
    middle: Vec2,
    radius: f32,
}

/// On a tile's child that stays at this height, and as tall as it is.
#[derive(Component)]
pub struct KeepsHeight(pub f32);

pub fn plugin(app: &mut App) {
    app.add_observer(note_tile)
        .add_systems(PostUpdate, lower.after(Aimed).before(TransformSystems::Propagate));
}

impl Tall {
    /// `None` for a tile that hides nobody.
    pub fn of(placed: &Placed, rotation: Quat) -> Option<Self> {
        let circle =
            |x, z, radius| Circle2d { middle: (rotation * Vec3::new(x, 0.0, z)).xz(), radius };
        let normal = placed.has_tag("straight").then(|| (rotation * Vec3::Z).xz());
        let bulk = match placed.tile() {
            "inner corner" => Some(circle(0.4, 0.4, 0.9)),
            "outer corner" => Some(circle(-0.1, -0.1, 1.35)),
            _ if normal.is_none() => Some(circle(0.0, 0.0, 0.9)),
            _ => placed.has_tag("juts").then(|| circle(0.0, 0.9, 1.05)),
        };
        placed.has_tag("tall").then_some(Self { normal, bulk, share: 1.0 })
    }

    /// `tile` is the middle of its floor, and `hero` are the feet.
    pub fn is_in_the_way(&self, tile: Vec3, hero: Vec3, eye: Vec3) -> bool {
        // Beyond this, the line of sight is above everything.
        let reach = (eye - hero).xz() * (TALLEST / (eye.y - hero.y)).min(1.0);
        let hero = (hero - tile).xz();
        let parts_them = |normal: Vec2| {
            let [near, far] = [hero, hero + reach].map(|end| end.dot(normal));
            near.min(far) < WALL[1]
                && near.max(far) > WALL[0]
                && hero.length() < ALONG_A_WALL.max(reach.length() + 2.0)
        };
        let is_on_the_line = |Circle2d { middle, radius }| {
            let along = (middle - hero).dot(reach) / reach.length_squared();
            (hero + reach * along.clamp(0.1, 1.0)).distance(middle) < radius + 0.5
        };
        self.normal.is_some_and(parts_them) || self.bulk.is_some_and(is_on_the_line)
    }
}

fn note_tile(
    added: On<Add, Tile>,
    tiles: Query<(&Tile, Option<&Children>)>,
    (levels, props): (Query<(), With<FloorLevel>>, Query<(), With<TileProp>>),
    mut commands: Commands,
) {
    let Ok((tile, children)) = tiles.get(added.entity) else { return };
    if let Some(tall) =
        Tall::of(&tile.placed, tile.rotation).filter(|_| levels.contains(tile.level))
    {
        commands.entity(added.entity).try_insert(tall);
        for &prop in children.into_iter().flatten().filter(|&&child| props.contains(child)) {
            commands.entity(prop).try_insert(KeepsHeight(0.0));
        }
    }
}

fn lower(
    mut tiles: Query<(&mut Tall, &mut Transform, Option<&Children>), Without<Camera>>,
    mut kept: Query<(&KeepsHeight, &mut Transform), (Without<Tall>, Without<Camera>)>,
    heroes: Query<&Transform, (With<Player>, Without<Tall>, Without<KeepsHeight>)>,
    camera: Single<&Transform, With<Camera>>,
    time: Res<Time<Real>>,
) {
    let hero = heroes.iter().next().map(|place| place.translation);
    for (mut tall, mut place, children) in &mut tiles {
        let is_low = hero
            .is_some_and(|hero| tall.is_in_the_way(place.translation, hero, camera.translation));
        let (wanted, rate) = if is_low { (LOWERED, SINKING) } else { (1.0, RISING) };
        // A tile that pops up has its whole scale set anew.
        if tall.share == wanted && place.scale.y == place.scale.x * wanted {
            continue;
        }
        tall.share.smooth_nudge(&wanted, rate, time.delta_secs());
        if (tall.share - wanted).abs() < 0.01 {
            tall.share = wanted;
        }
        place.scale.y = place.scale.x * tall.share;
        let mut children = kept.iter_many_mut(children.into_iter().flatten());
        while let Some((KeepsHeight(height), mut own)) = children.fetch_next() {
            (own.translation.y, own.scale.y) = (height / tall.share, own.scale.x / tall.share);
        }
    }
}

#[cfg(test)]
mod tests {
    use bevy_wavewright::plans::Furnishing;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::game::delve::tests::furnished_floor;
    use crate::game::player::PITCH;
    use crate::look::delve::camera::view;

    fn crosses(from: Vec3, to: Vec3, [a, b, c]: [Vec3; 3]) -> bool {
        let side = |p: Vec3, q: Vec3, r: Vec3, s: Vec3| (q - p).cross(r - p).dot(s - p) > 0.0;
        let turns = [side(from, to, a, b), side(from, to, b, c), side(from, to, c, a)];
        side(a, b, c, from) != side(a, b, c, to) && turns.iter().all(|&own| own == turns[0])
    }

    #[test]
    fn no_tile_hides_the_hero_or_reaches_the_camera() {
        let (mut luck, mut would_hide) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
        for floor in 0..3 {
            let map = furnished_floor(floor, 1);
            let (layout, plan) = (map.layout(), map.plan().unwrap());
            let is_open = |cell| map.variant(cell).is_some_and(|own| !own.open_sides().is_empty());
            for cell in layout.cells().filter(|&cell| is_open(cell)) {
                // Up against a corridor's wall, or anywhere in a room where no furniture is.
                let is_corridor = plan.room_at(cell).is_none()
                    && plan.furnishing(cell) == Some(Furnishing::Clear);
                let offset = [(); 2]
                    .map(|()| luck.random_range(-1.0..1.0) * if is_corridor { 1.1 } else { 0.15 });
                let hero = Vec3::from(layout.centre(cell)) + Vec3::new(offset[0], 0.0, offset[1]);
                let eye =
                    view(hero, luck.random_range(0.0..6.3), luck.random_range(PITCH[0]..PITCH[1]))
                        .translation;
                assert!(eye.y > TALLEST + 1.0);
                for near in layout.cells().filter(|&other| layout.steps(cell, other) <= 5) {
                    let (variant, middle) =
                        (map.variant(near).unwrap(), Vec3::from(layout.centre(near)));
                    let tall = Tall::of(variant.placed(), Quat::from_rotation_y(variant.turn()));
                    let is_low = tall.is_some_and(|own| own.is_in_the_way(middle, hero, eye));
                    let meshes = variant.meshes();
                    let hides = |share: f32| {
                        meshes.iter().any(|mesh| {
                            let point = |at: u32| {
                                middle
                                    + Vec3::from(mesh.positions[at as usize])
                                        * Vec3::new(1.0, share, 1.0)
                            };
                            mesh.triangles
                                .iter()
                                .any(|own| crosses(eye, hero + Vec3::Y * 1.2, own.map(point)))
                        })
                    };
                    assert!(
                        meshes.iter().flat_map(|own| &own.positions).all(|own| own[1] <= TALLEST)
                    );
                    assert!(
                        !hides(if is_low { LOWERED } else { 1.0 }),
                        "{} hides {hero} from {eye}",
                        variant.placed()
                    );
                    would_hide += u32::from(is_low && hides(1.0));
                }
            }
        }
        assert!(would_hide > 50, "{would_hide}");
    }
}
