//! The tiles: their pictures, switches and weights, and what fits beside each.

use std::collections::HashMap;

use bevy_egui::egui::{self, RichText, Ui, vec2};
use wavewright::recipe::{Input, TilesRecipe};
use wavewright::tiles::{Learning, Side, TileModel, TileVariant, Tileset};

use crate::generation::tiles::{GeneratedTiles, TileWave};
use crate::panels::PanelContext;
use crate::panels::widgets::{ALARM, BUTTON, Textures, choice, remark, switch, weight};

const THUMBNAIL: f32 = 46.0;
const MOST_FITS: usize = 60;

/// All the tiles of a tileset, switched on or not.
#[derive(Default)]
pub struct TileList {
    of: Option<(Input<Tileset>, Option<String>, Option<Learning>)>,
    model: Option<TileModel>,
    /// Counts the models, to tell their thumbnails apart.
    pub edition: u64,
    /// The tile that is opened up, and the side of it that is asked about.
    open: Option<String>,
    side: Option<Side>,
}

impl TileList {
    pub fn model(&mut self, own: &TilesRecipe) -> Option<TileModel> {
        if self.of.replace((
            own.tileset.clone(),
            own.choices.look.clone(),
            own.choices.learning.clone(),
        )) != self.of
        {
            let mut tileset = super::learning::tileset(own);
            // A look that is not there is reported by the run.
            let _ = own.choices.look.as_ref().map(|look| tileset.select_look(look));
            (self.model, self.edition) = (TileModel::new(&tileset).ok(), self.edition + 1);
        }
        self.model.clone()
    }

    fn thumbnail(
        &self,
        ui: &Ui,
        textures: &mut Textures,
        variant: &TileVariant,
        side: f32,
    ) -> egui::Image<'static> {
        let image = textures.image(ui, (self.edition, variant.placed()), || variant.thumbnail());
        image
            .fit_to_exact_size(vec2(side, side))
            .bg_fill(BUTTON)
            .corner_radius(4)
            .alt_text(format!("Picture of {}", variant.placed().tile()))
    }

    /// Each tile's name, and each tag.
    pub fn picks(&mut self, own: &TilesRecipe) -> Vec<String> {
        let (tileset, model) = (super::learning::tileset(own), self.model(own));
        let mut tags: Vec<String> = Vec::new();
        for tag in model
            .iter()
            .flat_map(|model| model.variants())
            .flat_map(|variant| variant.placed().tags())
        {
            tags.extend(tags.iter().all(|known| known[1..] != *tag).then(|| format!("#{tag}")));
        }
        let names = tileset.tile_names().map(str::to_owned);
        // Learned tiles have only numbers for names.
        if tileset.learning().is_some() {
            tags.into_iter().chain(names).collect()
        } else {
            names.chain(tags).collect()
        }
    }

    /// A palette of the tiles.
    pub fn choose(
        &mut self,
        ui: &mut Ui,
        own: &TilesRecipe,
        textures: &mut Textures,
        chosen: &mut Option<String>,
        flagged: &[&str],
    ) {
        let Some(model) = self.model(own) else { return };
        if chosen
            .as_deref()
            .is_none_or(|chosen| model.tileset().tile_names().all(|name| name != chosen))
        {
            *chosen = model.tileset().tile_names().next().map(str::to_owned);
        }
        ui.horizontal_wrapped(|ui| {
            for (_, variant) in firsts(&model) {
                let name = variant.placed().tile();
                let is_in_sight = ui.is_rect_visible(egui::Rect::from_min_size(
                    ui.cursor().min,
                    vec2(THUMBNAIL, 3.0 * THUMBNAIL),
                ));
                let button = if is_in_sight {
                    egui::Button::image(self.thumbnail(ui, textures, variant, 38.0))
                } else {
                    egui::Button::new("")
                };
                let stroke = if flagged.contains(&name) {
                    egui::Stroke::new(2.0, ALARM)
                } else {
                    egui::Stroke::NONE
                };
                if ui
                    .add_sized(
                        [52.0, 44.0],
                        button.stroke(stroke).selected(chosen.as_deref() == Some(name)),
                    )
                    .on_hover_text(name)
                    .clicked()
                {
                    *chosen = Some(name.to_owned());
                }
            }
        });
    }

    fn show_fits(
        &mut self,
        ui: &mut Ui,
        textures: &mut Textures,
        model: &TileModel,
        index: usize,
        tileset: &Tileset,
    ) {
        let ends = [Side::Up, Side::Down].into_iter().filter(|_| tileset.is_layered());
        ui.horizontal_wrapped(|ui| {
            for side in tileset.tiling().ring().iter().copied().chain(ends) {
                ui.selectable_value(&mut self.side, Some(side), format!("{side:?}"))
                    .on_hover_text(format!("See what fits its {side} side"));
            }
        });
        let Some(side) = self.side else {
            return remark(ui, "Click a side to see what fits there.");
        };
        let fits: Vec<&TileVariant> =
            model.fits(index, side).map(|other| &model.variants()[other]).collect();
        remark(ui, format!("{} variants fit its {side} side.", fits.len()));
        ui.horizontal_wrapped(|ui| {
            for other in fits.into_iter().take(MOST_FITS) {
                ui.add(self.thumbnail(ui, textures, other, 36.0))
                    .on_hover_text(other.placed().to_string());
            }
        });
        ui.separator();
    }
}

/// Each tile's first variant, with its index.
fn firsts(model: &TileModel) -> impl Iterator<Item = (usize, &TileVariant)> {
    let mut last = None;
    model.variants().iter().enumerate().filter(move |(_, variant)| {
        last.replace(variant.placed().tile()) != Some(variant.placed().tile())
    })
}

fn choose_sets(ui: &mut Ui, own: &mut TilesRecipe) {
    let named = |name: &str| (Some(name.to_owned()), name.to_owned());
    ui.horizontal_wrapped(|ui| {
        if own.tileset.subset_names().next().is_some() {
            let (before, all) = (own.choices.subset.clone(), [(None, "all tiles".to_owned())]);
            choice(
                ui,
                &mut own.choices.subset,
                all.into_iter().chain(own.tileset.subset_names().map(named)),
                "Subset",
                "Switch a group of tiles on, and the rest off",
            );
            own.choices.switches.retain(|_, _| own.choices.subset == before);
        }
        if let Some(first) = own.tileset.look_names().next() {
            let mut look = own.choices.look.clone().or(Some(first.to_owned()));
            choice(
                ui,
                &mut look,
                own.tileset.look_names().map(named),
                "Look",
                "The same tiles, dressed differently",
            );
            own.choices.look = look.filter(|look| own.choices.look.is_some() || look != first);
        }
    });
}

pub fn show(ui: &mut Ui, context: &mut PanelContext, own: &mut TilesRecipe) {
    super::learning::show(ui, own);
    choose_sets(ui, own);
    let Some(model) = context.state.tiles.model(own) else { return };
    super::example_flaws::show(
        ui,
        model.tileset(),
        context.state.tiles.edition,
        &mut context.state.textures,
    );
    let in_use = own.choices.apply(&own.tileset).ok();
    let warnings =
        context.get::<TileWave>().map(|wave| wave.model().warnings().to_vec()).unwrap_or_default();
    let (map, mut uses) =
        (context.get::<GeneratedTiles>().map(|tiles| tiles.map().clone()), HashMap::new());
    map.iter()
        .flat_map(|map| map.cells())
        .for_each(|placed| *uses.entry(placed.tile()).or_insert(0) += 1);

    let (tile_list, textures) = (&mut context.state.tiles, &mut context.state.textures);
    for (index, variant) in firsts(&model) {
        let name = variant.placed().tile();
        let is_open = tile_list.open.as_deref() == Some(name);
        ui.horizontal(|ui| {
            // Drawing a thumbnail takes a moment, which is spared those that are scrolled away.
            let is_in_sight = ui.is_rect_visible(egui::Rect::from_min_size(
                ui.cursor().min,
                vec2(THUMBNAIL, THUMBNAIL),
            ));
            let picture = if is_in_sight {
                egui::Button::image(tile_list.thumbnail(ui, textures, variant, THUMBNAIL))
            } else {
                egui::Button::new("")
            };
            if ui
                .add_sized([THUMBNAIL + 14.0, THUMBNAIL + 6.0], picture.selected(is_open))
                .on_hover_text("See what fits beside it")
                .clicked()
            {
                (tile_list.open, tile_list.side) = ((!is_open).then(|| name.to_owned()), None);
            }
            ui.vertical(|ui| {
                ui.horizontal_wrapped(|ui| {
                    // A long name sends the count to a line of its own, and not out of the panel.
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                    let mut is_on = in_use.as_ref().is_none_or(|tileset| tileset.is_enabled(name));
                    if switch(ui, &mut is_on, name, "Whether the level may have this tile") {
                        own.choices.switches.insert(name.to_owned(), is_on);
                    }
                    if map.is_some() {
                        remark(ui, format!("used {} times", uses.get(name).unwrap_or(&0)));
                    }
                    for warning in warnings.iter().filter(|warning| warning.tile() == name) {
                        ui.label(RichText::new("⚠").color(ALARM))
                            .on_hover_text(format!("The {warning}"));
                    }
                });
                let mut own_weight = own
                    .choices
                    .weights
                    .get(name)
                    .copied()
                    .or(model.tileset().weight(name))
                    .unwrap_or_default();
                if weight(
                    ui,
                    &mut own_weight,
                    "How likely it is. At 0 it appears only where it is pinned.",
                ) {
                    own.choices.weights.insert(name.to_owned(), own_weight);
                }
            });
        });

        if is_open {
            tile_list.show_fits(ui, textures, &model, index, &own.tileset);
        }
    }
}
