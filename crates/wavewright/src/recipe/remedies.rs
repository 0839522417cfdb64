//! What each remedy does to a recipe.

use super::{Recipe, Subject};
use crate::base::{Remedy, Size};
use crate::constraints::ConstraintSpec;
use crate::models::paths::RouteOptions;

impl Remedy {
    /// Makes the change in `recipe`. False if that has no such option, or has the value already.
    pub fn apply(self, recipe: &mut Recipe) -> bool {
        let before = recipe.clone();
        let halved = |size: Size| Size::new(size.width.div_ceil(2), size.height.div_ceil(2));
        match (self, &mut recipe.subject) {
            (Self::OtherSeed, _) => recipe.settings.seed = recipe.settings.seed.wrapping_add(1),
            (Self::SmallerSize, Subject::Overlap(own)) => own.size = halved(own.size),
            (Self::SmallerSize, Subject::Tiles(own)) => own.size = halved(own.size),
            (Self::LowerN, Subject::Overlap(own)) if own.options.n > 1 => own.options.n -= 1,
            (Self::LowerN, Subject::Tiles(own)) => {
                let learning = own.choices.learning.as_ref().or(own.tileset.learning());
                if let Some(learning) = learning.filter(|learning| learning.n > 1) {
                    own.choices.learning = Some(learning.clone().with_n(learning.n - 1));
                }
            }
            (Self::MergeColours(by), Subject::Overlap(own)) => own.options.merge_colours = by,
            (Self::Shrink(times), Subject::Overlap(own)) => own.options.shrink = times,
            (Self::Layers(layers), Subject::Tiles(own)) => own.layers = layers,
            (Self::Scatter(places), Subject::Tiles(own)) => {
                let known = own.constraints.iter_mut().find_map(|constraint| match constraint {
                    ConstraintSpec::Scatter(known) => Some(known),
                    _ => None,
                });
                match known {
                    Some(known) => *known = places,
                    None => own.constraints.push(ConstraintSpec::Scatter(places)),
                }
            }
            (Self::KeepAllPaths, Subject::Paths(own)) => {
                let RouteOptions { simplify, smooth, agent_radius, .. } = own.routes;
                own.routes =
                    RouteOptions { simplify, smooth, agent_radius, ..RouteOptions::unprocessed() };
            }
            _ => {}
        }
        *recipe != before
    }
}
