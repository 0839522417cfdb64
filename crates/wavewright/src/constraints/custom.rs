//! A game's own constraint as data, which a file can hold without knowing its type.

use std::collections::BTreeMap;
use std::fmt;

#[cfg(feature = "reflect")]
use bevy_reflect::{ReflectDeserialize, ReflectSerialize};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Field, FieldValue};
use crate::base::{ErrorKind, InputError, unknown};
use crate::level::{Constraint, Setup};

/// The values of a game's own constraint, by the labels of its fields. In RON it is written
/// `Custom("Moat", {"Tiles": "water", "Width": 2})`. A field that is left out keeps its default.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
#[cfg_attr(
    feature = "reflect",
    derive(bevy_reflect::Reflect),
    reflect(opaque, Clone, Debug, PartialEq, Serialize, Deserialize)
)]
pub struct CustomSpec(BTreeMap<String, Value>);

/// Calls `$visit` on the value of a field, whatever its type.
macro_rules! with_value {
    ($field:expr, $value:ident => $visit:expr) => {
        match $field {
            FieldValue::Pick($value) => $visit,
            FieldValue::OptionalPick($value) => $visit,
            FieldValue::PickRows($value) => $visit,
            FieldValue::Cell($value) => $visit,
            FieldValue::Cells($value) => $visit,
            FieldValue::Sides($value) => $visit,
            FieldValue::Flag($value) => $visit,
            FieldValue::Number($value) => $visit,
            FieldValue::Limit($value) => $visit,
            FieldValue::Amount($value) => $visit,
        }
    };
}

impl CustomSpec {
    pub(super) fn of(fields: Vec<Field>) -> Self {
        let entry = |field: Field| {
            let value = with_value!(field.value, own => serde_json::to_value(own));
            (field.label.to_owned(), value.unwrap_or_default())
        };
        Self(fields.into_iter().map(entry).collect())
    }

    /// `name` is the constraint's, for errors.
    pub(super) fn fill(&self, name: &str, mut fields: Vec<Field>) -> Result<(), InputError> {
        fn set<T: DeserializeOwned>(own: &mut T, value: &Value) -> serde_json::Result<()> {
            T::deserialize(value).map(|new| *own = new)
        }
        for (label, value) in &self.0 {
            let Some(field) = fields.iter_mut().find(|field| field.label == label) else {
                let cause = unknown("field", label, fields.iter().map(|field| field.label));
                return Err(cause.after(format_args!("in {name}, ")).into());
            };
            with_value!(&mut field.value, own => set(*own, value)).map_err(|error| {
                InputError::new(format!("in {name}, \"{label}\" cannot be {value}: {error}"))
            })?;
        }
        Ok(())
    }
}

impl fmt::Debug for CustomSpec {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Stands in for a game's own constraint until a registry is at hand. A run that meets it fails.
#[derive(Clone)]
pub(super) struct Unregistered(pub String);

impl Unregistered {
    pub fn error(name: &str) -> InputError {
        let cause = format!(
            "the constraint \"{name}\" is a game's own, and this program has not registered it"
        );
        InputError::of(ErrorKind::UnknownName, cause)
    }
}

impl Constraint for Unregistered {
    fn start(&mut self, _: &mut Setup) -> Result<(), InputError> {
        Err(Self::error(&self.0))
    }

    fn endless_reach(&self) -> Option<u32> {
        Some(0)
    }
}
