//! Moves layers with the 2D camera.

use bevy::prelude::*;

#[derive(Component, Clone, Copy)]
pub(super) struct Parallax {
    pub level: Entity,
    /// 1 is as the level moves.
    pub factor: Vec2,
    /// Where in the level the camera is when the layer has not moved.
    pub origin: Vec2,
}

pub(super) fn follow_camera(
    mut layers: Query<(&Parallax, &mut Transform)>,
    cameras: Query<(&Camera, &Transform, Option<&ChildOf>), (With<Camera2d>, Without<Parallax>)>,
    places: Query<&GlobalTransform>,
) {
    let camera = cameras
        .iter()
        .filter(|(camera, ..)| camera.is_active)
        .min_by_key(|(camera, ..)| camera.order);
    let Some((_, place, parent)) = camera else { return };
    // Its own global transform is still that of the last frame.
    let parent = parent.and_then(|own| places.get(own.parent()).ok()).copied().unwrap_or_default();
    let eye = parent.transform_point(place.translation);
    for (parallax, mut layer) in &mut layers {
        let Ok(level) = places.get(parallax.level) else { continue };
        let seen = level.affine().inverse().transform_point3(eye).xy();
        let shift =
            ((seen - parallax.origin) * (1.0 - parallax.factor)).extend(layer.translation.z);
        if shift.is_finite() && layer.translation != shift {
            layer.translation = shift;
        }
    }
}
