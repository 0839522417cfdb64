#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

// Each folder imports only those before it. The blank lines keep rustfmt from sorting them.
mod base;

#[cfg(target_arch = "wasm32")]
pub mod browser;

// It needs no browser, so its tests run with the others.
#[cfg(all(test, not(target_arch = "wasm32")))]
#[path = "browser/dropped.rs"]
mod dropped;

mod assets;

mod generation;

mod scene;

mod endless;

#[cfg(feature = "agents")]
mod navmesh;

#[cfg(feature = "agents")]
mod agents;

mod behaviour;

mod recipes;

mod plugin;

#[cfg(feature = "egui")]
mod panels;

#[cfg(feature = "egui")]
pub use bevy_egui;
pub use wavewright;
#[cfg(feature = "agents")]
pub use wavewright_nav;

pub use assets::{
    BlockSetAsset, GreyMapAsset, LevelAsset, RecipeAsset, SampleAsset, SketchAsset, TilesetAsset,
};
pub use base::{TileSpace, cell_to_local};
pub use behaviour::{
    Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, BlockEnded, FactValue, Thinking,
};
pub use endless::{ChunkLoaded, ChunkLoader, ChunkUnloading, LoadedChunks, TileChunk};
pub use generation::tiles::{
    EndlessEdited, EndlessGenerated, EndlessGenerator, EndlessTiles, GeneratedTiles, GrownGrid,
    Recollapse, SetTile, TileDescription, TileGenerator, TileWave, TilesChanged, TilesGenerated,
};
pub use generation::{
    Budget, ConstraintApp, GeneratedPaths, GeneratedPicture, GenerationFailed, OverlapGenerator,
    PathGenerator, PathsGenerated, Phase, PictureGenerated, PixelWave, PixelsChanged, Playback,
    Progress,
};
#[cfg(feature = "agents")]
pub use scene::ground::{NavCost, NavMeshRole, NavShape};
#[cfg(feature = "render")]
pub use scene::level::LevelWalls;
#[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
pub use scene::level::{LevelBuilt, LevelFailed, LevelScene};

#[cfg(feature = "agents")]
pub use agents::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentMovement, AgentPath,
    AgentStatus, AgentUnreachable, CellAgent,
};
pub use base::WavewrightSystems;
pub use base::WorldRoute;
#[cfg(feature = "agents")]
pub use navmesh::{
    AgentEnteredLink, AgentLeftLink, NavLink, NavLinkKind, NavMeshBaked, NavMeshFailed,
    NavMeshSettings, Navigation,
};
#[cfg(all(feature = "render", feature = "agents"))]
pub use navmesh::{ColliderView, NavMeshView};
#[cfg(feature = "egui")]
pub use panels::Panels;
#[cfg(feature = "egui")]
pub use panels::document::Draft;
#[cfg(feature = "egui")]
pub use panels::shell::{PanelsPlugin, PanelsSystems};
pub use plugin::WavewrightPlugin;
pub use recipes::FromRecipe;
#[cfg(feature = "render")]
pub use scene::tiles::SortedSprite;
pub use scene::tiles::{
    MapObject, Tile, TileEntities, TileProp, TileScene, TilesBuilt, UndecidedCell,
    despawn_gradually,
};
#[cfg(feature = "agents")]
pub use scene::tiles::{SolidOutline, SolidOutlines, TileCosts};
#[cfg(feature = "render")]
pub use scene::views::{PatternMesh, RouteLines, WavePlane, WaveSprite, WaveTexture};

/// The plugin's own items, and the core's options that they take.
pub mod prelude {
    pub use wavewright::overlap::OverlapOptions;
    pub use wavewright::paths::{PathOptions, RouteOptions};
    pub use wavewright::{Choice, Coord, Heuristic, Rgba, Settings, Size};
    #[cfg(feature = "agents")]
    pub use wavewright_nav::{AgentSize, NoPath};

    #[cfg(feature = "egui")]
    pub use crate::panels::shell::PanelsPlugin;
    pub use crate::{
        Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, BlockEnded, BlockSetAsset,
        Budget, ChunkLoaded, ChunkLoader, ChunkUnloading, ConstraintApp, EndlessEdited,
        EndlessGenerated, EndlessGenerator, EndlessTiles, FromRecipe, GeneratedPaths,
        GeneratedPicture, GeneratedTiles, GenerationFailed, GreyMapAsset, GrownGrid, LevelAsset,
        OverlapGenerator, PathGenerator, PathsGenerated, Phase, PictureGenerated, PixelWave,
        PixelsChanged, Playback, Progress, RecipeAsset, Recollapse, SampleAsset, SketchAsset,
        Thinking, TileGenerator, TileScene, TileSpace, TileWave, TilesBuilt, TilesChanged,
        TilesGenerated, TilesetAsset, UndecidedCell, WavewrightPlugin, WavewrightSystems,
        WorldRoute, cell_to_local,
    };
    #[cfg(feature = "agents")]
    pub use crate::{
        Agent, AgentArrived, AgentEnteredLink, AgentGoal, AgentLapped, AgentLeftLink, AgentMotion,
        AgentMovement, AgentPath, AgentStatus, AgentUnreachable, CellAgent, NavCost, NavLink,
        NavLinkKind, NavMeshBaked, NavMeshFailed, NavMeshRole, NavMeshSettings, NavShape,
        Navigation, SolidOutlines, TileCosts,
    };
    #[cfg(all(feature = "render", feature = "agents"))]
    pub use crate::{ColliderView, NavMeshView};
    #[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
    pub use crate::{LevelBuilt, LevelFailed, LevelScene};
    #[cfg(feature = "render")]
    pub use crate::{
        LevelWalls, PatternMesh, RouteLines, SortedSprite, WavePlane, WaveSprite, WaveTexture,
    };
}

/// Tiles, cells and constraints. Games often have such names of their own, so these are not in the prelude.
pub mod tiles {
    pub use wavewright::recipe::SurfaceRecipe;
    pub use wavewright::tiles::constraints::*;
    pub use wavewright::tiles::kits::*;
    pub use wavewright::tiles::spec::{
        Look, Part, PropSpec, Shape, SheetSpec, TileSpec, TilesetSpec,
    };
    pub use wavewright::tiles::{
        Cell, Learning, ObjectShape, Pick, Placed, Region, SavedLevel, Side, Surface, TileMap,
        Tileset, Tiling, WorldCell,
    };

    pub use crate::{
        LoadedChunks, MapObject, SetTile, Tile, TileChunk, TileEntities, TileProp,
        despawn_gradually,
    };
}

/// Levels with a purpose: the plans, and their rooms, doors and markers in a game.
///
/// ```
/// # use bevy::prelude::*;
/// use bevy_wavewright::{plans::*, prelude::*};
///
/// fn spawn_dungeon(mut commands: Commands, assets: Res<AssetServer>) {
///     let level = TileGenerator::new(assets.load("tilesets/cave.ron"), Size::new(48, 36));
///     commands.spawn((level.with_plan(Dungeon::default().with_locks(2)), TileScene::default()));
/// }
/// ```
pub mod plans {
    pub use wavewright::tiles::plans::*;

    pub use crate::scene::plan::{
        Closed, DoorReached, MarkerReached, PlanDoor, PlanMarker, PlanRoom, RecollapseRoom,
        RoomEntered, RoomLeft, Rooms, Undecided, Visitor,
    };
    pub use crate::scene::tiles::DoorLeaf;
}

/// Building by corners, as in a game where a click adds a block. [`CornerGenerator`](corners::CornerGenerator) has an example.
pub mod corners {
    pub use wavewright::tiles::Surface;
    pub use wavewright::tiles::corners::*;

    pub use crate::generation::corners::{CornerGenerator, CornerSet, Corners, SetCorner};
    pub use crate::scene::tiles::{CornerMesh, CornerScene};
}
