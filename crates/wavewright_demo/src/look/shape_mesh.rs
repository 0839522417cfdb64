//! Flat-shaded meshes from coloured solids.

use bevy::asset::RenderAssetUsages;
use bevy::ecs::system::SystemParam;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

#[derive(Default)]
pub struct ShapeMesh {
    positions: Vec<Vec3>,
    colours: Vec<[f32; 4]>,
}

pub fn colour(rgb: u32) -> Color {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Color::srgb_u8(red, green, blue)
}

pub fn at(x: f32, y: f32, z: f32) -> Transform {
    Transform::from_xyz(x, y, z)
}

impl ShapeMesh {
    /// Anticlockwise when seen from outside.
    pub fn face(&mut self, corners: &[Vec3], rgb: u32) -> &mut Self {
        self.positions.extend(
            (2..corners.len()).flat_map(|last| [corners[0], corners[last - 1], corners[last]]),
        );
        self.colours.resize(self.positions.len(), colour(rgb).to_linear().to_f32_array());
        self
    }

    pub fn solid(&mut self, mesh: impl Into<Mesh>, place: Transform, rgb: u32) -> &mut Self {
        for triangle in mesh.into().triangles().into_iter().flatten() {
            self.face(&triangle.vertices.map(|corner| place * corner), rgb);
        }
        self
    }

    pub fn block(&mut self, size: [f32; 3], place: Transform, rgb: u32) -> &mut Self {
        self.solid(Cuboid::from_size(size.into()), place, rgb)
    }

    pub fn ball(&mut self, radius: f32, place: Transform, rgb: u32) -> &mut Self {
        self.solid(Sphere::new(radius).mesh().uv(8, 6), place, rgb)
    }

    /// A cylinder, or a cone: its radii are from the bottom up, and it is placed by its middle.
    pub fn drum(
        &mut self,
        [radius_bottom, radius_top]: [f32; 2],
        height: f32,
        place: Transform,
        rgb: u32,
    ) -> &mut Self {
        let sides = if radius_bottom.max(radius_top) > 1.0 { 24 } else { 8 };
        self.solid(
            ConicalFrustum { radius_top, radius_bottom, height }.mesh().resolution(sides),
            place,
            rgb,
        )
    }

    pub fn build(&mut self) -> Mesh {
        let Self { positions, colours } = std::mem::take(self);
        let facing = |[a, b, c]: &[Vec3; 3]| [(b - a).cross(c - a).normalize_or(Vec3::Y); 3];
        let normals: Vec<Vec3> = positions.as_chunks().0.iter().flat_map(facing).collect();
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colours)
    }
}

pub fn matte() -> StandardMaterial {
    StandardMaterial { perceptual_roughness: 0.95, reflectance: 0.12, ..default() }
}

/// A wash of colour that takes no light.
pub fn tinted(tint: Color) -> StandardMaterial {
    StandardMaterial {
        base_color: tint,
        unlit: true,
        alpha_mode: AlphaMode::Blend,
        cull_mode: None,
        ..default()
    }
}

#[derive(Resource)]
pub struct Matte(pub Handle<StandardMaterial>);

impl FromWorld for Matte {
    fn from_world(world: &mut World) -> Self {
        Self(world.add_asset(matte()))
    }
}

#[derive(SystemParam)]
pub struct MeshSpawner<'w> {
    pub meshes: ResMut<'w, Assets<Mesh>>,
    pub materials: ResMut<'w, Assets<StandardMaterial>>,
    matte: Res<'w, Matte>,
}

impl MeshSpawner<'_> {
    pub fn build(
        &mut self,
        shape_mesh: &mut ShapeMesh,
    ) -> (Mesh3d, MeshMaterial3d<StandardMaterial>) {
        (Mesh3d(self.meshes.add(shape_mesh.build())), MeshMaterial3d(self.matte.0.clone()))
    }

    /// It takes no light, and so shows in the dark.
    pub fn glowing(&mut self, shape_mesh: &mut ShapeMesh) -> impl Bundle + use<> {
        let material = self.materials.add(StandardMaterial { unlit: true, ..default() });
        (Mesh3d(self.meshes.add(shape_mesh.build())), MeshMaterial3d(material))
    }

    pub fn tinted(&mut self, mesh: Mesh, tint: Color) -> impl Bundle + use<> {
        (
            Mesh3d(self.meshes.add(mesh)),
            MeshMaterial3d(self.materials.add(tinted(tint))),
            bevy::light::NotShadowCaster,
        )
    }
}
