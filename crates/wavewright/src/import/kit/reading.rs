//! Finds and reads a kit's files.

use std::path::{Path, PathBuf};

use super::model::{Model, WORK_PER_MODEL};
use super::notes::{Gravity, Notes};
use crate::base::{Activity, InputError, Work};
use crate::files::{self, path_from, store};
use crate::import::spec::Shape;
use crate::look::Library;

const MOST_FILES: usize = 2000;
const DEEPEST_FOLDER: usize = 6;

fn find_files(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) {
    let mut entries = store::entries(folder);
    entries.sort();
    for entry in entries
        .into_iter()
        .filter(|entry| !entry.file_name().unwrap_or_default().to_string_lossy().starts_with('.'))
    {
        if store::is_folder(&entry) && depth < DEEPEST_FOLDER && found.len() <= MOST_FILES {
            find_files(&entry, depth + 1, found);
        } else if entry.extension().is_some_and(|kind| {
            kind.eq_ignore_ascii_case("gltf") || kind.eq_ignore_ascii_case("glb")
        }) {
            found.push(entry);
        }
    }
}

/// `folder` is the tileset's, from which the parts name their files.
pub(super) async fn read_all(
    kit: &Path,
    folder: &Path,
    notes: &mut Notes,
    work: &Work,
) -> Result<Vec<Model>, InputError> {
    let mut found = Vec::new();
    if store::is_folder(kit) {
        find_files(kit, 0, &mut found)
    } else {
        found.push(kit.to_owned())
    }
    if found.is_empty() || found.len() > MOST_FILES {
        return Err(InputError::new(format!("a kit is from 1 to {MOST_FILES} .gltf or .glb files, but this has {}. Export any FBX or OBJ models as glTF", found.len())).in_file(kit));
    }
    let (mut library, mut models, mut faults) =
        (Library::default(), Vec::<Model>::new(), Vec::new());
    for (place, file) in found.iter().enumerate() {
        work.report(Activity::ReadingModels, place as f32 / found.len() as f32);
        work.spend(WORK_PER_MODEL).await;
        let (scene, path) = match library.scene(file, &mut files::read) {
            Ok(scene) => (scene, path_from(folder, file)),
            Err(error) => {
                faults.push(error);
                continue;
            }
        };
        if found.len() == 1 && scene.objects.len() > 1 {
            models.extend(scene.objects.iter().map(|own| {
                Model::new(
                    own.name.clone(),
                    Shape::Object(path.clone(), own.name.clone()),
                    own.meshes(),
                )
            }));
            continue;
        }
        // Some exporters write "wall.gltf.glb".
        let name = file
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .trim_end_matches(".gltf")
            .to_owned();
        let mut model = Model {
            is_live: scene.has_animation_or_lights,
            has_skin: scene.has_skin,
            ..Model::new(name, Shape::Scene(path), scene.meshes())
        };
        match models.iter().find(|known| known.name == model.name) {
            // Kits often come in both forms of glTF.
            Some(known) if known.is_like(&model) => continue,
            Some(_) => {
                model.name =
                    files::spell(&file.strip_prefix(kit).unwrap_or(file).with_extension(""))
            }
            None => {}
        }
        models.push(model);
    }
    models.retain(|model| {
        model.low.is_finite()
            && model.high.is_finite()
            && model.meshes.iter().any(|mesh| !mesh.triangles.is_empty())
    });
    if models.is_empty()
        && let Some(first) = faults.first()
    {
        return Err(first.clone());
    }
    for error in faults {
        notes.add_about_the_kit(Gravity::Refusal, format!("left out {error}"));
    }
    Ok(models)
}
