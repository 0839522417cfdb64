use glam::Vec3;

/// A way between two points that is not walked, such as a jump, a ladder or a teleport.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub(crate) id: u64,
    pub(crate) ends: [Vec3; 2],
    pub(crate) is_two_way: bool,
    pub(crate) cost: f32,
}

impl Link {
    /// A link that leads one way, and costs its length. Paths name it by `id`. Each end moves onto the
    /// mesh, by at most 2.5 agent radii.
    pub fn new(id: u64, from: [f32; 3], to: [f32; 3]) -> Self {
        let ends = [from, to].map(Vec3::from);
        Self { id, ends, is_two_way: false, cost: ends[0].distance(ends[1]) }
    }

    /// Sets whether it leads back too.
    #[must_use]
    pub fn with_two_way(self, is_two_way: bool) -> Self {
        Self { is_two_way, ..self }
    }

    /// Sets the length of the walk that is as costly. What is negative or not a number counts as 0.
    #[must_use]
    pub fn with_cost(self, cost: f32) -> Self {
        Self { cost: if cost > 0.0 { cost.min(1e12) } else { 0.0 }, ..self }
    }
}
