//! The panels in a game's window: which camera they go by, and which clicks they keep from the game.

use std::cmp::Reverse;

use bevy::camera::RenderTarget;
use bevy::picking::backend::{HitData, PointerHits};
use bevy::picking::pointer::{PointerId, PointerLocation};
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowRef};
use bevy_egui::egui::{self, Ui};
use bevy_egui::{EguiContext, EguiGlobalSettings, EguiSchedule, PrimaryEguiContext};

use crate::panels::Panels;

/// Above any camera's.
const PICKING_ORDER: f32 = 1e9;

/// The active camera that fills the most of the main window: not a minimap's, nor one that draws
/// to a texture.
pub fn main_camera(world: &mut World) -> Option<Entity> {
    let windows: Vec<Entity> =
        world.query_filtered::<Entity, With<PrimaryWindow>>().iter(world).collect();
    largest(world.query::<(Entity, &Camera, &RenderTarget)>().iter(world), windows.first().copied())
}

fn largest<'a>(
    cameras: impl Iterator<Item = (Entity, &'a Camera, &'a RenderTarget)>,
    window: Option<Entity>,
) -> Option<Entity> {
    let is_on_show = |(_, camera, target): &(Entity, &Camera, &RenderTarget)| {
        let is_in_window = match target {
            RenderTarget::Window(WindowRef::Primary) => true,
            RenderTarget::Window(WindowRef::Entity(own)) => Some(*own) == window,
            _ => false,
        };
        camera.is_active && is_in_window
    };
    cameras
        .filter(is_on_show)
        .min_by_key(|&(entity, camera, _)| (Reverse(area(camera)), camera.order, entity))
        .map(|(entity, ..)| entity)
}

fn area(camera: &Camera) -> u32 {
    camera.viewport.as_ref().map_or(u32::MAX, |viewport| {
        viewport.physical_size.x.saturating_mul(viewport.physical_size.y)
    })
}

/// `bevy_egui` gives its context to the first camera, once. This moves it when that camera goes or
/// is not the main one, unless the game places the context itself.
pub fn keep_context_on_main_camera(
    cameras: Query<(Entity, &Camera, &RenderTarget)>,
    holders: Query<Entity, With<PrimaryEguiContext>>,
    (settings, window): (If<Res<EguiGlobalSettings>>, Option<Single<Entity, With<PrimaryWindow>>>),
    mut was_placed: Local<bool>,
    mut commands: Commands,
) {
    // To come first would make two contexts, since `bevy_egui` then places its own as well.
    *was_placed |= !holders.is_empty();
    let window = window.map(|window| *window);
    let Some(Ok((main, main_camera, _))) =
        largest(cameras.iter(), window).map(|main| cameras.get(main))
    else {
        return;
    };
    let suits = |holder| {
        let on_show = largest(cameras.get(holder).into_iter(), window)
            .and_then(|holder| cameras.get(holder).ok());
        on_show.is_some_and(|(_, camera, _)| area(camera) == area(main_camera))
    };
    if *was_placed && settings.auto_create_primary_context && !holders.iter().any(suits) {
        for holder in &holders {
            commands
                .entity(holder)
                .remove_with_requires::<(PrimaryEguiContext, EguiContext, EguiSchedule)>();
        }
        commands.entity(main).insert(PrimaryEguiContext);
    }
}

/// A picking backend that covers whatever lies under the panels.
pub fn block_picking(
    pointers: Query<(&PointerId, &PointerLocation)>,
    panels: Res<Panels>,
    mut hits: MessageWriter<PointerHits>,
) {
    let Some(covered) = &panels.covered else { return };
    for (&pointer, location) in &pointers {
        if let Some((location, camera)) = location.location().zip(covered.camera)
            && covered.whole.contains(covered.point(location.position))
            && !panels.leaves_to_game(location.position, MouseButton::Left)
        {
            hits.write(PointerHits::new(
                pointer,
                vec![(camera, HitData::new(camera, 0.0, None, None))],
                PICKING_ORDER,
            ));
        }
    }
}

/// What the panels took of the window when they were last shown, in egui's points.
pub struct Covered {
    pub whole: egui::Rect,
    pub viewport: egui::Rect,
    pub messages: Vec<egui::Rect>,
    pub zoom: f32,
    pub camera: Option<Entity>,
}

impl Covered {
    fn point(&self, logical: Vec2) -> egui::Pos2 {
        egui::pos2(logical.x, logical.y) / self.zoom
    }

    pub fn is_free(&self, logical: Vec2) -> bool {
        let point = self.point(logical);
        self.viewport.contains(point) && !self.messages.iter().any(|area| area.contains(point))
    }
}

pub fn show(
    world: &mut World,
    contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>,
) {
    let Ok(context) = contexts.single_mut(world).map(|mut context| context.get_mut().clone())
    else {
        return;
    };
    let area = context.content_rect();
    let area = area.with_min_x(area.min.x + world.resource::<Panels>().inset);
    let layer = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(area);
    Panels::show(&mut Ui::new(context, "wavewright".into(), layer), world);
}
