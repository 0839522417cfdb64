//! The patterns of a sample, with how often each occurs.

use bevy_egui::egui::{self, Sense, Ui, vec2};
use wavewright::Picture;
use wavewright::overlap::{OverlapModel, OverlapOptions, SampleFlaw};
use wavewright::recipe::Input;

use super::{FAINT, remark, sentence, tint};

/// Counting a larger sample would hold up a frame.
const MOST_PIXELS: usize = 96 * 96;
const MOST_DIAGNOSED: usize = 512 * 512;
const MOST_SHOWN: usize = 120;
const SIDE: f32 = 30.0;

#[derive(Default)]
pub struct PatternList {
    of: Option<(Input<Picture>, OverlapOptions)>,
    /// The commonest first.
    patterns: Vec<(Picture, u64)>,
    remark: String,
    pub flaws: Vec<SampleFlaw>,
}

impl PatternList {
    fn count(&mut self, sample: &Picture, options: &OverlapOptions) {
        self.patterns.clear();
        self.flaws = if sample.size().area() > MOST_DIAGNOSED {
            Vec::new()
        } else {
            SampleFlaw::find(sample, options)
        };
        if sample.size().area() > MOST_PIXELS {
            self.remark = "This picture is too large to list its patterns.".to_owned();
            return;
        }
        self.remark = match OverlapModel::from_picture(sample, options) {
            Ok(model) => {
                self.patterns.extend(model.patterns());
                self.patterns.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
                format!("{} in all, the commonest first, with their counts.", self.patterns.len())
            }
            Err(error) => sentence(&error.into()),
        };
    }

    pub fn show(&mut self, ui: &mut Ui, sample: &Input<Picture>, options: &OverlapOptions) {
        if self.of.replace((sample.clone(), options.clone())) != self.of {
            self.count(sample, options);
        }
        remark(ui, &self.remark);
        let total: u64 = self.patterns.iter().map(|(_, count)| count).sum();
        ui.horizontal_wrapped(|ui| {
            for (pattern, count) in self.patterns.iter().take(MOST_SHOWN) {
                let (area, response) =
                    ui.allocate_exact_size(vec2(SIDE, SIDE + 13.0), Sense::hover());
                draw_pattern(ui, area, pattern);
                ui.painter().text(
                    area.center_bottom(),
                    egui::Align2::CENTER_BOTTOM,
                    count,
                    egui::FontId::proportional(10.5),
                    FAINT,
                );
                response.on_hover_text(format!(
                    "{count} times: {:.1}% of all",
                    100.0 * *count as f32 / total as f32
                ));
            }
        });
    }
}

/// As a square at the top of `area`.
pub fn draw_pattern(ui: &Ui, area: egui::Rect, pattern: &Picture) {
    let pixel = area.width() / pattern.size().width as f32;
    for (at, &colour) in pattern.iter() {
        let corner = area.min + vec2(at.x as f32, at.y as f32) * pixel;
        ui.painter().rect_filled(
            egui::Rect::from_min_size(corner, vec2(pixel, pixel)),
            0.0,
            tint(colour),
        );
    }
}
