use std::fmt::{self, Debug};
use std::hash::Hash;
use std::marker::PhantomData;

use indexmap::IndexMap;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};

/// A map that keeps the file's order, and refuses a key that comes twice.
#[derive(Clone, Debug)]
pub(crate) struct Named<Value, Key = String>(pub IndexMap<Key, Value>);

impl<Value, Key> Default for Named<Value, Key> {
    fn default() -> Self {
        Self(IndexMap::new())
    }
}

impl<'de, Value: Deserialize<'de>, Key: Deserialize<'de> + Hash + Eq + Debug> Deserialize<'de>
    for Named<Value, Key>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<Value, Key>(PhantomData<Named<Value, Key>>);

impl<'de, Value: Deserialize<'de>, Key: Deserialize<'de> + Hash + Eq + Debug> Visitor<'de>
    for Entries<Value, Key>
{
    type Value = Named<Value, Key>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("names and values in curly brackets")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut map = IndexMap::new();
        while let Some(key) = entries.next_key()? {
            if map.contains_key(&key) {
                return Err(A::Error::custom(format!("there is a {key:?} already")));
            }
            map.insert(key, entries.next_value()?);
        }
        Ok(Named(map))
    }
}

impl<Value: serde::Serialize, Key: serde::Serialize> serde::Serialize for Named<Value, Key> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(&self.0)
    }
}

impl<Value, Key> Named<Value, Key> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
