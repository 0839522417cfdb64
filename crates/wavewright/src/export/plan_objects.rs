//! A plan's rooms, doors and markers, as other programs get them.

use glam::{I64Vec2, Vec2, Vec3};
use serde_json::{Map, Value, json};

use super::json_plan::letters;
use crate::files::Element;
use crate::level::TileMap;
use crate::look::artwork::CellGeometry;
use crate::space::{Cell, place_of};

pub(super) struct PlanObject {
    /// "room", "door", or a marker's kind.
    pub class: String,
    pub name: String,
    /// Its first and its last cell.
    pub bounds: [Cell; 2],
    pub is_point: bool,
    pub properties: Vec<(&'static str, Value)>,
}

impl TileMap {
    pub(super) fn plan_objects(&self) -> Vec<PlanObject> {
        let Some(plan) = self.plan() else { return Vec::new() };
        let object =
            |class: &str, name, bounds: [Cell; 2], is_point, properties: Vec<(_, Value)>| {
                let properties =
                    properties.into_iter().filter(|(_, value)| !value.is_null()).collect();
                PlanObject { class: class.to_owned(), name, bounds, is_point, properties }
            };
        let difficulty = |own: f32| ("difficulty", json!((f64::from(own) * 1e3).round() / 1e3));
        let rooms = plan.rooms.iter().enumerate().map(|(number, room)| {
            let properties =
                vec![("tags", room.tags.join(",").into()), difficulty(room.difficulty)];
            object("room", format!("room {number}"), room.bounds(), false, properties)
        });
        let doors = plan.doors.iter().enumerate().map(|(number, door)| {
            let properties = vec![
                ("rooms", format!("{},{}", door.rooms[0], door.rooms[1]).into()),
                ("lock", json!(door.lock)),
                ("one_way", json!(door.is_one_way.then(|| letters(door.facing)))),
            ];
            object("door", format!("door {number}"), door.bounds(), false, properties)
        });
        let markers = plan.markers.iter().map(|marker| {
            let properties = vec![("lock", json!(marker.lock)), difficulty(marker.difficulty)];
            let name = marker
                .lock
                .iter()
                .fold(marker.kind.to_string(), |kind, lock| format!("{lock} {kind}"));
            object(&marker.kind.to_string(), name, [marker.cell; 2], true, properties)
        });
        rooms.chain(doors).chain(markers).collect()
    }

    /// A layer for Tiled, whose objects are numbered from `first_id` on.
    pub(super) fn plan_as_layer(&self, cells: CellGeometry, first_id: usize) -> Element {
        let corner =
            |cell: Cell, more: i64| cells.corner_for_objects(place_of(cell.coord()) + more);
        let half = (cells.corner_for_objects(I64Vec2::splat(2))
            - cells.corner_for_objects(I64Vec2::ZERO))
            / 4.0;
        let element = |(id, object): (usize, PlanObject)| {
            let [first, last] = object.bounds;
            let at = corner(first, 0) + if object.is_point { half } else { Vec2::ZERO };
            let mut element = Element::new("object")
                .with("id", id)
                .with("name", object.name)
                .with("type", object.class);
            element = element.with("x", at.x).with("y", at.y);
            let mut properties = Element::new("properties");
            for (name, value) in object.properties {
                let property = Element::new("property").with("name", name);
                properties.children.push(match value {
                    Value::String(text) => property.with("value", text),
                    number => property.with("type", "float").with("value", number),
                });
            }
            element.children.push(properties);
            if object.is_point {
                element.children.push(Element::new("point"));
                return element;
            }
            let size = corner(last, 1) - at;
            element.with("width", size.x).with("height", size.y)
        };
        let mut layer = Element::new("objectgroup").with("name", "Plan");
        layer.children.extend((first_id..).zip(self.plan_objects()).map(element));
        layer
    }

    /// Nodes for glTF, each in the middle of its floor.
    pub(super) fn plan_as_nodes(&self) -> impl Iterator<Item = Value> {
        self.plan_objects().into_iter().map(|object| {
            let [first, last] = object.bounds.map(|cell| Vec3::from(self.layout.centre(cell)));
            let mut extras: Map<_, _> = object
                .properties
                .into_iter()
                .map(|(name, value)| (name.to_owned(), value))
                .collect();
            extras.extend([
                ("plan".to_owned(), object.class.into()),
                ("cells".to_owned(), json!(object.bounds)),
            ]);
            let name = if object.is_point {
                format!("{} at {}", object.name, object.bounds[0])
            } else {
                object.name
            };
            json!({"name": name, "translation": first.midpoint(last).to_array(), "extras": extras})
        })
    }
}
