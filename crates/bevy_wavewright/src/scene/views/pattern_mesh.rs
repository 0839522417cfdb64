use std::collections::HashMap;

use bevy::prelude::*;
use wavewright::{Picture, Rgba};

use crate::base::{Patch, patches};
use crate::generation::GeneratedPicture;
use crate::scene::meshes::{MeshBuilder, matte, rebuild};

const DEFAULT_HEIGHT: f32 = 0.25;

/// Shows a finished [`OverlapGenerator`](crate::OverlapGenerator)'s picture as one mesh of coloured
/// blocks, a unit wide each. Transparent pixels are left out.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, Visibility)]
#[type_path = "bevy_wavewright::views::pattern_mesh"]
pub struct PatternMesh {
    heights: HashMap<Rgba, f32>,
}

impl PatternMesh {
    /// Sets how tall the blocks of one colour are, instead of 0.25. At 0 they are left out.
    #[must_use]
    pub fn with_height(mut self, colour: Rgba, height: f32) -> Self {
        self.heights.insert(colour, height);
        self
    }

    fn mesh(&self, picture: &Picture) -> Option<Mesh> {
        let mut builder = MeshBuilder::default();
        for Patch { value, low, high } in patches(picture) {
            let height = self.heights.get(&value).copied().unwrap_or(DEFAULT_HEIGHT);
            let colour = Srgba::from_u8_array(value.0);
            if height > 0.0 && !colour.is_fully_transparent() {
                builder.block(low, high.with_y(height), colour.into());
            }
        }
        builder.build()
    }
}

pub(super) fn build(
    views: Query<
        (Entity, &PatternMesh, &GeneratedPicture),
        Or<(Changed<PatternMesh>, Changed<GeneratedPicture>)>,
    >,
    mut commands: Commands,
) {
    for (entity, view, result) in &views {
        let (view, result) = (view.clone(), result.clone());
        let build = move || view.mesh(result.picture());
        commands.entity(entity).try_insert(rebuild::<PatternMesh>(
            build,
            matte(),
            Name::new("Pattern mesh"),
        ));
    }
}
