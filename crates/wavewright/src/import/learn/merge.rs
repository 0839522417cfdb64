//! Puts the sheets, layers and objects of several examples together.

use crate::base::InputError;
use crate::files::Element;
use crate::look::artwork::{Artwork, Example, ExampleObject, Gid, Layer, Sheet, Stack};

/// Gives `artwork` the sheets and layers that only `other` has, and gives the example of `other` in its terms.
/// That is the one with this `index`.
pub(super) fn merge(
    artwork: &mut Artwork,
    other: &Artwork,
    example: &Example,
    index: usize,
) -> Result<Example, InputError> {
    if (artwork.cells.arrangement, artwork.cells.size, artwork.cells.side)
        != (other.cells.arrangement, other.cells.size, other.cells.side)
    {
        return Err(InputError::new(
            "its cells are not of the size and shape of the first example's",
        ));
    }
    let mut first_ids = Vec::new();
    for sheet in &other.sheets {
        let known =
            artwork.sheets.iter().find(|known| is_same(known, sheet)).map(|known| known.first_id);
        let next = artwork.sheets.last().map_or(1, |last| last.first_id + last.id_count());
        if next + sheet.id_count() > Gid::LAST {
            return Err(InputError::new("the examples' tilesets have too many tiles together"));
        }
        artwork.sheets.extend(known.is_none().then(|| Sheet { first_id: next, ..sheet.clone() }));
        first_ids.push(known.unwrap_or(next));
    }
    artwork.images.extend(other.images.clone());

    // By name or, if the maps have as many, in order.
    let mut places: Vec<usize> = Vec::new();
    let by_name = |artwork: &Artwork, name: &str, taken: &[usize]| {
        (0..artwork.layers.len()).find(|at| artwork.layers[*at].name == name && !taken.contains(at))
    };
    let goes_by_order = artwork.layers.len() == other.layers.len()
        && other.layers.iter().any(|layer| by_name(artwork, &layer.name, &[]).is_none());
    for (index, layer) in other.layers.iter().enumerate() {
        let known =
            if goes_by_order { Some(index) } else { by_name(artwork, &layer.name, &places) };
        places.push(known.unwrap_or(artwork.layers.len()));
        if known.is_none() {
            artwork
                .layers
                .push(Layer { walking: layer.walking, ..Layer::plain(&layer.name, usize::MAX) });
            artwork.template.children.push(Element::new("layer").with("name", &layer.name));
        }
    }
    let renumbered = |gid: Gid| {
        let sheet = other.sheets.iter().rposition(|sheet| sheet.first_id <= gid.tile());
        sheet
            .map_or(gid, |at| gid.with_tile(gid.tile() - other.sheets[at].first_id + first_ids[at]))
    };
    for object in &other.objects {
        let name = &other.object_layers[object.layer].name;
        let layer = artwork
            .object_layers
            .iter()
            .position(|own| own.name == *name)
            .unwrap_or(artwork.object_layers.len());
        if layer == artwork.object_layers.len() {
            artwork.object_layers.push(Layer::plain(name, usize::MAX));
            artwork.template.children.push(Element::new("objectgroup").with("name", name));
        }
        artwork.objects.push(ExampleObject {
            example: index,
            layer,
            gid: renumbered(object.gid),
            ..object.clone()
        });
    }
    let layers = 0..artwork.layers.len();
    Ok(example.map(|stack| {
        let own = stack.as_ref()?;
        let gid_in = |layer| {
            places
                .iter()
                .position(|&place| place == layer)
                .map_or(Gid(0), |at| renumbered(own.in_layer(at)))
        };
        Some(Stack::new(layers.clone().map(gid_in)))
    }))
}

/// Two maps may name one file by different paths, so it is the pictures that are compared.
fn is_same(first: &Sheet, second: &Sheet) -> bool {
    match (&first.grid, &second.grid) {
        (Some(own), Some(other)) => {
            (own.tile, own.margin, own.spacing, &own.picture)
                == (other.tile, other.margin, other.spacing, &other.picture)
        }
        (None, None) => {
            first.element.text("name") == second.element.text("name")
                && first.tiles.keys().eq(second.tiles.keys())
        }
        _ => false,
    }
}
