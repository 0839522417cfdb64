//! Where one can stand on the ground as it is now, and where it is lit.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use super::Ground;
use super::plan::{GroundKind, walkable_cells};
use super::spots::{Purpose, Spots};

const POSTS: u8 = 8;
const CAMP_RADIUS: f32 = 2.6;
/// Ground above this height is high.
pub const HIGH: f32 = 1.2;
/// One is lit within this distance of a lantern.
const LAMPLIGHT: f32 = 6.0;

#[derive(Resource, Default)]
pub struct Places {
    camp: Vec3,
    /// One in each cell that is joined to the camp.
    pub open: Vec<Vec3>,
    /// `None` in daylight.
    lamps: Option<Vec<Vec3>>,
}

impl Places {
    /// It is dark, but around the `lamps`.
    pub fn underground(camp: Vec3, lamps: Vec<Vec3>) -> Self {
        Self { camp, open: Vec::new(), lamps: Some(lamps) }
    }

    /// The place within `reach` of `point`, if one can walk from it to the camp.
    pub fn within(&self, navigation: &Navigation, point: Vec3, reach: f32) -> Option<Vec3> {
        let mesh = navigation.mesh()?;
        let (camp, spot) =
            (mesh.nearest(self.camp.into(), 2.0)?, mesh.nearest(point.into(), reach)?);
        mesh.connects(camp, spot).then(|| spot.point().into())
    }

    /// The same, however far off it is.
    pub fn nearest(&self, navigation: &Navigation, point: Vec3) -> Option<Vec3> {
        self.within(navigation, point, 1.0).or_else(|| {
            let mesh = navigation.mesh()?;
            let camp = mesh.nearest(self.camp.into(), 2.0)?;
            Some(mesh.nearest_reachable(camp, point.into())?.point().into())
        })
    }

    pub fn is_dark(&self, at: Vec3) -> bool {
        self.lamps
            .as_ref()
            .is_some_and(|lamps| lamps.iter().all(|lamp| lamp.distance(at) > LAMPLIGHT))
    }
}

pub fn survey(
    ground: Single<(&Ground, &GeneratedTiles)>,
    navigation: Res<Navigation>,
    mut places: ResMut<Places>,
    mut spots: ResMut<Spots>,
) {
    let (ground, map) = (ground.0, ground.1.map());
    let layout = map.layout();
    let tagged = |tag: &'static str| {
        let cells = layout.cells().zip(map.cells()).filter(move |(_, placed)| placed.has_tag(tag));
        cells.map(|(cell, _)| Vec3::from(layout.centre(cell)))
    };
    places.camp = layout.centre(ground.camp).into();
    places.lamps = (ground.kind == GroundKind::Mine).then(|| tagged("lamp").collect());
    // A ledge's top is above its cell's floor.
    let centres = walkable_cells(map).map(|cell| Vec3::from(layout.centre(cell)) + Vec3::Y * 0.8);
    places.open = centres.filter_map(|centre| places.within(&navigation, centre, 0.8)).collect();

    *spots = default();
    for at in tagged(ground.kind.plan().cover) {
        spots.add(at, Purpose::Cover);
    }
    for &at in places.open.iter().filter(|at| at.y > HIGH) {
        spots.add(at, Purpose::Height);
    }
    for post in 0..POSTS {
        let way = Quat::from_rotation_y(f32::from(post) * TAU / f32::from(POSTS)) * Vec3::X;
        if let Some(at) = places.within(&navigation, places.camp + way * CAMP_RADIUS, 0.3) {
            spots.add(at, Purpose::Post);
        }
    }
}
