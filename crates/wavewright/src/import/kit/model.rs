//! A kit's models, and what rays find in them.

use std::path::{Path, PathBuf};

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::doubts::Doubts;
use super::rounded;
use crate::base::{Activity, Work};
use crate::base::{InputError, Rgba};
use crate::files;
use crate::files::path_from;
use crate::import::spec::{Part, Shape};
use crate::look::{Library, TileMesh};
use crate::space::{bounds, turn};

const MOST_FILES: usize = 2000;
const DEEPEST_FOLDER: usize = 6;
/// What reading or measuring a model is taken to cost: about a millisecond.
pub(super) const WORK_PER_MODEL: u64 = 10_000;

pub(super) struct Model {
    pub name: String,
    shape: Shape,
    is_live: bool,
    pub meshes: Vec<TileMesh>,
    pub low: Vec3,
    pub high: Vec3,
}

/// Where an upright line passes through a triangle.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub height: f32,
    /// The Y of the triangle's normal.
    pub facing: f32,
    pub colour: Rgba,
}

fn find_files(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) {
    let mut entries: Vec<PathBuf> = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    entries.sort();
    for entry in entries
        .into_iter()
        .filter(|entry| !entry.file_name().unwrap_or_default().to_string_lossy().starts_with('.'))
    {
        if entry.is_dir() && depth < DEEPEST_FOLDER && found.len() <= MOST_FILES {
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
    notes: &mut Doubts,
    work: &Work,
) -> Result<Vec<Model>, InputError> {
    let mut found = Vec::new();
    if kit.is_dir() {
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
        notes.add_about_the_kit(format!("left out {error}"));
    }
    Ok(models)
}

impl Model {
    fn new(name: String, shape: Shape, meshes: Vec<TileMesh>) -> Self {
        let mut own =
            Self { name, shape, meshes, is_live: false, low: Vec3::ZERO, high: Vec3::ZERO };
        [own.low, own.high] = bounds(own.points());
        own
    }

    fn is_like(&self, other: &Self) -> bool {
        let colour = |own: &Self| own.hits(own.low.midpoint(own.high)).last().map(|hit| hit.colour);
        self.points().count() == other.points().count()
            && self.high.abs_diff_eq(other.high, 1e-4)
            && colour(self) == colour(other)
    }

    pub fn points(&self) -> impl Iterator<Item = Vec3> {
        self.meshes.iter().flat_map(|mesh| &mesh.positions).map(|&point| point.into())
    }

    /// Its words, such as "road" in "hexRoad_2".
    pub fn words(&self) -> Vec<String> {
        let mut spaced = String::new();
        for letter in self.name.chars() {
            spaced.extend(
                (letter.is_uppercase() && spaced.ends_with(char::is_lowercase)).then_some(' '),
            );
            spaced.push(letter);
        }
        spaced
            .split(|letter: char| !letter.is_alphabetic())
            .filter(|word| word.len() > 2)
            .map(str::to_lowercase)
            .collect()
    }

    /// As a part, turned by `degrees` about `origin`, which is brought to the tile's.
    pub fn part(&self, degrees: f32, origin: Vec3) -> Part {
        Part::new(self.shape.clone())
            .with_turn(degrees)
            .with_at(turn(-origin, degrees).to_array().map(rounded))
            .with_live(self.is_live)
    }

    /// All that is above and below a point, from the lowest up.
    pub fn hits(&self, point: Vec3) -> Vec<Hit> {
        let mut hits = Vec::new();
        for (mesh, &triangle) in
            self.meshes.iter().flat_map(|mesh| mesh.triangles.iter().map(move |own| (mesh, own)))
        {
            let corners = triangle.map(|at| Vec3::from(mesh.positions[at as usize]));
            let [a, b, c]: [Vec2; 3] = corners.map(|corner| corner.xz() - point.xz());
            let areas = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let shares = areas / areas.element_sum();
            if shares.is_finite() && shares.min_element() >= -1e-5 {
                let facing =
                    (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero().y;
                let colour = Rgba::from_linear(mesh.colour_at(triangle, shares).with_w(1.0).into());
                hits.push(Hit {
                    height: shares.dot(corners.map(|corner| corner.y).into()),
                    facing,
                    colour,
                });
            }
        }
        hits.sort_by(|a, b| a.height.total_cmp(&b.height));
        // A lone sheet that was wound the other way is still the ground.
        if hits.iter().all(|hit| hit.facing < 0.0)
            && hits.last().is_some_and(|hit| hit.height - self.low.y < 1e-4)
        {
            hits.iter_mut().for_each(|hit| hit.facing *= -1.0);
        }
        hits
    }
}
