//! Opening, saving and exporting. What fails leaves the draft as it was, with a notice.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use wavewright::recipe::{Input, Outcome, Subject};
use wavewright::{Activity, InputError, Picture};

use super::kit_import::KitImport;
use super::{opening, platform};
use crate::generation::tiles::GeneratedTiles;
use crate::generation::{GeneratedPaths, GeneratedPicture};
use crate::panels::PanelContext;
use crate::panels::document::{DocumentId, Draft, Purpose, Request};
use crate::panels::widgets::apply_style;

const OPENED: [&str; 15] = [
    "gltf", "glb", "ron", "xml", "tmx", "tsx", "tmj", "tsj", "json", "ldtk", "obj", "map", "png",
    "bmp", "gif",
];

#[derive(Default)]
pub struct FileDialogs {
    pub request: Option<Request>,
    pub(super) chooser: platform::Chooser,
    /// What the dialog is about. If the game shows another meanwhile, the answer would be for the wrong one.
    about: Option<(Entity, DocumentId)>,
    folder: Option<PathBuf>,
    /// A picture whose role is being asked for.
    picture: Option<Input<Picture>>,
    import: Option<KitImport>,
}

/// What a dialog asks for.
pub(super) struct Question {
    pub purpose: Purpose,
    /// The first is the usual one.
    pub extensions: &'static [&'static str],
    /// Where to begin, and the name to offer.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "a download has no folder"))]
    pub folder: Option<PathBuf>,
    pub stem: String,
}

impl Purpose {
    pub(super) fn is_to_read(self) -> bool {
        matches!(self, Self::Open | Self::Import | Self::AddTile | Self::AddProp)
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Import => "Choose a folder of glTF models",
            Self::Export => "Export the result",
            Self::SaveTileset => "Save the tileset",
            Self::SaveAs => "Save the recipe",
            Self::Open | Self::AddTile | Self::AddProp => "Choose a file",
        }
    }

    fn extensions(self, draft: &Draft) -> &'static [&'static str] {
        match self {
            Self::Open => &OPENED,
            Self::SaveAs | Self::SaveTileset | Self::Import => &["ron"],
            Self::AddTile => &["gltf", "glb", "png", "jpg", "bmp", "gif"],
            Self::AddProp => &["gltf", "glb"],
            Self::Export => draft.recipe().subject.formats(),
        }
    }
}

impl FileDialogs {
    pub fn is_asking(&self) -> bool {
        self.chooser.is_asking() || self.picture.is_some() || self.import.is_some()
    }

    pub fn import_progress(&self) -> Option<(Activity, f32)> {
        self.import.as_ref()?.progress()
    }
}

pub fn show(ui: &mut Ui, context: &mut PanelContext) {
    match (context.state.files.request.take(), context.draft.file().map(Path::to_owned)) {
        (None, _) => {}
        (Some(Request::Correct(corrections)), _) => {
            context.state.files.import = KitImport::correct(context.draft, corrections);
        }
        (Some(Request::Go(direction)), _) => context.draft.go(direction),
        (Some(Request::Ask(purpose)), _) => ask(context, purpose),
        (Some(Request::Save), None) => ask(context, Purpose::SaveAs),
        (Some(Request::Save), Some(file)) => act(context, Purpose::SaveAs, &file),
    }
    let (files, shown) =
        (&mut context.state.files, (context.entity, context.draft.history.document()));
    if files.about.take_if(|about| *about != shown).is_some() {
        files.chooser.cancel();
    }
    // Dropped files wait their turn, while a picture's role is asked for or a kit is imported.
    match files.chooser.show(ui, files.picture.is_none() && files.import.is_none()) {
        Ok(Some((purpose, file))) => act(context, purpose, &file),
        Ok(None) => {}
        Err(error) => refuse(context.draft, error),
    }
    context.state.files.import =
        context.state.files.import.take().and_then(|import| {
            import.show(ui, context.draft, &mut context.state.editor.kit.models)
        });
    if let Some(picture) = context.state.files.picture.take() {
        let modal = egui::Modal::new("wavewright role".into())
            .frame(egui::Frame::popup(ui.style()).inner_margin(14));
        let shown = modal.show(ui.ctx(), |ui| {
            apply_style(ui);
            opening::ask_role(ui, &picture, context.draft)
        });
        match (shown.should_close(), shown.inner) {
            (_, Err(error)) => context.draft.notice = Some(Err(error)),
            (false, Ok(false)) => context.state.files.picture = Some(picture),
            (_, Ok(_)) => {}
        }
    }
}

fn ask(context: &mut PanelContext, purpose: Purpose) {
    let (draft, files) = (&*context.draft, &mut context.state.files);
    let home = match &draft.recipe().subject {
        Subject::Tiles(own)
            if matches!(purpose, Purpose::SaveTileset | Purpose::AddTile | Purpose::AddProp) =>
        {
            own.tileset.home().or(Some(Path::new("tileset")))
        }
        _ => None,
    };
    let like = home.or(draft.file());
    files.about = Some((context.entity, draft.history.document()));
    files.chooser.ask(Question {
        purpose,
        extensions: purpose.extensions(draft),
        folder: like.and_then(Path::parent).or(files.folder.as_deref()).map(Path::to_owned),
        stem: like
            .and_then(Path::file_stem)
            .map_or("untitled".into(), |stem| stem.to_string_lossy().into()),
    });
}

fn act(context: &mut PanelContext, purpose: Purpose, file: &Path) {
    (context.state.files.folder, context.draft.notice) = (file.parent().map(Path::to_owned), None);
    let notice = match purpose {
        Purpose::Open | Purpose::Import if KitImport::takes(file) => {
            context.state.files.import = Some(KitImport::start(file));
            Ok(None)
        }
        Purpose::Open | Purpose::Import => opening::open(context.draft, file).map(|picture| {
            context.state.files.picture = picture;
            None
        }),
        Purpose::AddTile | Purpose::AddProp => {
            add_to_tileset(context, purpose, file).map(|()| None)
        }
        Purpose::SaveAs => platform::save_recipe(context.draft, file).map(Some),
        Purpose::SaveTileset => platform::save_tileset(context.draft, file).map(Some),
        Purpose::Export => outcome(context)
            .and_then(|outcome| platform::export(context.draft.recipe(), &outcome, file))
            .map(Some),
    };
    match notice {
        Err(error) => refuse(context.draft, error),
        Ok(Some(news)) => context.draft.notice = Some(Ok(news)),
        // The draft may have had something to say itself, if it could not be kept.
        Ok(None) => {}
    }
}

fn refuse(draft: &mut Draft, error: InputError) {
    info!("{error}");
    draft.notice = Some(Err(error));
}

fn add_to_tileset(
    context: &mut PanelContext,
    purpose: Purpose,
    file: &Path,
) -> Result<(), InputError> {
    let mut recipe = context.draft.recipe().clone();
    let Subject::Tiles(own) = &mut recipe.subject else { return Ok(()) };
    if purpose == Purpose::AddTile {
        crate::panels::tiles::editor::add_tile(own, &mut context.state.editor, file)?
    } else {
        crate::panels::tiles::props::add(own, &context.state.editor, file)?
    }
    context.draft.edit(recipe);
    context.draft.end_edit();
    Ok(())
}

fn outcome(context: &PanelContext) -> Result<Outcome, InputError> {
    let outcome = match context.draft.recipe().subject {
        _ if context.draft.fault().is_some() => None,
        Subject::Overlap(_) => {
            context.get::<GeneratedPicture>().map(|own| Outcome::Picture(own.picture().clone()))
        }
        Subject::Paths(_) => context
            .get::<GeneratedPaths>()
            .map(|own| Outcome::Paths(Box::new(own.drawing().clone()), own.routes().to_vec())),
        Subject::Tiles(_) => {
            context.get::<GeneratedTiles>().map(|own| Outcome::Tiles(own.map().clone()))
        }
        _ => context.state.tree_preview.tree.clone().map(Outcome::Tree),
    };
    outcome.ok_or_else(|| InputError::new("there is no result to export yet"))
}
