use wavewright::{Coord, Picture, Rgba};

pub fn dab(picture: &mut Picture, centre: Coord, reach: u32, colour: Rgba) {
    let span =
        |middle: u32, length: u32| middle.saturating_sub(reach)..length.min(middle + reach + 1);
    for y in span(centre.y, picture.size().height) {
        for x in span(centre.x, picture.size().width).filter(|x| {
            x.abs_diff(centre.x).pow(2) + y.abs_diff(centre.y).pow(2) <= reach * reach + reach / 2
        }) {
            picture[Coord::new(x, y)] = colour;
        }
    }
}

pub fn fill(picture: &mut Picture, start: Coord, colour: Rgba) {
    let (old, mut frontier) = (picture[start], vec![start]);
    while let Some(at @ Coord { x, y }) = frontier.pop() {
        if old != colour && picture.get(at) == Some(&old) {
            picture[at] = colour;
            frontier.extend(
                [[x + 1, y], [x.wrapping_sub(1), y], [x, y + 1], [x, y.wrapping_sub(1)]]
                    .map(|[x, y]| Coord::new(x, y)),
            );
        }
    }
}
