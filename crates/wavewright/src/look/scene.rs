//! The meshes of a glTF scene.

use glam::{Mat4, Vec3};

use super::TileMesh;

/// The default scene of a `.gltf` or `.glb` file, or else the first.
pub(crate) struct Scene {
    pub index: usize,
    pub objects: Vec<Object>,
    pub has_animation_or_lights: bool,
}

/// One of a scene's topmost nodes that have triangles.
pub(crate) struct Object {
    /// No other in the scene has it.
    pub name: String,
    pub(super) origin: Vec3,
    pub(super) meshes: Vec<TileMesh>,
}

impl Object {
    /// About its own origin, wherever it stands in the scene.
    pub fn meshes(&self) -> Vec<TileMesh> {
        self.meshes
            .iter()
            .map(|mesh| mesh.clone().moved(Mat4::from_translation(-self.origin)))
            .collect()
    }
}

impl Scene {
    pub fn meshes(&self) -> Vec<TileMesh> {
        self.objects.iter().flat_map(|object| object.meshes.clone()).collect()
    }

    #[cfg(not(feature = "gltf"))]
    pub(super) fn decode(
        _: &[u8],
        _: &std::path::Path,
        _: crate::files::Reader,
        _: &mut super::Library,
    ) -> Result<Self, crate::base::InputError> {
        Err(crate::files::needs_feature("glTF files", "gltf"))
    }
}
