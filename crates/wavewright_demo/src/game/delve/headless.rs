//! A delve without a window.

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::{Error, InputError};

use super::floor::{Floor, FloorLevel};
use super::report::{DelveReport, FloorReport};
use super::room_kind::Charm;
use super::{COLLAPSE_TIME, Delve};
use crate::Arguments;
use crate::game::bout::Bout;
use crate::game::headless::{advance, picture, prepare, wait};
use crate::headless::write_outputs;

const TIMEOUT_SECONDS: f32 = 1200.0;
/// While a gate opens with the clock running, other threads get what a frame at 60 Hz would leave them.
const REST_OF_A_FRAME: Duration = Duration::from_millis(14);

pub fn play(
    arguments: &Arguments,
    mut delve: Delve,
    new_app: impl Fn() -> App,
) -> Result<(), Error> {
    let mut floors = Vec::new();
    loop {
        let mut app = new_app();
        begin(app.insert_resource(delve))?;
        if arguments.timing {
            let world = app.world_mut();
            let mut budgets = world.query_filtered::<&mut Budget, With<FloorLevel>>();
            budgets.iter_mut(world).for_each(|mut budget| *budget = Budget::Paced(COLLAPSE_TIME));
        }
        let is_on = |bout: &Bout| bout.outcome.is_none() && bout.seconds < TIMEOUT_SECONDS;
        while is_on(app.world().resource()) {
            if arguments.timing { step_as_a_window_does(&mut app) } else { step(&mut app) }
        }
        let report = FloorReport::of(app.world_mut());
        eprintln!("Floor {}: {}", floors.len() + 1, report.bout);
        floors.push(report);
        delve = app.world().resource::<Delve>().clone();
        delve.record(app.world().resource());
        if let Some(outcome) = delve.outcome() {
            return write_outputs(arguments, &DelveReport::new(delve, outcome, floors), || {
                picture(&mut app)
            });
        }
        delve.take(delve.offer.first().copied());
        while delve.buy(Charm::Candle) {}
    }
}

/// Lays the floor of the app's [`Delve`].
pub fn begin(app: &mut App) -> Result<(), Error> {
    let choices = app.world().resource::<Delve>().choices();
    prepare(app, choices)?;
    loop {
        wait(app);
        match app.world().resource::<Floor>() {
            Floor { fault: Some(fault), .. } => return Err(InputError::new(fault.clone()).into()),
            Floor { is_ready: true, .. } => return Ok(()),
            _ => {}
        }
    }
}

/// One frame of play, and then all that a gate has set going.
pub fn step(app: &mut App) {
    advance(app);
    while app.world().resource::<Floor>().is_changing() {
        wait(app);
    }
}

fn step_as_a_window_does(app: &mut App) {
    advance(app);
    if app.world().resource::<Floor>().is_changing() {
        std::thread::sleep(REST_OF_A_FRAME);
    }
}
