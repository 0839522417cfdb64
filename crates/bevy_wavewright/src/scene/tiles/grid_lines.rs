//! Shows a grid while it grows, until the collapse begins.

use bevy::asset::RenderAssetUsages;
use bevy::light::NotShadowCaster;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::TileScene;
use super::materials::TileMaterial;
use crate::base::TileSpace;
use crate::generation::tiles::{GrownGrid, TileWave};

const COLOUR: Color = Color::srgb(0.45, 0.55, 0.85);

/// On the level's entity.
#[derive(Component)]
pub(super) struct GridLines {
    entity: Entity,
    mesh: Handle<Mesh>,
}

pub(super) fn draw(
    levels: Query<
        (Entity, Option<&TileScene>, Option<Ref<GrownGrid>>, Has<TileWave>, Option<&GridLines>),
        Or<(With<GrownGrid>, With<GridLines>)>,
    >,
    mut meshes: If<ResMut<Assets<Mesh>>>,
    mut commands: Commands,
) {
    for (level, scene, grown, is_collapsing, lines) in &levels {
        match (scene.filter(|scene| scene.shows_progress && !is_collapsing).zip(grown), lines) {
            (None, None) => {}
            (None, Some(lines)) => {
                commands.entity(lines.entity).try_despawn();
                commands.entity(level).try_remove::<GridLines>();
            }
            (Some((scene, grown)), Some(lines)) => {
                if let Some(mut mesh) = meshes.get_mut(&lines.mesh).filter(|_| grown.is_changed()) {
                    *mesh = lines_of(&grown, scene.space);
                }
            }
            (Some((scene, grown)), None) => {
                let (mesh, space) = (meshes.add(lines_of(&grown, scene.space)), scene.space);
                let entity = commands
                    .spawn((Name::new("Growing grid"), NotShadowCaster, ChildOf(level)))
                    .id();
                commands.entity(level).try_insert(GridLines { entity, mesh: mesh.clone() });
                commands.entity(entity).queue_silenced(move |mut lines: EntityWorldMut| {
                    TileMaterial::plain(COLOUR, space, &mut lines)
                        .inspect(|material| material.apply(mesh, &mut lines));
                });
            }
        }
    }
}

fn lines_of(grown: &GrownGrid, space: TileSpace) -> Mesh {
    let points: Vec<Vec3> =
        grown.grid().points().map(|pixel| space.to_local(grown.to_local(pixel).into())).collect();
    let (row, count) = (grown.grid().cells().width + 1, points.len() as u32);
    let across = (0..count).filter(|point| (point + 1) % row != 0).map(|point| [point, point + 1]);
    let down = (row..count).map(|point| [point - row, point]);
    Mesh::new(PrimitiveTopology::LineList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, vec![Vec3::Y; points.len()])
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, points)
        .with_inserted_indices(Indices::U32(across.chain(down).flatten().collect()))
}
