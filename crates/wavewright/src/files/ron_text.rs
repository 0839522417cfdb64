//! Our own formats, which are RON with a version.

use std::path::Path;

use ron::error::SpannedError;
use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::{DeserializeOwned, Deserializer, IgnoredAny, MapAccess, Visitor};

use super::{decode_text, read};
use crate::spelling::unknown;
use crate::{InputError, Place};

/// Reads a file whose `version` is from 1 to `newest`. `Some(…)` may be left out in it.
pub(crate) fn parse_ron<T: DeserializeOwned>(text: &str, newest: u32) -> Result<T, InputError> {
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    // A newer file may well have fields that are unknown here, so its version is looked at first.
    let stated = options.from_str::<Heading>(text).map(|heading| heading.version);
    if let Ok(Some(version)) = stated
        && !(1..=newest).contains(&version)
    {
        let line = text.lines().position(|line| line.contains("version")).unwrap_or(0);
        let cause = format!(
            "the file is of version {version}, but this release reads up to version {newest}: get a newer one"
        );
        return Err(InputError::new(cause).at(Place::Line(line + 1)));
    }
    let value = options.from_str(text).map_err(explain)?;
    if matches!(stated, Ok(None)) {
        let cause = format!("the version is missing: start with `version: {newest},`");
        return Err(InputError::new(cause).at(Place::Line(1)));
    }
    Ok(value)
}

fn explain(SpannedError { code, span }: SpannedError) -> InputError {
    let cause = match code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            unknown("field", &found, expected.iter().copied())
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            unknown("choice", &found, expected.iter().copied())
        }
        other => other.to_string(),
    };
    InputError::new(cause).at(Place::Line(span.end.line))
}

/// What one of our RON files holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RonKind {
    /// A [`Tileset`](crate::tiles::Tileset).
    Tileset,
    /// A [`BlockSet`](crate::behaviours::BlockSet).
    BlockSet,
    /// A [`Recipe`](crate::recipe::Recipe).
    Recipe,
}

impl RonKind {
    /// Tells by its fields, or by its words if it is too broken for that. In doubt it is a tileset.
    ///
    /// # Errors
    /// If the file cannot be read.
    pub fn of_file(file: impl AsRef<Path>) -> Result<Self, InputError> {
        let text = decode_text(&read(file.as_ref())?);
        let by_words = || {
            let words =
                [("make:", Self::Recipe), ("tiles:", Self::Tileset), ("blocks:", Self::BlockSet)];
            words.into_iter().find(|(word, _)| text.contains(word)).map(|(_, kind)| kind)
        };
        let kind = ron::from_str::<Heading>(&text).ok().and_then(|heading| heading.kind);
        Ok(kind.or_else(by_words).unwrap_or(Self::Tileset))
    }
}

/// What can be told of a struct of any name and any other fields.
#[derive(Default)]
struct Heading {
    version: Option<u32>,
    kind: Option<RonKind>,
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Version,
    Blocks,
    Make,
    #[serde(other)]
    Other,
}

impl<'de> Deserialize<'de> for Heading {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Heading {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("fields in round brackets")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<Self, A::Error> {
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Version => self.version = Some(fields.next_value()?),
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
            self.kind = match field {
                Field::Blocks => Some(RonKind::BlockSet),
                Field::Make => Some(RonKind::Recipe),
                _ => self.kind,
            };
        }
        Ok(self)
    }
}
