use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

/// It keeps what was among so many last requests, and whatever is still in use.
const RECENT: usize = 256;

/// Values that are made once, however many threads ask, and forgotten when they are old.
#[derive(Debug)]
pub(super) struct Cache<Key, Value>(Mutex<Entries<Key, Value>>);

#[derive(Debug)]
struct Entries<Key, Value> {
    /// Each with the number of its last request.
    slots: HashMap<Key, (Arc<Value>, usize)>,
    requests: usize,
    limit: usize,
}

impl<Key: Hash + Eq, Value> Cache<Key, Value> {
    pub fn new() -> Self {
        Self(Mutex::new(Entries { slots: HashMap::new(), requests: 0, limit: RECENT }))
    }

    pub fn get_or_insert(&self, key: Key, make: impl FnOnce() -> Arc<Value>) -> Arc<Value> {
        let Entries { slots, requests, limit } =
            &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *requests += 1;
        if slots.len() > *limit {
            let mut ages: Vec<usize> = slots.values().map(|&(_, request)| request).collect();
            let oldest = *ages.select_nth_unstable_by(RECENT - 1, |a, b| b.cmp(a)).1;
            slots.retain(|_, (slot, request)| *request >= oldest || Arc::strong_count(slot) > 1);
            *limit = slots.len() + slots.len() / 2;
        }
        let (slot, request) = slots.entry(key).or_insert_with(|| (make(), 0));
        *request = *requests;
        slot.clone()
    }
}
