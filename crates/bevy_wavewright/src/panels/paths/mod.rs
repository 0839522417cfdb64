//! The options of the path model, its routes, and agents to try them with.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use wavewright::Settings;
use wavewright::paths::{PathOptions, RouteOptions};
use wavewright::recipe::PathsRecipe;

use super::PanelContext;
use super::widgets::{button, heading, limit, number, remark, slider, switch};
use crate::agents::{Agent, AgentGoal};
use crate::base::WorldRoute;
use crate::generation::GeneratedPaths;
use crate::scene::views::RouteLines;

const ROUTES_HEIGHT: f32 = 128.0;
const MOST_LISTED: usize = 200;
const AGENT: Capsule3d = Capsule3d { radius: 0.6, half_length: 0.7 };

/// An agent that the panels have put on a route of this generator.
#[derive(Component)]
pub struct TestAgent(Entity);

pub fn despawn_test_agents(
    gone: On<Discard, GeneratedPaths>,
    test_agents: Query<(Entity, &TestAgent)>,
    mut commands: Commands,
) {
    test_agents
        .iter()
        .filter(|(_, test_agent)| test_agent.0 == gone.entity)
        .for_each(|(agent, _)| commands.entity(agent).try_despawn());
}

pub fn show(
    ui: &mut Ui,
    context: &mut PanelContext,
    own: &mut PathsRecipe,
    settings: &mut Settings,
) {
    // Its height is fixed, so that the controls below stay under the pointer while routes come and go.
    let (_, area) = ui.allocate_space(egui::vec2(ui.available_width(), ROUTES_HEIGHT));
    routes(&mut ui.new_child(egui::UiBuilder::new().max_rect(area)), context);
    heading(ui, "Collapse");
    options(ui, &mut own.options, settings);
    heading(ui, "Shape, without solving again");
    shaping(ui, &mut own.routes);
}

fn options(ui: &mut Ui, options: &mut PathOptions, settings: &mut Settings) {
    egui::Grid::new("path options").show(ui, |ui| {
        switch(
            ui,
            &mut options.encircle,
            "Encircle obstacles",
            "Puts a route around each free-standing obstacle. The sketch needs stretch.",
        );
        switch(
            ui,
            &mut options.clear_boundary,
            "Keep off the boundary",
            "Allows no stretch along the level's outer wall",
        );
        ui.end_row();
        switch(
            ui,
            &mut options.masks,
            "Any obstacle shape",
            "Otherwise the sketch must show every shape that the level has",
        );
        switch(
            ui,
            &mut options.symmetry,
            "Turn and mirror",
            "The sketch counts in all eight directions",
        );
        ui.end_row();
        switch(
            ui,
            &mut options.periodic_input,
            "Sketch wraps",
            "Patterns may reach over the sketch's edges",
        );
        switch(
            ui,
            &mut options.periodic_output,
            "Level wraps",
            "Routes may leave at one edge and come in at the other",
        );
        ui.end_row();
        super::pictures::uniform(ui, settings);
        super::pictures::match_shares(ui, &mut options.match_shares);
    });
}

fn shaping(ui: &mut Ui, routes: &mut RouteOptions) {
    slider(
        ui,
        &mut routes.simplify,
        0.0..=5.0,
        "Simplify",
        "How many cells a route may stray from its pixels",
    );
    slider(ui, &mut routes.smooth, 0..=6, "Smooth", "Rounds of cutting corners");
    slider(
        ui,
        &mut routes.agent_radius,
        0.0..=2.0,
        "Clearance",
        "How far a route keeps from obstacles",
    );
    slider(ui, &mut routes.min_length, 0.0..=200.0, "Least length", "Shorter routes are dropped");
    ui.horizontal(|ui| {
        limit(
            ui,
            &mut routes.max_length,
            routes.min_length + 60.0,
            "Greatest length",
            "Longer routes are dropped",
        )
    });
    ui.horizontal(|ui| {
        number(
            ui,
            &mut routes.min_turns,
            0..=1000,
            "Least turns",
            "Routes that turn less often are dropped",
        );
        limit(
            ui,
            &mut routes.max_turns,
            routes.min_turns + 20,
            "Most turns",
            "Routes that turn more often are dropped",
        );
    });
    ui.horizontal(|ui| {
        number(
            ui,
            &mut routes.min_enclosed,
            0..=100,
            "Least enclosed",
            "Routes around fewer obstacles are dropped",
        );
        limit(
            ui,
            &mut routes.max_enclosed,
            routes.min_enclosed + 1,
            "Most enclosed",
            "Routes around more obstacles are dropped",
        );
    });
}

fn routes(ui: &mut Ui, context: &mut PanelContext) {
    heading(ui, "Routes");
    let place = context.get().copied().unwrap_or_default();
    let Some(routes) = context.get::<GeneratedPaths>().map(|paths| paths.world_routes(&place))
    else {
        return remark(ui, "There are none until the collapse is done.");
    };
    if routes.is_empty() {
        return remark(ui, "None is left. Loosen the limits below, or try another seed.");
    }
    let chosen = &mut context.state.route;
    egui::ScrollArea::vertical().max_height(70.0).auto_shrink(false).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            for (place, route) in routes.iter().enumerate().take(MOST_LISTED) {
                let hint = format!(
                    "{}, {:.0} long",
                    if route.is_closed() { "A loop" } else { "An open route" },
                    route.length()
                );
                if ui
                    .selectable_label(*chosen == Some(place), format!("Route {}", place + 1))
                    .on_hover_text(hint)
                    .clicked()
                {
                    *chosen = Some(place).filter(|_| *chosen != Some(place));
                }
            }
        });
    });
    let chosen = chosen.filter(|&place| place < routes.len());
    ui.horizontal(|ui| {
        let one = ui.add_enabled(chosen.is_some(), egui::Button::new("Put an agent on it"));
        let is_one = one
            .on_hover_text("It patrols the chosen route")
            .on_disabled_hover_text("Choose a route first")
            .clicked();
        let is_all = button(ui, "One on each", "An agent patrols every route");
        for (place, route) in routes
            .iter()
            .enumerate()
            .take(MOST_LISTED)
            .filter(|&(place, _)| is_all || (is_one && chosen == Some(place)))
        {
            post(context, route, RouteLines::default().colour(place));
        }
    });
}

fn post(context: &mut PanelContext, route: &WorldRoute, colour: Color) {
    let agent = Agent::default().with_lift(AGENT.radius + AGENT.half_length);
    let mut agent = context.world.spawn((
        TestAgent(context.entity),
        agent,
        AgentGoal::Patrol(route.clone()),
        Transform::from_translation(route.start()),
    ));
    let mesh = agent.get_resource_mut::<Assets<Mesh>>().map(|mut meshes| meshes.add(AGENT));
    let material = agent
        .get_resource_mut::<Assets<StandardMaterial>>()
        .map(|mut materials| materials.add(colour.darker(0.1)));
    if let Some((mesh, material)) = mesh.zip(material) {
        agent.insert((Mesh3d(mesh), MeshMaterial3d(material)));
    }
}
