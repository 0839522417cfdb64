//! One finger taps or turns, and two move and zoom.

use std::collections::BTreeMap;

use bevy::input::touch::TouchPhase;
use bevy::prelude::*;
use bevy_wavewright::Panels;

use super::{Clicked, Orbit, PAN_PER_PIXEL};
use crate::theme::PanelAreas;

/// A finger that moves further than this many pixels does not tap.
const TAP_SLACK: f32 = 12.0;

#[derive(Default)]
pub struct Fingers {
    /// Those that came down on the scene, by their ids.
    places: BTreeMap<u64, Vec2>,
    /// How far they have moved. It is infinite once there have been two.
    dragged: f32,
}

#[derive(Debug, PartialEq)]
enum Gesture {
    Tap(Vec2),
    Turn(Vec2),
    /// The middle between two fingers has moved, and their distance has grown by a factor.
    Pinch {
        moved: Vec2,
        spread: f32,
    },
}

impl Fingers {
    fn read(&mut self, id: u64, phase: TouchPhase, at: Vec2) -> Option<Gesture> {
        match phase {
            TouchPhase::Started => {
                self.dragged = if self.places.is_empty() { 0.0 } else { f32::INFINITY };
                self.places.insert(id, at);
                None
            }
            TouchPhase::Moved => {
                let was = std::mem::replace(self.places.get_mut(&id)?, at);
                self.dragged += at.distance(was);
                match self.places.iter().find(|(other, _)| **other != id) {
                    Some((_, other)) => Some(Gesture::Pinch {
                        moved: (at - was) / 2.0,
                        spread: other.distance(at).max(1.0) / other.distance(was).max(1.0),
                    }),
                    None => (self.dragged > TAP_SLACK).then_some(Gesture::Turn(at - was)),
                }
            }
            TouchPhase::Ended | TouchPhase::Canceled => {
                self.places.remove(&id)?;
                (phase == TouchPhase::Ended && self.dragged <= TAP_SLACK)
                    .then_some(Gesture::Tap(at))
            }
        }
    }
}

pub fn follow(
    camera: Single<(&mut Orbit, &Camera, &GlobalTransform)>,
    mut touches: MessageReader<TouchInput>,
    (areas, panels): (Res<PanelAreas>, Res<Panels>),
    mut fingers: Local<Fingers>,
    mut commands: Commands,
) {
    let (mut orbit, camera, eye) = camera.into_inner();
    let is_free = |at| !areas.contains(at) && panels.leaves_to_game(at, MouseButton::Left);
    for touch in
        touches.read().filter(|own| own.phase != TouchPhase::Started || is_free(own.position))
    {
        match fingers.read(touch.id, touch.phase, touch.position) {
            Some(Gesture::Tap(at)) => {
                if let Ok(ray) = camera.viewport_to_world(eye, at) {
                    commands.trigger(Clicked { button: MouseButton::Left, ray });
                }
            }
            Some(Gesture::Turn(by)) => orbit.turn(by),
            Some(Gesture::Pinch { moved, spread }) => {
                orbit.pan(-moved * PAN_PER_PIXEL);
                orbit.zoom(1.0 / spread);
            }
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use TouchPhase::*;

    use super::*;

    fn gestures(touches: &[(u64, TouchPhase, f32)]) -> Vec<Gesture> {
        let mut fingers = Fingers::default();
        touches.iter().filter_map(|&(id, phase, x)| fingers.read(id, phase, Vec2::X * x)).collect()
    }

    #[test]
    fn only_one_finger_that_stays_in_place_taps() {
        assert_eq!(
            gestures(&[(1, Started, 0.0), (1, Moved, 4.0), (1, Ended, 4.0)]),
            [Gesture::Tap(Vec2::X * 4.0)]
        );
        assert_eq!(
            gestures(&[(1, Started, 0.0), (1, Moved, 40.0), (1, Ended, 40.0)]),
            [Gesture::Turn(Vec2::X * 40.0)]
        );
        assert_eq!(gestures(&[(1, Started, 0.0), (1, Canceled, 0.0), (2, Ended, 0.0)]), []);
        assert_eq!(
            gestures(&[
                (1, Started, 0.0),
                (2, Started, 50.0),
                (2, Moved, 100.0),
                (2, Ended, 100.0),
                (1, Ended, 0.0)
            ]),
            [Gesture::Pinch { moved: Vec2::X * 25.0, spread: 2.0 }]
        );
    }
}
