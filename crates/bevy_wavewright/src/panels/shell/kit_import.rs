//! The import of a kit, which goes on between frames and can be cancelled.

use std::path::Path;

use bevy_egui::egui::{self, Ui};
use wavewright::recipe::Input;
use wavewright::tiles::Tileset;
use wavewright::{Activity, InputError};

use super::opening::start_tiles;
use crate::base::{PoolJob, StageWatch};
use crate::panels::document::Draft;
use crate::panels::widgets::{apply_style, button};

pub struct KitImport {
    job: PoolJob<Result<Input<Tileset>, InputError>>,
    watch: StageWatch,
}

impl KitImport {
    pub fn takes(file: &Path) -> bool {
        let is = |kind: &str| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind));
        file.is_dir() || is("gltf") || is("glb")
    }

    pub fn start(kit: &Path) -> Self {
        let home = if kit.is_dir() { kit.join("tileset.ron") } else { kit.with_extension("ron") };
        let (stage, watch) = (Input::import_stage(kit, home), StageWatch::default());
        let own_watch = watch.clone();
        Self { job: PoolJob::spawn(async move { own_watch.run(stage, 1).await }), watch }
    }

    pub fn progress(&self) -> Option<(Activity, f32)> {
        self.watch.progress()
    }

    /// Gives itself back until it has ended or been cancelled.
    pub fn show(mut self, ui: &Ui, draft: &mut Draft) -> Option<Self> {
        match self.job.poll() {
            Some(Ok(tileset)) => start_tiles(draft, tileset),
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
