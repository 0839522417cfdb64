//! Who has the mouse, and the pause that Escape brings.

use bevy::prelude::*;
use bevy::window::WindowFocused;
use bevy_egui::egui::{Align2, RichText};
use bevy_egui::input::EguiWantsInput;
use bevy_egui::{EguiContexts, EguiGlobalSettings, EguiPrimaryContextPass};

use crate::game::Step;
use crate::game::delve::Delve;
use crate::game::input::{InputFocus, KeyNames};
use crate::platform;
use crate::runs::GiveUp;
use crate::screen::Screen;
use crate::settings_panel::{self, SettingsPanel};
use crate::theme::{FAINT, PanelAreas, big_button, shown_seed, title};

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            arrive.run_if(state_changed::<Screen>),
            listen.run_if(not(settings_panel::is_open)),
            grip.pipe(platform::hold_mouse),
        )
            .chain()
            .after(Step::Control),
    )
    .add_systems(
        EguiPrimaryContextPass,
        show.run_if(|time: Res<Time<Virtual>>| time.is_paused())
            .run_if(not(settings_panel::is_open)),
    );
}

/// The room starts with a free mouse, for its panels.
fn arrive(
    screen: Res<State<Screen>>,
    mut focus: ResMut<InputFocus>,
    mut time: ResMut<Time<Virtual>>,
) {
    debug!("screen: {:?}", **screen);
    focus.holds_mouse = screen.holds_mouse();
    time.unpause();
}

/// It runs after the controls are read, so the click that takes the mouse strikes no blow.
fn listen(
    keys: Res<ButtonInput<KeyCode>>,
    (screen, areas, egui): (Res<State<Screen>>, Res<PanelAreas>, Res<EguiWantsInput>),
    mut events: MessageReader<bevy::window::WindowEvent>,
    mut focus: ResMut<InputFocus>,
    mut time: ResMut<Time<Virtual>>,
    mut pointer: Local<Vec2>,
    mut has_focus: Local<bool>,
) {
    use bevy::window::WindowEvent;

    let (mut clicks_the_scene, mut has_lost_focus) = (false, false);
    for event in events.read() {
        match event {
            WindowEvent::CursorMoved(moved) => *pointer = moved.position,
            WindowEvent::MouseButtonInput(input) => {
                clicks_the_scene |= input.state.is_pressed() && !areas.contains(*pointer)
            }
            WindowEvent::WindowFocused(WindowFocused { focused, .. }) => {
                has_lost_focus = std::mem::replace(&mut *has_focus, *focused) && !focused
            }
            _ => {}
        }
    }
    has_lost_focus |= platform::was_left();
    let escapes = keys.just_pressed(KeyCode::Escape) && !focus.is_typing;
    focus.is_typing = egui.wants_keyboard_input() && !focus.holds_mouse;
    match **screen {
        Screen::Menu | Screen::Studio | Screen::Results | Screen::Landing => {}
        _ if time.is_paused() && escapes => resume(**screen, &mut focus, &mut time),
        _ if time.is_paused() => {}
        Screen::Room if focus.holds_mouse => focus.holds_mouse = !escapes && !has_lost_focus,
        Screen::Room if clicks_the_scene => focus.holds_mouse = true,
        _ if escapes || (has_lost_focus && focus.holds_mouse) => {
            debug!("paused");
            focus.holds_mouse = false;
            time.pause();
        }
        _ => {}
    }
}

fn resume(screen: Screen, focus: &mut InputFocus, time: &mut Time<Virtual>) {
    focus.holds_mouse = screen.holds_mouse();
    time.unpause();
}

/// While the game has the mouse, the panels get no input at all.
fn grip(focus: Res<InputFocus>, mut egui: ResMut<EguiGlobalSettings>) -> bool {
    let input = &mut egui.input_system_settings;
    input.run_write_pointer_button_messages = !focus.holds_mouse;
    input.run_write_keyboard_input_messages_system = !focus.holds_mouse;
    focus.holds_mouse
}

fn show(
    mut contexts: EguiContexts,
    screen: Res<State<Screen>>,
    (mut areas, mut time): (ResMut<PanelAreas>, ResMut<Time<Virtual>>),
    mut next: ResMut<NextState<Screen>>,
    (mut input, delve, mut settings): (
        ParamSet<(KeyNames, ResMut<InputFocus>)>,
        Option<Res<Delve>>,
        ResMut<SettingsPanel>,
    ),
    mut commands: Commands,
) -> Result {
    areas.show(contexts.ctx_mut()?, "pause", Align2::CENTER_CENTER, 260.0, |ui| {
        title(ui, "Paused");
        if screen.is_played() {
            ui.label(
                RichText::new(super::hud::key_hints(&input.p0(), **screen).join("\n")).color(FAINT),
            );
        }
        if big_button(ui, "Resume").clicked() {
            resume(**screen, &mut input.p1(), &mut time);
        }
        settings.is_open |= big_button(ui, "Settings").clicked();
        if **screen == Screen::Bout && big_button(ui, "Give up").clicked() {
            commands.trigger(GiveUp);
        }
        let delve = delve.filter(|_| **screen == Screen::Delve);
        if big_button(ui, if delve.is_some() { "Save and leave" } else { "Main menu" }).clicked() {
            next.set(Screen::Menu);
        }
        if let Some(delve) = delve {
            shown_seed(ui, delve.seed);
        }
    });
    Ok(())
}
