//! A key shows one enemy after another: its tree, its sight and its route.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

use super::shape_mesh::{MeshSpawner, ShapeMesh, colour};
use super::tree_view::show_tree;
use crate::game::Step;
use crate::game::character::Character;
use crate::game::enemy::Enemy;
use crate::game::input::bindings::Verb;
use crate::game::input::{Controls, KeyNames};
use crate::game::player::PlayerSighting;
use crate::game::run::cards::Rules;
use crate::game::senses::Senses;
use crate::screen::Screen;
use crate::theme::{FAINT, PanelAreas, sentence};

const RAYS: u8 = 48;
/// Sight is drawn as it is stopped at this height.
const CHEST_HEIGHT: f32 = 1.15;
const LIFT: f32 = 0.09;

/// On the enemy who is looked into.
#[derive(Component)]
pub struct Inspected;

#[derive(Resource)]
struct Overlay(Handle<Mesh>, Entity);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, prepare)
        .add_systems(
            Update,
            (pick.run_if(in_state(Screen::Bout).or_else(in_state(Screen::Delve))), draw)
                .chain()
                .in_set(Step::Show),
        )
        .add_systems(EguiPrimaryContextPass, show);
}

fn prepare(mut spawner: MeshSpawner, mut commands: Commands) {
    let mesh = spawner.meshes.add(ShapeMesh::default().block([0.0; 3], default(), 0).build());
    let mut overlay = commands.spawn((
        spawner.tinted(Cuboid::default().into(), colour(0xffffff).with_alpha(0.42)),
        Visibility::Hidden,
        bevy::camera::visibility::NoFrustumCulling,
    ));
    let overlay = Overlay(mesh.clone(), overlay.insert(Mesh3d(mesh)).id());
    commands.insert_resource(overlay);
}

/// It starts with the nearest, and ends with nobody.
fn pick(
    mut controls: ResMut<Controls>,
    enemies: Query<(Entity, &Transform, Has<Inspected>), (With<Thinking>, With<Senses>)>,
    sighting: Res<PlayerSighting>,
    mut commands: Commands,
) {
    if !std::mem::take(&mut controls.inspects) {
        return;
    }
    let mut order: Vec<_> = enemies.iter().collect();
    let gap = |place: &Transform| place.translation.distance(sighting.place.translation);
    order.sort_by(|(_, a, _), (_, b, _)| gap(a).total_cmp(&gap(b)));
    let present = order.iter().position(|&(.., is_studied)| is_studied);
    if let Some(place) = present {
        commands.entity(order[place].0).remove::<Inspected>();
    }
    if let Some(&(next, ..)) = order.get(present.map_or(0, |place| place + 1)) {
        debug!("an enemy's mind is shown");
        commands.entity(next).insert(Inspected);
    }
}

fn draw(
    studied: Option<Single<(&Senses, &Transform, &Enemy, &AgentGoal), With<Inspected>>>,
    (overlay, sighting, navigation, rules): (
        Res<Overlay>,
        Res<PlayerSighting>,
        Res<Navigation>,
        Res<Rules>,
    ),
    physics: ReadRapierContext,
    mut meshes: ResMut<Assets<Mesh>>,
    mut visibilities: Query<&mut Visibility>,
) -> Result {
    visibilities.get_mut(overlay.1)?.set_if_neq(if studied.is_some() {
        Visibility::Inherited
    } else {
        Visibility::Hidden
    });
    let Some((senses, place, enemy, goal)) = studied.map(Single::into_inner) else { return Ok(()) };
    let (physics, cone, mut shape_mesh) =
        (physics.single()?, senses.cone(&sighting, &rules), ShapeMesh::default());
    let ray = |ray: u8| {
        let way =
            Quat::from_rotation_y(cone.angle * (2.0 * f32::from(ray) / f32::from(RAYS) - 1.0))
                * place.forward();
        let hit = physics.cast_ray(
            place.translation + Vec3::Y * CHEST_HEIGHT,
            *way,
            cone.range,
            true,
            QueryFilter::only_fixed(),
        );
        place.translation + way * hit.map_or(cone.range, |(_, distance)| distance)
    };
    let fan: Vec<Vec3> = [place.translation]
        .into_iter()
        .chain((0..=RAYS).map(ray))
        .map(|point| point + Vec3::Y * LIFT)
        .collect();
    shape_mesh.face(&fan, if senses.is_alerted() { 0xff5a4a } else { 0xffd94a });

    let way = match (goal, &enemy.beat) {
        (AgentGoal::Destination(target), _) if senses.is_alerted() => {
            navigation.path(place.translation, *target).ok().and_then(WorldRoute::open)
        }
        (_, beat) => beat.as_ref().map(|beat| beat.route.clone()),
    };
    for route in way.iter() {
        for dash in 0..(route.length() / 0.8) as u32 {
            let [from, to] = [0.0, 0.55]
                .map(|along| route.point_at(dash as f32 * 0.8 + along) + Vec3::Y * (LIFT + 0.02));
            let side = (to - from).cross(Vec3::Y).normalize_or_zero() * 0.16;
            shape_mesh.face(&[from + side, to + side, to - side, from - side], 0x1030a0);
        }
    }
    let pointer = Transform::from_translation(place.translation + Vec3::Y * 3.6);
    shape_mesh.drum([0.0, 0.35], 0.6, pointer, 0x1030a0);
    meshes.insert(&overlay.0, shape_mesh.build())?;
    Ok(())
}

fn show(
    mut contexts: EguiContexts,
    studied: Single<(&Thinking, &Character), With<Inspected>>,
    mut areas: ResMut<PanelAreas>,
    keys: KeyNames,
) -> Result {
    let (studied, character) = *studied;
    areas.show(contexts.ctx_mut()?, "insight", Align2::LEFT_BOTTOM, 320.0, |ui| {
        ui.label(RichText::new(format!("The mind of a {}", character.name)).size(16.0).strong());
        show_tree(ui, studied.tree(), Some(studied.node()));
        ui.label(sentence(studied.block().about()));
        ui.label(RichText::new(format!("{} shows the next.", keys.of(Verb::Inspect))).color(FAINT));
    });
    Ok(())
}
