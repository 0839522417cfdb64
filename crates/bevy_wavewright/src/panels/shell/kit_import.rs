//! The import of a kit, which goes on between frames and can be cancelled.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Ui};
use wavewright::files::store;
use wavewright::recipe::{Input, Subject, TilesRecipe};
use wavewright::tiles::Tileset;
use wavewright::tiles::kits::{Corrections, ImportedKit, KitModel};
use wavewright::{Activity, InputError, Stage};

use super::opening::{replace_tiles, start_tiles};
use crate::base::{PoolJob, StageWatch};
use crate::panels::document::Draft;
use crate::panels::widgets::{apply_style, button};

pub struct KitImport {
    job: PoolJob<Result<(Input<Tileset>, Vec<KitModel>), InputError>>,
    /// Whether it is of the tileset that is open.
    is_a_correction: bool,
    watch: StageWatch,
}

impl KitImport {
    pub fn takes(file: &Path) -> bool {
        let is = |kind: &str| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind));
        store::is_folder(file) || is("gltf") || is("glb")
    }

    pub fn start(kit: &Path) -> Self {
        let home =
            if store::is_folder(kit) { kit.join("tileset.ron") } else { kit.with_extension("ron") };
        Self::of(ImportedKit::stage(kit, &home, Corrections::default()), home, false)
    }

    /// `None` unless the tileset is of a kit.
    pub fn correct(draft: &Draft, corrections: Corrections) -> Option<Self> {
        let Subject::Tiles(TilesRecipe { tileset, .. }) = &draft.recipe().subject else {
            return None;
        };
        Some(Self::of(tileset.corrected_stage(corrections)?, tileset.home()?.to_owned(), true))
    }

    fn of(
        stage: Stage<Result<ImportedKit, InputError>>,
        home: PathBuf,
        is_a_correction: bool,
    ) -> Self {
        let stage = stage
            .map(|kit| kit.and_then(|kit| Ok((Input::imported(kit.tileset, home)?, kit.models))));
        let watch = StageWatch::default();
        let own_watch = watch.clone();
        Self {
            job: PoolJob::spawn(async move { own_watch.run(stage, 1).await }),
            watch,
            is_a_correction,
        }
    }

    pub fn progress(&self) -> Option<(Activity, f32)> {
        self.watch.progress()
    }

    /// Gives itself back until it has ended or been cancelled.
    pub fn show(mut self, ui: &Ui, draft: &mut Draft, models: &mut Vec<KitModel>) -> Option<Self> {
        match self.job.poll() {
            Some(Ok((tileset, own))) => {
                *models = own;
                if self.is_a_correction {
                    replace_tiles(draft, tileset)
                } else {
                    start_tiles(draft, tileset)
                }
            }
            Some(Err(error)) => draft.notice = Some(Err(error)),
            None => return self.is_still_wanted(ui).then_some(self),
        }
        None
    }

    fn is_still_wanted(&self, ui: &Ui) -> bool {
        let (activity, fraction) = self.progress().unwrap_or_default();
        let modal = egui::Modal::new("wavewright import".into())
            .frame(egui::Frame::popup(ui.style()).inner_margin(14));
        let shown = modal.show(ui.ctx(), |ui| {
            apply_style(ui);
            ui.heading("Importing the kit");
            ui.add(
                egui::ProgressBar::new(fraction).desired_width(240.0).text(activity.to_string()),
            );
            button(ui, "Cancel", "Leave everything as it is")
        });
        !shown.inner
    }
}
