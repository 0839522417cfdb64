use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use crate::generation::GeneratedPaths;
use crate::scene::meshes::{MeshBuilder, matte, rebuild};

/// Above the floor, the wave and the navmesh.
const LIFT: f32 = 0.09;
const COLOURS: [[u8; 3]; 7] = [
    [0xf0, 0x5d, 0x4a],
    [0x12, 0x9f, 0xa8],
    [0xf2, 0xa0, 0x1c],
    [0x6f, 0x62, 0xdc],
    [0x45, 0xad, 0x55],
    [0xe0, 0x4f, 0x9d],
    [0x2f, 0x80, 0xe4],
];

/// Draws a finished [`PathGenerator`](crate::PathGenerator)'s routes on the floor, as one mesh.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, Visibility)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::views::route_lines"]
pub struct RouteLines {
    /// In cells. 0.4 by default.
    pub width: f32,
}

impl Default for RouteLines {
    fn default() -> Self {
        Self { width: 0.4 }
    }
}

impl RouteLines {
    /// Sets the width.
    #[must_use]
    pub fn with_width(mut self, width: f32) -> Self {
        self.width = width;
        self
    }

    /// The colour in which the route with this index is drawn.
    pub fn colour(&self, route: usize) -> Color {
        Srgba::from_u8_array_no_alpha(COLOURS[route % COLOURS.len()]).into()
    }
}

pub(super) fn build(
    views: Query<
        (Entity, &RouteLines, &GeneratedPaths),
        Or<(Changed<RouteLines>, Changed<GeneratedPaths>)>,
    >,
    mut commands: Commands,
) {
    for (entity, &view, paths) in &views {
        let paths = paths.clone();
        // A tight bend folds the strip over.
        let material = StandardMaterial { cull_mode: None, ..matte() };
        let extras = (Name::new("Routes"), NotShadowCaster);
        commands.entity(entity).try_insert(rebuild::<RouteLines>(
            move || mesh(view, &paths),
            material,
            extras,
        ));
    }
}

fn mesh(view: RouteLines, paths: &GeneratedPaths) -> Option<Mesh> {
    let mut builder = MeshBuilder::default();
    let routes = paths.world_routes(&GlobalTransform::from_xyz(0.0, LIFT, 0.0));
    for (index, route) in routes.iter().enumerate() {
        builder.ribbon(route.points(), route.is_closed(), view.width, view.colour(index));
    }
    builder.build()
}
