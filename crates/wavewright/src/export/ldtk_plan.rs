//! A plan as a layer of entities in a project of LDtk's.

use serde_json::{Value, json};

use super::plan_objects::PlanObject;

/// Each is an entity of its own: its name, its colour, and its fields.
const KINDS: [(&str, &str, &[&str]); 3] = [
    ("Plan_room", "#9FA8DA", &["name", "tags", "difficulty"]),
    ("Plan_door", "#F0923C", &["name", "rooms", "lock", "one_way"]),
    ("Plan_marker", "#FFE066", &["name", "kind", "lock", "difficulty"]),
];
/// The numbers that are kept for one kind and its fields.
const UIDS_PER_KIND: u64 = 8;

pub(super) struct PlanLayer<'a> {
    pub objects: Vec<PlanObject>,
    /// In pixels.
    pub grid: u32,
    /// For each number from 0, an identifier that nothing else has.
    pub iid: &'a dyn Fn(u32) -> String,
}

impl PlanLayer<'_> {
    /// Adds its definitions to `project`, and its entities to `level`.
    pub fn add_to(&self, project: &mut Value, level: &mut Value) -> Option<()> {
        let (uid, grid) =
            (project["nextUid"].as_u64().unwrap_or(0).clamp(1 << 10, 1 << 30), self.grid);
        let defs = project.get_mut("defs")?.as_object_mut()?;
        let is_taken = |suffix: &String| {
            let all = ["layers", "entities"]
                .into_iter()
                .filter_map(|list| defs.get(list)?.as_array())
                .flatten();
            all.filter_map(|own| own["identifier"].as_str()).any(|name| {
                name.starts_with("Plan")
                    && name.trim_start_matches(|own: char| !own.is_ascii_digit()) == suffix
            })
        };
        let suffix = std::iter::once(String::new())
            .chain((2..).map(|own: u32| own.to_string()))
            .find(|own| !is_taken(own))?;
        let kind_uid = |kind: usize| uid + 1 + kind as u64 * UIDS_PER_KIND;
        let entities = defs.get_mut("entities")?.as_array_mut()?;
        entities
            .extend((0..KINDS.len()).map(|kind| self.definition(kind, &suffix, kind_uid(kind))));
        let name = format!("Plan{suffix}");
        let definition = json!({
            "__type": "Entities", "identifier": name, "type": "Entities", "uid": uid, "gridSize": grid,
            "guideGridWid": 0, "guideGridHei": 0, "displayOpacity": 1, "inactiveOpacity": 0.6, "hideInList": false,
            "hideFieldsWhenInactive": true, "canSelectWhenInactive": true, "renderInWorldView": true,
            "pxOffsetX": 0, "pxOffsetY": 0, "parallaxFactorX": 0, "parallaxFactorY": 0, "parallaxScaling": true,
            "requiredTags": [], "excludedTags": [], "uiFilterTags": [], "useAsyncRender": false,
            "intGridValues": [], "intGridValuesGroups": [], "autoRuleGroups": [], "tilePivotX": 0, "tilePivotY": 0,
        });
        defs.get_mut("layers")?.as_array_mut()?.insert(0, definition);
        let instances = (1..).zip(&self.objects).map(|(number, object)| {
            let kind = if object.is_point { 2 } else { usize::from(object.class == "door") };
            self.entity(object, number, kind, &suffix, kind_uid(kind))
        });
        let cells = |side: &str| level[side].as_u64().unwrap_or(0) / u64::from(grid.max(1));
        let layer = json!({
            "__identifier": name, "__type": "Entities", "__cWid": cells("pxWid"), "__cHei": cells("pxHei"),
            "__gridSize": grid, "__opacity": 1, "__pxTotalOffsetX": 0, "__pxTotalOffsetY": 0,
            "__tilesetDefUid": null, "__tilesetRelPath": null, "iid": (self.iid)(0), "levelId": level["uid"],
            "layerDefUid": uid, "pxOffsetX": 0, "pxOffsetY": 0, "visible": true, "optionalRules": [],
            "intGridCsv": [], "autoLayerTiles": [], "seed": 0, "overrideTilesetUid": null, "gridTiles": [],
            "entityInstances": instances.collect::<Vec<_>>(),
        });
        level.get_mut("layerInstances")?.as_array_mut()?.insert(0, layer);
        project["nextUid"] = kind_uid(KINDS.len()).into();
        Some(())
    }

    fn definition(&self, kind: usize, suffix: &str, uid: u64) -> Value {
        let (name, colour, fields) = KINDS[kind];
        let field = |(uid, &name): (u64, &&str)| {
            json!({
                "identifier": name, "__type": type_of(name), "uid": uid, "type": format!("F_{}", type_of(name)),
                "isArray": false, "canBeNull": true, "editorDisplayMode": if name == "name" { "ValueOnly" } else { "Hidden" },
                "editorDisplayScale": 1, "editorDisplayPos": "Above", "editorLinkStyle": "StraightArrow",
                "editorAlwaysShow": false, "editorShowInWorld": false, "editorCutLongValues": true,
                "useForSmartColor": false, "exportToToc": false, "searchable": false, "symmetricalRef": false,
                "autoChainRef": false, "allowOutOfLevelRef": false, "allowedRefs": "OnlySame", "allowedRefTags": [],
            })
        };
        json!({
            "identifier": format!("{name}{suffix}"), "uid": uid, "tags": [], "exportToToc": false, "allowOutOfBounds": false,
            "width": self.grid, "height": self.grid, "resizableX": kind < 2, "resizableY": kind < 2, "keepAspectRatio": false,
            "tileOpacity": 1, "fillOpacity": 0.1, "lineOpacity": 1, "hollow": kind == 0, "color": colour,
            "renderMode": if kind < 2 { "Rectangle" } else { "Ellipse" }, "showName": false, "tileRenderMode": "FitInside",
            "nineSliceBorders": [], "maxCount": 0, "limitScope": "PerLevel", "limitBehavior": "MoveLastOne",
            "pivotX": 0, "pivotY": 0, "fieldDefs": (uid + 1..).zip(fields).map(field).collect::<Vec<_>>(),
        })
    }

    fn entity(
        &self,
        object: &PlanObject,
        number: u32,
        kind: usize,
        suffix: &str,
        uid: u64,
    ) -> Value {
        let ((name, colour, fields), [first, last]) = (KINDS[kind], object.bounds);
        let field = |(uid, &name): (u64, &&str)| {
            let value: Value = match name {
                "name" => object.name.as_str().into(),
                "kind" => object.class.as_str().into(),
                _ => object
                    .properties
                    .iter()
                    .find(|own| own.0 == name)
                    .map(|own| own.1.clone())
                    .unwrap_or_default(),
            };
            let typed = (!value.is_null())
                .then(|| json!({"id": format!("V_{}", type_of(name)), "params": [value]}));
            json!({
                "__identifier": name, "__type": type_of(name), "__value": value, "__tile": null, "defUid": uid,
                "realEditorValues": typed.as_slice(),
            })
        };
        let [x, y] = [first.x, first.y].map(|along| along * self.grid);
        json!({
            "__identifier": format!("{name}{suffix}"), "__grid": [first.x, first.y], "__pivot": [0, 0], "__tags": [], "__tile": null,
            "__smartColor": colour, "iid": (self.iid)(number), "defUid": uid, "px": [x, y], "__worldX": x, "__worldY": y,
            "width": (last.x + 1 - first.x) * self.grid, "height": (last.y + 1 - first.y) * self.grid,
            "fieldInstances": (uid + 1..).zip(fields).map(field).collect::<Vec<_>>(),
        })
    }
}

fn type_of(field: &str) -> &'static str {
    if field == "difficulty" { "Float" } else { "String" }
}
