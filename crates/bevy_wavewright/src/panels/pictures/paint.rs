//! A small pixel editor, for each picture that a recipe is made from.

use bevy_egui::egui::{self, Pos2, Sense, Stroke, Ui};
use wavewright::overlap::OverlapOptions;
use wavewright::paths::{FREE, OBSTACLE, PATH};
use wavewright::recipe::{Input, Subject};
use wavewright::{Coord, Picture, Place, Rgba};

use super::brush::{dab, fill};
use crate::panels::PanelContext;
use crate::panels::widgets::{
    ALARM, FAINT, GOLD, button, controls as widgets, heading, remark, slider, tint, trail,
};

const MOST_COLOURS: usize = 24;
const MOST_SIDE: u32 = 1024;
const TALLEST_CANVAS: f32 = 300.0;
const STRETCH: Rgba = Rgba::hex(0x9fe0d0);

#[derive(Default)]
pub struct PaintTools {
    /// A place among the recipe's pictures.
    pub canvas: usize,
    colour: Option<Rgba>,
    is_filling: bool,
    /// The brush's radius.
    reach: u32,
    is_mid_stroke: bool,
}

impl PaintTools {
    /// Whether a stroke is under way.
    pub fn is_mid_stroke(&self) -> bool {
        self.is_mid_stroke
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Sample,
    Sketch,
    Level,
    Shape,
    Density,
}

struct Canvas<'a> {
    name: String,
    role: Role,
    picture: &'a mut Input<Picture>,
}

pub fn grey(value: u8) -> Rgba {
    Rgba([value, value, value, u8::MAX])
}

impl Role {
    fn advice(self) -> &'static str {
        match self {
            Self::Sample => "Every small window of the result is one of this picture's.",
            Self::Sketch => {
                "Draw one loop of path, one pixel wide. Fill it with stretch to let it take any size."
            }
            Self::Level => "Routes go around the obstacles. A path that you draw here is kept.",
            Self::Shape => "The grid grows into what is not black. Brighter means smaller cells.",
            Self::Density => "There is more of it where this is bright. Mid grey changes nothing.",
        }
    }

    /// The first is what a cleared picture has.
    fn palette(self, picture: &Picture) -> Vec<(Rgba, String)> {
        let named = |colours: &[(Rgba, &str)]| {
            colours.iter().map(|&(colour, name)| (colour, name.to_owned())).collect::<Vec<_>>()
        };
        let mut fixed = named(&[(FREE, "Free"), (PATH, "Path"), (OBSTACLE, "Obstacle")]);
        match self {
            Self::Sample => colours_of(picture),
            Self::Level => fixed,
            Self::Sketch => {
                let own = picture
                    .values()
                    .iter()
                    .find(|&&colour| colour.0[3] > 0 && ![FREE, PATH, OBSTACLE].contains(&colour));
                fixed.push((own.copied().unwrap_or(STRETCH), "Stretch".into()));
                fixed
            }
            Self::Shape => named(&[
                (grey(0), "Outside"),
                (grey(110), "Large cells"),
                (grey(180), "Medium cells"),
                (grey(255), "Small cells"),
            ]),
            Self::Density => named(&[
                (grey(128), "As usual"),
                (grey(50), "Hardly any"),
                (grey(100), "Less"),
                (grey(155), "More"),
                (grey(205), "Lots"),
            ]),
        }
    }
}

pub fn colours_of(picture: &Picture) -> Vec<(Rgba, String)> {
    let mut colours: Vec<Rgba> = Vec::new();
    for &colour in picture.values() {
        colours
            .extend((colours.len() < MOST_COLOURS && !colours.contains(&colour)).then_some(colour));
    }
    colours.into_iter().map(|colour| (colour, colour.to_string())).collect()
}

pub fn swatches(ui: &mut Ui, palette: &[(Rgba, String)], chosen: &mut Option<Rgba>) {
    *chosen = chosen.or(palette.get(1).or(palette.first()).map(|(colour, _)| *colour));
    ui.horizontal_wrapped(|ui| {
        for (colour, name) in palette {
            let ink = if tint(*colour).intensity() > 0.5 {
                egui::Color32::BLACK
            } else {
                egui::Color32::WHITE
            };
            let stroke = if *chosen == Some(*colour) {
                Stroke::new(3.0, GOLD)
            } else {
                Stroke::new(1.0, FAINT)
            };
            let swatch = egui::Button::new(egui::RichText::new(name).color(ink))
                .fill(tint(*colour))
                .stroke(stroke);
            if ui.add(swatch).on_hover_text(format!("Paint with {name}")).clicked() {
                *chosen = Some(*colour);
            }
        }
    });
}

fn canvases(subject: &mut Subject) -> Vec<Canvas<'_>> {
    let canvas = |name: &str, role, picture| Canvas { name: name.to_owned(), role, picture };
    match subject {
        Subject::Overlap(own) => vec![canvas("Sample", Role::Sample, &mut own.sample)],
        Subject::Paths(own) => vec![
            canvas("Sketch", Role::Sketch, &mut own.sketch),
            canvas("Level", Role::Level, &mut own.level),
        ],
        Subject::Tiles(own) => {
            let densities = own.densities.iter_mut().map(|density| {
                canvas(
                    &format!("Density of {}", density.tiles.text()),
                    Role::Density,
                    &mut density.map,
                )
            });
            own.shape
                .iter_mut()
                .map(|shape| canvas("Shape", Role::Shape, shape))
                .chain(densities)
                .collect()
        }
        _ => Vec::new(),
    }
}

pub fn show(ui: &mut Ui, context: &mut PanelContext, subject: &mut Subject) {
    let options = match subject {
        Subject::Overlap(own) => own.options.clone(),
        _ => OverlapOptions::default().with_periodic_input(false),
    };
    let (mut all, paint_tools) = (canvases(subject), &mut context.state.paint);
    if all.is_empty() {
        return remark(
            ui,
            "There is nothing to paint yet. Under Ground, give the grid a shape or add a density \
             map.",
        );
    }
    ui.horizontal_wrapped(|ui| {
        for (place, canvas) in all.iter().enumerate() {
            if ui
                .selectable_value(&mut paint_tools.canvas, place, &canvas.name)
                .on_hover_text(canvas.role.advice())
                .changed()
            {
                (paint_tools.colour, paint_tools.reach) = (None, 0);
            }
        }
    });
    let Canvas { role, picture, name } = all.swap_remove(paint_tools.canvas.min(all.len() - 1));
    remark(ui, role.advice());
    tools(ui, paint_tools, role, picture);
    let flaw = context.draft.fault().filter(|fault| {
        fault.file().is_some_and(|file| {
            Some(file) == picture.link() || file.ends_with(format!("the {}", name.to_lowercase()))
        })
    });
    canvas(ui, context, picture, flaw.and_then(|flaw| flaw.place()));
    if matches!(role, Role::Sample | Role::Sketch) && !context.state.paint.is_mid_stroke {
        heading(ui, "Patterns");
        context.state.patterns.show(ui, picture, &options);
    }
}

fn tools(ui: &mut Ui, paint_tools: &mut PaintTools, role: Role, picture: &mut Input<Picture>) {
    let palette = role.palette(picture);
    swatches(ui, &palette, &mut paint_tools.colour);
    ui.horizontal(|ui| {
        ui.selectable_value(&mut paint_tools.is_filling, false, "Pencil")
            .on_hover_text("Draw by dragging");
        ui.selectable_value(&mut paint_tools.is_filling, true, "Fill")
            .on_hover_text("Fill an area of one colour by clicking it");
        if button(ui, "Clear", "Start from a blank picture") {
            *picture = Input::made(picture.map(|_| palette[0].0));
        }
        if let Some(Rgba([red, green, blue, _])) =
            paint_tools.colour.filter(|_| role == Role::Sample)
        {
            let mut mixed = [red, green, blue];
            ui.label("Mix");
            if ui
                .color_edit_button_srgb(&mut mixed)
                .on_hover_text("A colour that the sample has not got yet")
                .changed()
            {
                paint_tools.colour = Some(Rgba([mixed[0], mixed[1], mixed[2], u8::MAX]));
            }
        }
    });
    if role != Role::Sketch {
        slider(
            ui,
            &mut paint_tools.reach,
            0..=24,
            "Brush",
            "How far the pencil reaches, in pixels",
        );
    }
    let mut size = picture.size();
    if widgets::size(ui, &mut size, MOST_SIDE, "this picture, in pixels") {
        *picture = Input::made(Picture::from_fn(size, |at| {
            picture.get(at).copied().unwrap_or(palette[0].0)
        }));
    }
}

fn canvas(
    ui: &mut Ui,
    context: &mut PanelContext,
    picture: &mut Input<Picture>,
    flaw: Option<Place>,
) {
    let (size, paint_tools) = (picture.size(), &mut context.state.paint);
    let zoom = (ui.available_width() / size.width as f32).min(TALLEST_CANVAS / size.height as f32);
    let (area, response) = ui.allocate_exact_size(
        egui::vec2(size.width as f32, size.height as f32) * zoom,
        Sense::drag(),
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Canvas"));
    let pixel = |point: Pos2| {
        area.contains(point).then(|| {
            Coord::new(
                ((point.x - area.min.x) / zoom) as u32,
                ((point.y - area.min.y) / zoom) as u32,
            )
        })
    };
    let mut touched: Vec<Coord> = trail(ui, &response)
        .into_iter()
        .filter_map(pixel)
        .filter(|&at| size.contains(at))
        .collect();
    touched.dedup();
    if let Some(colour) = paint_tools.colour.filter(|_| !touched.is_empty()) {
        let mut painted = Picture::clone(picture);
        for &at in &touched {
            if paint_tools.is_filling {
                fill(&mut painted, at, colour)
            } else {
                dab(&mut painted, at, paint_tools.reach, colour)
            }
        }
        if painted != **picture {
            *picture = Input::made(painted);
        }
    }
    paint_tools.is_mid_stroke = response.is_pointer_button_down_on();

    context
        .state
        .textures
        .image(ui, picture.values(), || Picture::clone(picture))
        .paint_at(ui, area);
    let line = Stroke::new(1.0, egui::Color32::from_black_alpha(28));
    for step in
        (1..size.width.max(size.height)).filter(|_| zoom >= 7.0).map(|step| step as f32 * zoom)
    {
        ui.painter_at(area).vline(area.min.x + step, area.y_range(), line);
        ui.painter_at(area).hline(area.x_range(), area.min.y + step, line);
    }
    ui.painter().rect_stroke(area, 0.0, Stroke::new(1.0, FAINT), egui::StrokeKind::Outside);
    if let Some(Place::Cell(at)) = flaw {
        ui.painter().circle_stroke(
            area.min + (egui::vec2(at.x as f32, at.y as f32) + egui::Vec2::splat(0.5)) * zoom,
            zoom.max(6.0) * 1.5,
            Stroke::new(3.0, ALARM),
        );
    }
}
