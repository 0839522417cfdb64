//! A survey in pictures.

use glam::{IVec2, Vec2};

use super::{Measure, Survey};
use crate::base::{Picture, Rgba, Size};
use crate::export::pen::{LETTER, Pen};

const PAPER: Rgba = Rgba::hex(0x23243a);
const CARD: Rgba = Rgba::hex(0x3c4466);
const INK: Rgba = Rgba::hex(0xe8e4f8);
const FAILED: Rgba = Rgba::hex(0xf0716b);
const DOT: Rgba = Rgba([0x6f, 0xe8, 0xe0, 0xa0]);
const GAP: i32 = 12;
const SHEET_WIDTH: i32 = 1600;
const PLOT: IVec2 = IVec2::new(720, 300);
/// Left of the plot and below it, for the labels.
const MARGIN: IVec2 = IVec2::new(72, 40);

/// About as many pixels whatever the level's shape.
pub(super) fn thumbnail_width(picture: Size) -> u32 {
    ((110_000.0 * f64::from(picture.width) / f64::from(picture.height)).sqrt() as u32)
        .clamp(16, 780)
}

/// With no more decimals than tell something.
pub(super) fn short(value: f64) -> String {
    let decimals = if value.fract() == 0.0 || value >= 100.0 {
        0
    } else if value >= 1.0 {
        1
    } else {
        3
    };
    format!("{value:.decimals$}")
}

fn blank(size: IVec2) -> Picture {
    Picture::from_fn(Size::new(size.x as u32, size.y as u32), |_| PAPER)
}

fn size_of(picture: &Picture) -> IVec2 {
    IVec2::new(picture.size().width as i32, picture.size().height as i32)
}

impl Survey {
    /// The thumbnails with their seeds, and below them a plot of two measures with a dot for each level.
    pub fn contact_sheet(&self, [across, up]: [Measure; 2]) -> Picture {
        let shown =
            self.seeds.iter().rposition(|own| own.thumbnail.is_some()).map_or(0, |last| last + 1);
        let card = self
            .seeds
            .iter()
            .flat_map(|own| &own.thumbnail)
            .map(size_of)
            .fold(IVec2::new(128, 16), IVec2::max);
        let pitch = card + IVec2::new(GAP, 2 * GAP + LETTER);
        let columns = (SHEET_WIDTH / pitch.x).clamp(1, shown.max(1) as i32);
        let cards = pitch * IVec2::new(columns, (shown as i32 + columns - 1) / columns) + GAP;
        let plot = self.plot(across, up);
        let mut sheet =
            blank(IVec2::new(cards.x.max(size_of(&plot).x), cards.y + size_of(&plot).y));
        let mut pen = Pen(&mut sheet);
        for (at, own) in (0..).zip(&self.seeds[..shown]) {
            let corner = pitch * IVec2::new(at % columns, at / columns) + GAP;
            let (label, colour) =
                if own.failure.is_some() { (" failed", FAILED) } else { ("", INK) };
            pen.rect(corner, card, CARD);
            own.thumbnail.iter().for_each(|thumbnail| pen.picture(corner, thumbnail));
            pen.text(
                corner + IVec2::new(0, card.y + GAP / 2),
                &format!("seed {}{label}", own.seed),
                1,
                colour,
            );
        }
        pen.picture(IVec2::new(0, cards.y), &plot);
        sheet
    }

    fn plot(&self, across: Measure, up: Measure) -> Picture {
        let mut plot = blank(PLOT + MARGIN + 2 * GAP);
        let (mut pen, corner) = (Pen(&mut plot), IVec2::new(MARGIN.x, 2 * GAP));
        let title = format!(
            "{up} against {across}: {} of {} seeds solved",
            self.solved(),
            self.seeds.len()
        );
        pen.text(corner - IVec2::Y * (LETTER + GAP / 2), &title, 1, INK);
        pen.rect(corner, PLOT, CARD);
        let (Some(x), Some(y)) = (self.spread(across), self.spread(up)) else { return plot };
        let point = |shares: Vec2| {
            (corner + GAP).as_vec2()
                + Vec2::new(shares.x, 1.0 - shares.y) * (PLOT - 2 * GAP).as_vec2()
        };
        let share = |value: f64, least: f64, most: f64| {
            if most > least { ((value - least) / (most - least)) as f32 } else { 0.5 }
        };
        for own in self.seeds.iter().filter(|own| own.failure.is_none()) {
            if let (Some(&a), Some(&b)) = (own.measures.get(&across), own.measures.get(&up)) {
                pen.line(
                    [point(Vec2::new(share(a, x.least, x.most), share(b, y.least, y.most))); 2],
                    3.5,
                    DOT,
                );
            }
        }
        for (a, b) in [(x.least, y.least), (x.most, y.most)] {
            let at =
                point(Vec2::new(share(a, x.least, x.most), share(b, y.least, y.most))).as_ivec2();
            let width = |value| short(value).len() as i32 * LETTER;
            pen.text(
                IVec2::new(at.x - width(a) / 2, corner.y + PLOT.y + GAP / 2),
                &short(a),
                1,
                INK,
            );
            pen.text(
                IVec2::new(corner.x - width(b) - GAP / 2, at.y - LETTER / 2),
                &short(b),
                1,
                INK,
            );
        }
        plot
    }
}
