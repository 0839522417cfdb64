//! A system that is run for one NPC at a time.

use std::iter::FusedIterator;
use std::marker::PhantomData;

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::BoxedSystem;
use bevy::prelude::*;

/// The parameters that hand out each message once, by their types' names.
const READERS: [&str; 4] =
    ["MessageReader<", "MessageMutator<", "MessageCursor<", "RemovedComponents<"];

pub(super) enum NpcSystem<I: SystemInput, O> {
    Shared(Lazy<I, O>),
    /// Each NPC has its own, and so its own place in the messages.
    Each {
        make: fn() -> Lazy<I, O>,
        instances: EntityHashMap<Lazy<I, O>>,
    },
}

impl<I: SystemInput + 'static, O: 'static> NpcSystem<I, O> {
    /// `name` is for the warning about a system that reads messages and cannot be copied.
    pub fn new<S: IntoSystem<I, O, M>, M>(name: &str, system: S) -> Self {
        let signature = std::any::type_name::<S::System>();
        if READERS.iter().any(|reader| signature.contains(reader)) {
            if size_of::<S>() == 0 && is_copy::<S>() {
                let make = || {
                    // SAFETY: `S` is `Copy`, so its values may be duplicated. `system` shows that it has
                    // a value, and with no bytes that is its only one, which any aligned pointer reads.
                    #[allow(unsafe_code)]
                    Lazy::new(unsafe { std::ptr::dangling::<S>().read() })
                };
                return Self::Each { make, instances: default() };
            }
            warn!(
                "\"{name}\" reads messages, but only one NPC will get each, because it cannot be copied: \
                 use a function, or a closure that captures nothing"
            );
        }
        Self::Shared(Lazy::new(system))
    }

    /// As [`Lazy::run`].
    pub fn run(&mut self, npc: Entity, input: I::Inner<'_>, world: &mut World) -> Option<O> {
        match self {
            Self::Shared(system) => system.run(input, world),
            Self::Each { make, instances } => {
                instances.entry(npc).or_insert_with(*make).run(input, world)
            }
        }
    }

    /// `npcs` are sorted.
    pub fn keep_only(&mut self, npcs: &[Entity]) {
        if let Self::Each { instances, .. } = self {
            instances.retain(|npc, _| npcs.binary_search(npc).is_ok());
        }
    }
}

/// A `Copy` bound would say this better, but would refuse systems that games already have.
///
/// `Fuse` only asks an iterator that has ended again if it is a `FusedIterator`, which the probe
/// only is for a `Copy` type. Should `Fuse` stop doing so, this says false, which is safe.
fn is_copy<T>() -> bool {
    struct Probe<'a, T>(&'a mut u32, PhantomData<T>);
    impl<T> Iterator for Probe<'_, T> {
        type Item = ();
        fn next(&mut self) -> Option<()> {
            *self.0 += 1;
            None
        }
    }
    impl<T: Copy> FusedIterator for Probe<'_, T> {}

    let mut calls = 0;
    let mut probe = Probe::<T>(&mut calls, PhantomData).fuse();
    let _ = (probe.next(), probe.next());
    calls == 2
}

/// A system that is set up on its first run.
pub(super) struct Lazy<I: SystemInput, O> {
    system: BoxedSystem<I, O>,
    is_ready: bool,
}

impl<I: SystemInput + 'static, O: 'static> Lazy<I, O> {
    fn new<M>(system: impl IntoSystem<I, O, M>) -> Self {
        Self { system: Box::new(IntoSystem::into_system(system)), is_ready: false }
    }

    /// `None` if its parameters cannot be had, as when a `Single` finds nothing.
    fn run(&mut self, input: I::Inner<'_>, world: &mut World) -> Option<O> {
        if !std::mem::replace(&mut self.is_ready, true) {
            self.system.initialize(world);
        }
        self.system
            .run(input, world)
            .inspect_err(|error| {
                if let bevy::ecs::system::RunSystemError::Failed(error) = error {
                    warn_once!("a fact or an action cannot run: {error}");
                }
            })
            .ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Message)]
    struct Alarm;

    fn is_copied<M>(system: impl IntoSystem<In<Entity>, (), M>) -> bool {
        matches!(NpcSystem::new("listen", system), NpcSystem::Each { .. })
    }

    #[test]
    fn only_systems_that_are_copy_are_duplicated() {
        struct Token;
        fn listen(_: In<Entity>, _: MessageReader<Alarm>) {}
        let token = Token;
        let with_token = move |_: In<Entity>, _: MessageReader<Alarm>| {
            let _held = &token;
        };
        assert_eq!(size_of_val(&with_token), 0);

        assert!(is_copied(listen));
        assert!(is_copied(|_: In<Entity>, _: MessageReader<Alarm>| {}));
        assert!(!is_copied(with_token));
    }
}
