//! A game's own constraint: it holds in endless levels, scores, and is in recipes and panels.

mod common;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::*;
use bevy_wavewright::wavewright::InputError;

/// The tiles by name, and as they are looked up.
#[derive(Clone, Default)]
pub struct Apart(Pick, Selection);

impl Constraint for Apart {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let tiles = setup.model().select(&self.0)?;
        self.1 = tiles.clone();
        setup.score_by(move |map| {
            let variants = map.layout().cells().filter_map(|cell| map.variant_index(cell));
            variants.filter(|&variant| tiles.contains(variant)).count() as f64
        });
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let (layout, others) = (cells.layout(), self.1.complement());
        for &cell in cells.changed() {
            if cells.must_be(cell, &self.1) {
                layout.neighbours(cell).try_for_each(|neighbour| cells.keep(neighbour, &others))?;
            }
        }
        Ok(())
    }

    fn endless_reach(&self) -> Option<u32> {
        Some(1)
    }
}

impl ConstraintKind for Apart {
    const NAME: &str = "Apart";
    const ABOUT: &str = "Many of these tiles, but no two side by side.";

    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![Field::new("Tiles", "Those to keep apart.", &mut self.0)]
    }
}

fn main() -> Result {
    let mut app = App::new();
    app.add_plugins((DefaultPlugins, WavewrightPlugin::default(), PanelsPlugin::default()));
    app.add_plugins(common::view(Vec3::new(0.0, 125.0, 110.0), Color::srgb_u8(0xbf, 0xe0, 0xee)));
    let tiles = app.world().load_asset("tilesets/arena.ron");
    let mut level = TileGenerator::new(tiles, Size::new(16, 16));
    level.recipe_mut().constraints.push(r#"Custom("Apart", {"Tiles": "tufts"})"#.parse()?);
    app.register_constraint::<Apart>().world_mut().spawn((level, TileScene::default()));
    app.run();
    Ok(())
}
