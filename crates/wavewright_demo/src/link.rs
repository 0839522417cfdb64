//! A recipe or a town as the end of an address: `recipe=1.…` or `town=1.…`. A link may be anyone's.

use std::collections::HashMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::files::{from_compact_text, to_compact_text};
use bevy_wavewright::wavewright::recipe::Recipe;
use serde::{Deserialize, Serialize};

use crate::built_in;

const VERSION: &str = "1";
/// Chat programs cut longer ones, and some browsers too.
const LONGEST_LINK: usize = 30_000;
const MOST_BYTES: usize = 1 << 20;
/// With the built-in files that it names.
const MOST_RECIPE_BYTES: usize = 8 << 20;
/// Stands before the path of a built-in file, in place of that file's content.
const BUILT_IN: &str = "@built-in/";
const RECIPE_NAME: &str = "the link's recipe";

#[derive(Clone, Debug)]
pub enum Link {
    Recipe(Box<Recipe>),
    Town(SharedTown),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SharedTown {
    /// Of its sea.
    pub seed: u64,
    pub columns: Vec<Column>,
}

/// A point of the grid, and the blocks on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column(pub u32, pub Vec<Block>);

/// Its level and its paint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Block(pub u32, pub Option<[u8; 4]>);

impl SharedTown {
    fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("numbers always serialise")
    }

    /// FNV-1a, which unlike the standard hasher is the same in every release.
    pub fn digest(&self) -> u64 {
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        self.to_json().into_iter().fold(0xcbf2_9ce4_8422_2325, step)
    }
}

impl Link {
    /// Takes a whole address, or what follows its `#`.
    pub fn parse(address: &str) -> Result<Self, InputError> {
        let unknown = || InputError::new("it holds neither a recipe nor a town");
        let own = address.rsplit('#').next().unwrap_or_default();
        let (kind, rest) = own.split_once('=').ok_or_else(unknown)?;
        let (version, compact) = rest.split_once('.').ok_or_else(unknown)?;
        if version != VERSION {
            return Err(InputError::new("it is from a later release"));
        }
        let bytes = from_compact_text(compact, MOST_BYTES)?;
        match kind {
            "recipe" => {
                read_recipe(&String::from_utf8_lossy(&bytes)).map(|own| Self::Recipe(own.into()))
            }
            "town" => serde_json::from_slice(&bytes)
                .map(Self::Town)
                .map_err(|error| InputError::new(format!("its town is damaged: {error}"))),
            _ => Err(unknown()),
        }
    }

    /// What follows the `#`.
    pub fn to_text(&self) -> Result<String, InputError> {
        let (kind, bytes, advice) = match self {
            Self::Recipe(recipe) => (
                "recipe",
                write_recipe(recipe)?.into(),
                "it has files of your own. Save it, and send that",
            ),
            Self::Town(town) => ("town", town.to_json(), "it has too many blocks"),
        };
        let text = (bytes.len() <= MOST_BYTES)
            .then(|| format!("{kind}={VERSION}.{}", to_compact_text(&bytes)));
        text.filter(|text| text.len() <= LONGEST_LINK)
            .ok_or_else(|| InputError::new(format!("this is too large for a link: {advice}")))
    }
}

fn write_recipe(recipe: &Recipe) -> Result<String, InputError> {
    let named = |(path, bytes)| (BASE64_STANDARD.encode(bytes), format!("{BUILT_IN}{path}"));
    let names: HashMap<String, String> = built_in::all().into_iter().map(named).collect();
    let text = recipe.clone().packed().to_ron(RECIPE_NAME)?;
    let parts = text.split('"').map(|part| names.get(part).map_or(part, String::as_str));
    Ok(parts.collect::<Vec<_>>().join("\""))
}

fn read_recipe(text: &str) -> Result<Recipe, InputError> {
    let mut whole = String::new();
    for part in text.split('"') {
        match part.strip_prefix(BUILT_IN) {
            Some(file) => BASE64_STANDARD.encode_string(built_in::read(file.as_ref())?, &mut whole),
            None => whole.push_str(part),
        }
        if whole.len() > MOST_RECIPE_BYTES {
            return Err(InputError::new("its recipe is too large"));
        }
        whole.push('"');
    }
    whole.pop();
    Recipe::decode(whole.as_bytes(), RECIPE_NAME, |file| {
        Err(InputError::new("a link may not name a file of yours").in_file(file))
    })
}

#[cfg(test)]
mod tests {
    use bevy_wavewright::wavewright::recipe::{Input, OverlapRecipe, Subject};
    use bevy_wavewright::wavewright::{Picture, Rgba, Size};
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::studio::presets;

    fn refusal(kind: &str, content: &str) -> String {
        let link = format!("{kind}=1.{}", to_compact_text(content.as_bytes()));
        Link::parse(&link).unwrap_err().to_string()
    }

    #[test]
    fn every_preset_goes_through_a_short_link_unchanged() {
        for preset in presets::ALL {
            let recipe = preset.recipe().unwrap();
            let text = Link::Recipe(recipe.clone().into()).to_text().unwrap();
            assert!(text.len() < 2000, "{} takes {}", preset.name, text.len());
            let Link::Recipe(back) =
                Link::parse(&format!("https://example.org/?a=b#{text}")).unwrap()
            else {
                panic!("{text} is no recipe");
            };
            assert_eq!(back.to_ron("a.ron").unwrap(), recipe.to_ron("a.ron").unwrap());
        }
    }

    #[test]
    fn version_1_opens_whole() {
        let town = SharedTown {
            seed: 7,
            columns: vec![Column(40, vec![Block(0, None), Block(1, Some([1, 2, 3, 255]))])],
        };
        assert!(
            matches!(Link::parse("town=1.eJyrVipOTU1RsjLXUUrOzynNzStWsoqONjHQiY420MkrzcmJ1Yk2BCEjHWMdI1PTWBCoBQDI0xAw"), Ok(Link::Town(own)) if own == town)
        );
        let Ok(Link::Recipe(recipe)) = Link::parse(
            "recipe=1.eJxFi0EKwkAMRe8yqwSixZWalUcQ8QLj9COhdSpN2oXi3UtBdPd4j3dBsSdoxug2VN2JI8Lq3ZUcaHXP8sgd9Go9nNxeUDrKgSVWgdBzLh1aSiXP2I5DTfL-s6bTbbI-Nlab7-DNr36YeQFFGiw0",
        ) else {
            panic!("it is no recipe")
        };
        assert_eq!(recipe.settings.seed, 7);
        assert!(matches!(recipe.subject, Subject::Tiles(own) if own.size == Size::new(9, 8)));
    }

    #[test]
    fn large_files_of_ones_own_do_not_fit() {
        let mut luck = Xoshiro256PlusPlus::seed_from_u64(1);
        let noise = Input::made(Picture::from_fn(Size::new(128, 128), |_| Rgba(luck.random())));
        let recipe = Recipe::new(Subject::Overlap(OverlapRecipe::new(noise, Size::new(8, 8))));
        assert!(
            Link::Recipe(recipe.into())
                .to_text()
                .unwrap_err()
                .to_string()
                .contains("too large for a link")
        );
    }

    #[test]
    fn a_link_reads_no_file_and_cannot_grow_without_limit() {
        let naming =
            r#"Recipe(version: 1, make: Tiles(tileset: File("Cargo.toml"), size: (4, 4)))"#;
        assert!(refusal("recipe", naming).contains("may not name a file"));
        assert!(refusal("recipe", r#""@built-in/../Cargo.toml""#).contains("is not built in"));
        assert!(
            refusal("recipe", &r#""@built-in/kits/harbour/pieces.glb""#.repeat(9000))
                .contains("too large")
        );
        assert!(refusal("recipe", &" ".repeat(2 << 20)).contains("holds over"));
        assert!(refusal("town", "{}").contains("damaged"));
        for (link, cause) in
            [("town=2.AAAA", "later release"), ("top", "neither"), ("town=1.AAAA", "cut short")]
        {
            assert!(Link::parse(link).unwrap_err().to_string().contains(cause), "{link}");
        }
    }
}
