//! Controls and pictures that know nothing of recipes.

pub(crate) mod controls;
pub(super) mod patterns;
pub(super) mod textures;
mod trail;

pub(crate) use controls::{
    ACCENT, ALARM, BUTTON, FAINT, GOLD, INK, PAPER, apply_style, button, capitalised, choice,
    heading, limit, number, remark, sentence, size, slider, switch, tint, weight,
};
pub(crate) use patterns::draw_pattern;
pub(crate) use textures::Textures;
pub(crate) use trail::trail;
