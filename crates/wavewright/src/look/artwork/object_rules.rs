//! Where an example's objects stand, in a form that a level can follow.

use std::collections::HashMap;

use glam::I64Vec2;

use super::Stack;

/// Objects that are placed together, such as one crate on another. Most groups are one object.
#[derive(Clone, Debug)]
pub(crate) struct ObjectGroup {
    /// Each object's index, and the steps to its cell from the group's.
    pub members: Vec<(usize, I64Vec2)>,
    /// What the example has at so many steps from the group's cell. That cell comes first.
    pub context: Vec<(I64Vec2, Stack)>,
}

/// The eight cells around some cells of the example, and the groups that stand on each of those.
#[derive(Clone, Debug)]
pub(crate) struct Surroundings {
    pub around: [Option<Stack>; 8],
    pub groups_by_place: Vec<Vec<usize>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ObjectRules {
    /// Those that a level has once.
    pub single: Vec<ObjectGroup>,
    pub repeated: Vec<ObjectGroup>,
    /// For each stack that bears repeated groups, all the ways in which the example surrounds it.
    pub surroundings: HashMap<Stack, Vec<Surroundings>>,
    /// Blockers that go wherever the cells under them, which are their context, are the same.
    pub blockers: Vec<ObjectGroup>,
    /// The stacks that the example nearly always covers with a blocker, each with the index of one.
    pub blocked: HashMap<Stack, usize>,
}

impl ObjectRules {
    /// The steps to the cells [`around`](Surroundings::around) one. The first four touch it by a side.
    pub const AROUND: [[i64; 2]; 8] =
        [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];
    /// No repeated group or blocker looks further than so many steps along an axis.
    pub const REACH: i64 = 3;
}
