//! Mesh assets as shapes, each read once.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::mesh::PrimitiveTopology;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use wavewright_nav::Shape;

use super::source::Geometry;

#[derive(SystemParam)]
pub(super) struct MeshShapes<'w, 's> {
    assets: Option<Res<'w, Assets<Mesh>>>,
    server: Res<'w, AssetServer>,
    events: Option<MessageReader<'w, 's, AssetEvent<Mesh>>>,
    known: Local<'s, HashMap<AssetId<Mesh>, Option<Arc<Shape>>>>,
    loading: Local<'s, Vec<AssetId<Mesh>>>,
}

impl MeshShapes<'_, '_> {
    /// Whether a mesh that was asked for has come, changed or failed.
    pub fn has_changed(&mut self) -> bool {
        let mut has_changed = self.loading.iter().any(|&id| !self.is_loading(id));
        for event in self.events.iter_mut().flat_map(|events| events.read()) {
            let (AssetEvent::Added { id }
            | AssetEvent::Modified { id }
            | AssetEvent::Removed { id }) = *event
            else {
                continue;
            };
            let now = self.assets.as_ref().and_then(|assets| assets.get(id));
            match (self.known.get_mut(&id), now) {
                // The renderer may have taken the vertices since they were read.
                (Some(known), Some(mesh)) => {
                    if let Some(shape) = read(mesh).filter(|shape| known.as_deref() != Some(shape))
                    {
                        (*known, has_changed) = (Some(Arc::new(shape)), true);
                    }
                }
                (Some(_), None) => _ = self.known.remove(&id),
                (None, _) => {}
            }
        }
        has_changed
    }

    fn is_loading(&self, id: AssetId<Mesh>) -> bool {
        !self.assets.as_ref().is_some_and(|assets| assets.contains(id))
            && self.server.load_state(id).is_loading()
    }

    /// Whether any is awaited that was asked for since [`forget_requests`](Self::forget_requests).
    pub fn is_any_loading(&self) -> bool {
        !self.loading.is_empty()
    }

    pub fn forget_requests(&mut self) {
        self.loading.clear();
    }

    /// `None` while it loads.
    pub fn get(&mut self, id: AssetId<Mesh>) -> Option<Geometry> {
        if self.is_loading(id) {
            self.loading.push(id);
            return None;
        }
        let mesh = self.assets.as_ref().and_then(|assets| assets.get(id));
        Some(Geometry::Mesh(
            self.known.entry(id).or_insert_with(|| read(mesh?).map(Arc::new)).clone(),
        ))
    }
}

fn read(mesh: &Mesh) -> Option<Shape> {
    let triangles: Vec<[[f32; 3]; 3]> = if mesh.try_indices_option().ok()?.is_some() {
        mesh.triangles().ok()?.map(|triangle| triangle.vertices.map(Into::into)).collect()
    } else {
        (mesh.primitive_topology() == PrimitiveTopology::TriangleList).then_some(())?;
        mesh.try_attribute(Mesh::ATTRIBUTE_POSITION).ok()?.as_float3()?.as_chunks().0.to_vec()
    };
    Some(Shape::surface(triangles))
}
