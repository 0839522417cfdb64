//! Draws tiles that come from sheets: one texture, and a mesh for each layer of each chunk.

use std::collections::BTreeSet;

use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::light::NotShadowCaster;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::sprite_render::AlphaMode2d;
use wavewright::Size;
use wavewright::tiles::{Cell, Layout, SpriteAtlas, TileModel};

use super::cache::Shared;
use super::materials::TileMaterial;
use crate::base::TileSpace;
use crate::scene::meshes::image_of;

/// The cells along a chunk's side.
const CHUNK: u32 = 16;
/// Each layer is this much in front of the one before, so that a game's own sprites can go between.
const LAYER_DEPTH: f32 = 0.01;
/// In 3D, what is see-through is drawn by distance, which this has to outweigh.
const LAYER_BIAS: f32 = 1000.0;

pub(super) struct Sheet {
    atlas: SpriteAtlas,
    /// By layer.
    materials: Vec<TileMaterial>,
}

impl Sheet {
    /// `None` unless the tiles come from sheets.
    pub fn new(model: &TileModel) -> Option<Self> {
        Some(Self { atlas: model.sprite_atlas()?, materials: Vec::new() })
    }
}

pub(super) struct SpriteChunks {
    sheet: Shared<Sheet>,
    space: TileSpace,
    /// The parent of the meshes.
    pub root: Option<Entity>,
    parts: HashMap<Part, Entity>,
    /// By row and column.
    outdated: BTreeSet<[u32; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    chunk: [u32; 2],
    layer: usize,
}

#[derive(Default)]
struct Quads {
    positions: Vec<Vec3>,
    uvs: Vec<[f32; 2]>,
    colours: Vec<[f32; 4]>,
}

impl SpriteChunks {
    pub fn new(sheet: Shared<Sheet>, space: TileSpace) -> Self {
        Self { sheet, space, root: None, parts: default(), outdated: default() }
    }

    pub fn outdate(&mut self, cell: Cell) {
        self.outdated.insert([cell.y / CHUNK, cell.x / CHUNK]);
    }

    pub fn is_current(&self) -> bool {
        self.outdated.is_empty()
    }

    /// Draws one chunk anew. `None` if none needed it.
    pub fn redraw_next(
        &mut self,
        level: Entity,
        layout: &Layout,
        variant_in: impl Fn(Cell) -> Option<usize>,
        world: &mut World,
    ) -> Option<()> {
        let chunk = self.outdated.pop_first()?;
        let Some(root) = self.prepare(level, world) else { return Some(()) };
        let sheet = self.sheet.lock();
        let mut layers: Vec<Quads> = (0..sheet.atlas.layers()).map(|_| default()).collect();
        for (storey, at) in (0..layout.layers())
            .flat_map(|storey| Size::new(CHUNK, CHUNK).coords().map(move |at| (storey, at)))
        {
            let cell = Cell::new(chunk[1] * CHUNK + at.x, chunk[0] * CHUNK + at.y, storey);
            let bend = layout.bend(cell);
            for quad in variant_in(cell).map_or(&[][..], |variant| sheet.atlas.quads(variant)) {
                let place = |corner| {
                    self.space.to_local(
                        (Vec3::from(bend.origin()) + Vec3::from(bend.point(corner))).into(),
                    )
                };
                let quads = &mut layers[quad.layer];
                quads.positions.extend(quad.corners.map(place));
                quads.uvs.extend(quad.uvs);
                quads
                    .colours
                    .extend([LinearRgba::from(Srgba::from_f32_array(quad.tint)).to_f32_array(); 4]);
            }
        }
        for (layer, quads) in layers.into_iter().enumerate() {
            let old = self
                .parts
                .remove(&Part { chunk, layer })
                .filter(|&old| world.get_entity(old).is_ok());
            if quads.positions.is_empty() {
                super::despawn_all(world, old);
                continue;
            }
            let mesh = world.get_resource_mut::<Assets<Mesh>>()?.add(quads.into_mesh(self.space));
            // Sprites that reach out of their cells do so upwards, over the rows before them.
            let depth =
                LAYER_DEPTH * (layer as f32 + chunk[0] as f32 / layout.size().height as f32);
            let place = Transform::from_translation(self.space.to_local([0.0, depth, 0.0]));
            let part =
                old.unwrap_or_else(|| world.spawn((place, NotShadowCaster, ChildOf(root))).id());
            sheet.materials[layer].apply(mesh, &mut world.entity_mut(part));
            self.parts.insert(Part { chunk, layer }, part);
        }
        Some(())
    }

    /// Gives the root, unless the app cannot draw or the game has despawned it.
    fn prepare(&mut self, level: Entity, world: &mut World) -> Option<Entity> {
        if self.root.is_none() {
            world.get_entity(level).ok()?;
            let Sheet { atlas, materials } = &mut *self.sheet.lock();
            if materials.is_empty() {
                let texture = world
                    .get_resource_mut::<Assets<Image>>()?
                    .add(image_of(atlas.picture(), ImageSampler::nearest()));
                let material = |layer| material(texture.clone(), layer, self.space, world);
                *materials = (0..atlas.layers()).map(material).collect::<Option<_>>()?;
            }
            self.root = Some(
                world
                    .spawn((
                        Name::new("Sprites"),
                        Transform::IDENTITY,
                        Visibility::Inherited,
                        ChildOf(level),
                    ))
                    .id(),
            );
        }
        self.root.filter(|&root| world.get_entity(root).is_ok())
    }
}

fn material(
    texture: Handle<Image>,
    layer: usize,
    space: TileSpace,
    world: &mut World,
) -> Option<TileMaterial> {
    Some(match space {
        TileSpace::TwoD => {
            let material = ColorMaterial {
                texture: Some(texture),
                alpha_mode: AlphaMode2d::Blend,
                ..default()
            };
            TileMaterial::Flat(world.get_resource_mut::<Assets<ColorMaterial>>()?.add(material))
        }
        TileSpace::ThreeD => {
            // The lowest is solid, so that a navmesh or a route can be shown over the level.
            let (alpha_mode, depth_bias) = if layer == 0 {
                (AlphaMode::Mask(0.5), 0.0)
            } else {
                (AlphaMode::Blend, layer as f32 * LAYER_BIAS)
            };
            let material = StandardMaterial {
                base_color_texture: Some(texture),
                unlit: true,
                alpha_mode,
                depth_bias,
                ..default()
            };
            TileMaterial::Lit(world.get_resource_mut::<Assets<StandardMaterial>>()?.add(material))
        }
    })
}

impl Quads {
    fn into_mesh(self, space: TileSpace) -> Mesh {
        let count = self.positions.len();
        let indices = (0..count as u32)
            .step_by(4)
            .flat_map(|first| [0, 1, 2, 0, 2, 3].map(|corner| first + corner));
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_indices(Indices::U32(indices.collect()))
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(
                Mesh::ATTRIBUTE_NORMAL,
                vec![space.to_local([0.0, 1.0, 0.0]); count],
            )
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
    }
}
