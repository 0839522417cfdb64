//! Many seeds side by side. A click opens one.

use std::sync::LazyLock;

use bevy::platform::time::Instant;
use bevy_egui::egui::{self, Sense, Ui, vec2};
use wavewright::recipe::{Measure, Recipe, Subject, Survey, SurveyOptions, TilesRecipe};
use wavewright::{Error, Settings};

use crate::base::{PoolJob, StageWatch};
use crate::generation::KnownConstraints;
use crate::generation::tiles::TileGenerator;
use crate::panels::PanelContext;
use crate::panels::widgets::{
    ACCENT, ALARM, BUTTON, GOLD, Textures, apply_style, button, choice, number, remark, sentence,
};

const THUMBNAIL: egui::Vec2 = vec2(160.0, 120.0);
const PLOT: egui::Vec2 = vec2(300.0, 130.0);

pub struct SurveyView {
    seeds: u64,
    job: Option<(PoolJob<Result<Survey, Error>>, StageWatch)>,
    result: Option<Result<Survey, Error>>,
    /// What the job or the result is about.
    subject: Option<Subject>,
    /// How many have been made, which keeps their textures apart.
    made: u32,
    axes: [Measure; 2],
}

impl Default for SurveyView {
    fn default() -> Self {
        Self {
            seeds: 24,
            job: None,
            result: None,
            subject: None,
            made: 0,
            axes: [Measure::Walk, Measure::OpenShare],
        }
    }
}

pub fn show_controls(
    ui: &mut Ui,
    context: &mut PanelContext,
    own: &TilesRecipe,
    settings: Settings,
) {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    let custom =
        context.get::<TileGenerator>().map(|own| own.constraints.clone()).unwrap_or_default();
    let view = &mut context.state.plan.survey;
    ui.horizontal(|ui| {
        if let Some((_, watch)) = &view.job {
            ui.add(
                egui::ProgressBar::new(watch.progress().map_or(0.0, |own| own.1))
                    .desired_width(180.0),
            );
            if button(ui, "Stop", "End the survey") {
                view.job = None;
            }
            return;
        }
        if button(ui, "Survey", "Make this level for many seeds, and see them side by side") {
            let mut recipe = own.clone();
            view.subject = Some(Subject::Tiles(own.clone()));
            recipe.registry.extend(&context.world.resource::<KnownConstraints>().0);
            // These belong to one seed.
            (recipe.redraws, recipe.strokes) = Default::default();
            if let Some(wavewright::tiles::plans::PlanSpec::Dungeon(dungeon)) = &mut recipe.plan {
                dungeon.edits.clear();
            }
            let options = SurveyOptions::new(1..=view.seeds)
                .with_thumbnails(48)
                .with_clock(Some(|| START.elapsed()));
            let (stage, watch) =
                (recipe.survey(&custom, settings, &options), StageWatch::default());
            let runner = watch.clone();
            view.job = Some((PoolJob::spawn(async move { runner.run(stage, 0).await }), watch));
        }
        number(ui, &mut view.seeds, 1..=1000, "Seeds", "How many, from 1 on");
    });
}

/// Gives the area that it covers.
pub fn show_results(
    ui: &mut Ui,
    viewport: egui::Rect,
    context: &mut PanelContext,
    recipe: &mut Recipe,
) -> Option<egui::Rect> {
    let (view, textures) = (&mut context.state.plan.survey, &mut context.state.textures);
    if view.subject.take_if(|surveyed| *surveyed != recipe.subject).is_some() {
        (view.job, view.result) = (None, None);
    }
    if let Some(result) = view.job.as_mut().and_then(|(job, _)| job.poll()) {
        (view.job, view.result, view.made) = (None, Some(result), view.made + 1);
    }
    let (result, area) = (view.result.as_ref()?, viewport.shrink(10.0));
    let (mut chosen, mut is_closed) = (None, false);
    egui::Area::new("wavewright survey".into()).fixed_pos(area.min).show(ui.ctx(), |ui| {
        apply_style(ui);
        egui::Frame::window(ui.style()).inner_margin(10).show(ui, |ui| {
            let inside = (area.size() - vec2(22.0, 22.0)).max(vec2(1.0, 1.0));
            ui.set_min_size(inside);
            ui.set_max_size(inside);
            ui.horizontal(|ui| {
                is_closed = button(ui, "Close the survey", "Go back to the level");
                match result {
                    Ok(survey) => ui.strong(format!(
                        "{} of {} seeds solved. Click one to open it.",
                        survey.solved(),
                        survey.seeds.len()
                    )),
                    Err(error) => ui.colored_label(ALARM, sentence(error)),
                };
            });
            let Ok(survey) = result else { return };
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    spread(ui, survey);
                    ui.vertical(|ui| chosen = plot(ui, survey, &mut view.axes));
                });
                chosen = chosen.or(thumbnails(ui, survey, textures, view.made));
            });
        });
    });
    recipe.settings.seed = chosen.unwrap_or(recipe.settings.seed);
    if is_closed || chosen.is_some() {
        view.result = None;
    }
    Some(area)
}

fn spread(ui: &mut Ui, survey: &Survey) {
    egui::Grid::new("spread").show(ui, |ui| {
        ["", "least", "median", "most"].into_iter().for_each(|title| remark(ui, title));
        for (measure, own) in
            Measure::ALL.iter().filter_map(|&own| Some((own, survey.spread(own)?)))
        {
            ui.end_row();
            ui.label(measure.to_string().replace('_', " "));
            let decimals = if measure == Measure::OpenShare { 2 } else { 0 };
            [own.least, own.median, own.most]
                .into_iter()
                .for_each(|value| _ = ui.label(format!("{value:.decimals$}")));
        }
    });
}

/// Gives the seed that was clicked.
fn plot(ui: &mut Ui, survey: &Survey, axes: &mut [Measure; 2]) -> Option<u64> {
    ui.horizontal(|ui| {
        for (axis, label) in axes.iter_mut().zip(["Across", "Up"]) {
            choice(
                ui,
                axis,
                Measure::ALL.iter().map(|&own| (own, own.to_string().replace('_', " "))),
                label,
                "The measure to plot",
            );
        }
    });
    let (response, painter) = ui.allocate_painter(PLOT, Sense::click());
    painter.rect_filled(response.rect, 4.0, BUTTON);
    let spreads = [survey.spread(axes[0])?, survey.spread(axes[1])?];
    let dots = survey.seeds.iter().filter(|own| own.failure.is_none()).filter_map(|own| {
        let share = |axis: usize| {
            Some(
                ((own.measures.get(&axes[axis])? - spreads[axis].least)
                    / (spreads[axis].most - spreads[axis].least).max(1e-9)) as f32,
            )
        };
        Some((own.seed, response.rect.shrink(8.0).lerp_inside(vec2(share(0)?, 1.0 - share(1)?))))
    });
    let dots: Vec<_> = dots.collect();
    let hovered = response
        .hover_pos()
        .and_then(|at| dots.iter().find(|dot| dot.1.distance(at) < 6.0))
        .map(|dot| dot.0);
    dots.iter().for_each(|&(seed, at)| {
        _ = painter.circle_filled(at, 3.5, if Some(seed) == hovered { GOLD } else { ACCENT })
    });
    let response = response.on_hover_text_at_pointer(
        hovered.map_or("Each dot is a seed".to_owned(), |seed| format!("Seed {seed}")),
    );
    hovered.filter(|_| response.clicked())
}

/// Gives the seed that was clicked.
fn thumbnails(ui: &mut Ui, survey: &Survey, textures: &mut Textures, made: u32) -> Option<u64> {
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        for own in &survey.seeds {
            let name = format!("Seed {}", own.seed);
            let response = match (&own.thumbnail, &own.failure) {
                (Some(picture), _) => {
                    let image = textures.image(ui, ("survey", made, own.seed), || picture.clone());
                    ui.add(egui::Button::image(image.fit_to_exact_size(THUMBNAIL).alt_text(&name)))
                        .on_hover_text(name)
                }
                (_, Some(failure)) => ui
                    .button(egui::RichText::new(format!("{name} failed")).color(ALARM))
                    .on_hover_text(failure),
                _ => continue,
            };
            chosen = chosen.or(response.clicked().then_some(own.seed));
        }
    });
    chosen
}
