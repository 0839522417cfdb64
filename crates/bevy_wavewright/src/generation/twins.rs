//! Some public fields of a generator repeat a field of the recipe inside it. Code may edit the one
//! and an inspector the other, so whichever has changed is copied to its twin.

use std::fmt::Debug;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;

pub(super) trait HasTwins: Component<Mutability = Mutable> {
    /// Makes each field and its twin equal.
    fn settle(&mut self);
}

pub(super) fn settle<G: HasTwins>(mut generators: Query<&mut G, Changed<G>>) {
    for mut generator in &mut generators {
        generator.bypass_change_detection().settle();
    }
}

/// `before` is what both were when they were last settled. Without it, as in a generator that
/// comes from a saved scene, the public field counts.
pub(super) fn settle_field<T: Clone + Debug + PartialEq>(
    public: &mut T,
    in_recipe: &mut T,
    before: Option<&T>,
) {
    // As text, a NaN equals itself.
    let is_untouched =
        |before: &T| before == public || format!("{before:?}") == format!("{public:?}");
    if before.is_some_and(is_untouched) {
        public.clone_from(in_recipe);
    } else {
        in_recipe.clone_from(public);
    }
}
