//! What is shown of the result.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use wavewright::recipe::Subject;

use crate::generation::{Phase, Progress};
use crate::navmesh::{ColliderView, NavMeshView};
use crate::panels::PanelContext;
use crate::panels::widgets::switch;
use crate::scene::views::{RouteLines, WavePlane};

#[derive(Default)]
pub struct Views {
    pub entropy: bool,
    /// Whether a sketch's collapsed cells stay on the floor once there are routes.
    keeps_cells: bool,
    navmesh: Option<Entity>,
    colliders: Option<Entity>,
}

impl Views {
    pub fn clear(&mut self, world: &mut World) {
        for view in self.navmesh.take().into_iter().chain(self.colliders.take()) {
            let _ = world.try_despawn(view);
        }
    }
}

pub fn show(ui: &mut Ui, context: &mut PanelContext, subject: &Subject) {
    let (views, is_paths) = (&mut context.state.views, matches!(subject, Subject::Paths(_)));
    let mut generator = context.world.entity_mut(context.entity);
    if is_paths {
        switch(
            ui,
            &mut views.keeps_cells,
            "Result",
            "Keep the collapsed cells on the floor, under the routes",
        );
        let is_done =
            generator.get::<Progress>().is_some_and(|progress| progress.phase() == Phase::Finished);
        set::<WavePlane>(&mut generator, views.keeps_cells || !is_done);
        let mut has_lines = generator.contains::<RouteLines>();
        switch(ui, &mut has_lines, "Paths", "The routes, after filtering and smoothing");
        set::<RouteLines>(&mut generator, has_lines);
    } else {
        let mut is_shown = generator.get() != Some(&Visibility::Hidden);
        if switch(ui, &mut is_shown, "Result", "What has been collapsed") {
            generator.insert(if is_shown { Visibility::Inherited } else { Visibility::Hidden });
        }
    }
    switch(
        ui,
        &mut views.entropy,
        "Entropy",
        "Colour the undecided cells: blue with many options, gold with few",
    );
    if matches!(subject, Subject::Overlap(_)) {
        return views.clear(context.world);
    }
    apart::<NavMeshView>(ui, context.world, &mut views.navmesh, "Navmesh", "Where agents can walk");
    apart::<ColliderView>(ui, context.world, &mut views.colliders, "Colliders", "What is solid");
}

fn set<View: Component + Default>(generator: &mut EntityWorldMut, is_wanted: bool) {
    match (is_wanted, generator.contains::<View>()) {
        (true, false) => generator.insert(View::default()),
        (false, true) => generator.remove::<View>(),
        _ => generator,
    };
}

/// A view on an entity of its own.
fn apart<View: Component + Default>(
    ui: &mut Ui,
    world: &mut World,
    view: &mut Option<Entity>,
    label: &str,
    hint: &str,
) {
    if switch(ui, &mut view.is_some(), label, hint) {
        match view.take() {
            Some(shown) => _ = world.try_despawn(shown),
            None => *view = Some(world.spawn(View::default()).id()),
        }
    }
}
