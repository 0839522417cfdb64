use bevy::prelude::*;

/// Where the player is. Entities belong to a screen through `DespawnOnExit`.
#[derive(States, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Screen {
    Menu,
    Tutorial,
    Room,
    Bout,
    /// Between the bouts of a run, and after them.
    Cards,
    Results,
    /// A floor of a delve, and what comes after each.
    Delve,
    Landing,
    Explore,
    Build,
    Studio,
    Paths,
}

impl Screen {
    /// Whether the player has a body there.
    pub fn is_played(self) -> bool {
        matches!(self, Self::Tutorial | Self::Room | Self::Bout | Self::Delve)
    }

    /// Whether the mouse turns the view from the start.
    pub fn holds_mouse(self) -> bool {
        matches!(self, Self::Tutorial | Self::Bout | Self::Delve)
    }
}

pub fn is_played(screen: Res<State<Screen>>) -> bool {
    screen.is_played()
}
