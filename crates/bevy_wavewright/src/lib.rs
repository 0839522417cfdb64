#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

// In the order that data flows, in which each module uses only those before it. The blank lines
// keep rustfmt from sorting them.
mod schedule;

mod background_task;
mod coordinates;
mod world_route;

#[cfg(feature = "agents")]
mod ground;
#[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
mod patches;
mod view_children;

#[cfg(feature = "render")]
mod meshes;

mod assets;

mod generation;

#[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
mod level;
mod tile_scene;

mod endless;
#[cfg(feature = "render")]
mod views;

#[cfg(feature = "agents")]
mod navigation;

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
pub use behaviour::{
    Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, BlockEnded, FactValue, Thinking,
};
pub use coordinates::{TileSpace, cell_to_local};
pub use endless::{ChunkLoaded, ChunkLoader, ChunkUnloading, LoadedChunks, TileChunk};
pub use generation::{
    Budget, EndlessEdited, EndlessGenerated, EndlessGenerator, EndlessTiles, GeneratedPaths,
    GeneratedPicture, GeneratedTiles, GenerationFailed, GrownGrid, OverlapGenerator, PathGenerator,
    PathsGenerated, Phase, PictureGenerated, PixelWave, PixelsChanged, Playback, Progress,
    Recollapse, SetTile, TileDescription, TileGenerator, TileWave, TilesChanged, TilesGenerated,
};
#[cfg(feature = "agents")]
pub use ground::{NavCost, NavMeshRole, NavShape};
#[cfg(feature = "render")]
pub use level::LevelWalls;
#[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
pub use level::{LevelBuilt, LevelFailed, LevelScene};

#[cfg(feature = "agents")]
pub use navigation::{
    Agent, AgentArrived, AgentEnteredLink, AgentGoal, AgentLapped, AgentLeftLink, AgentMotion,
    AgentMovement, AgentPath, AgentStatus, AgentUnreachable, NavLink, NavLinkKind, NavMeshBaked,
    NavMeshFailed, NavMeshSettings, Navigation,
};
#[cfg(all(feature = "render", feature = "agents"))]
pub use navigation::{ColliderView, NavMeshView};
#[cfg(feature = "egui")]
pub use panels::{Draft, Panels, PanelsPlugin, PanelsSystems};
pub use plugin::WavewrightPlugin;
pub use recipes::FromRecipe;
pub use schedule::WavewrightSystems;
#[cfg(feature = "agents")]
pub use tile_scene::{SolidOutline, SolidOutlines, TileCosts};
pub use tile_scene::{
    Tile, TileEntities, TileProp, TileScene, TilesBuilt, UndecidedCell, despawn_gradually,
};
#[cfg(feature = "render")]
pub use views::{PatternMesh, RouteLines, WavePlane, WaveSprite, WaveTexture};
pub use world_route::WorldRoute;

/// The plugin's own items, and the core's options that they take.
pub mod prelude {
    pub use wavewright::overlap::OverlapOptions;
    pub use wavewright::paths::{PathOptions, RouteOptions};
    pub use wavewright::{Choice, Coord, Heuristic, Rgba, Settings, Size};
    #[cfg(feature = "agents")]
    pub use wavewright_nav::{AgentSize, NoPath};

    #[cfg(feature = "egui")]
    pub use crate::PanelsPlugin;
    pub use crate::{
        Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, BlockEnded, BlockSetAsset,
        Budget, ChunkLoaded, ChunkLoader, ChunkUnloading, EndlessEdited, EndlessGenerated,
        EndlessGenerator, EndlessTiles, FromRecipe, GeneratedPaths, GeneratedPicture,
        GeneratedTiles, GenerationFailed, GreyMapAsset, GrownGrid, LevelAsset, OverlapGenerator,
        PathGenerator, PathsGenerated, Phase, PictureGenerated, PixelWave, PixelsChanged, Playback,
        Progress, RecipeAsset, Recollapse, SampleAsset, SketchAsset, Thinking, TileGenerator,
        TileScene, TileSpace, TileWave, TilesBuilt, TilesChanged, TilesGenerated, TilesetAsset,
        UndecidedCell, WavewrightPlugin, WavewrightSystems, WorldRoute, cell_to_local,
    };
    #[cfg(feature = "agents")]
    pub use crate::{
        Agent, AgentArrived, AgentEnteredLink, AgentGoal, AgentLapped, AgentLeftLink, AgentMotion,
        AgentMovement, AgentPath, AgentStatus, AgentUnreachable, NavCost, NavLink, NavLinkKind,
        NavMeshBaked, NavMeshFailed, NavMeshRole, NavMeshSettings, NavShape, Navigation,
        SolidOutlines, TileCosts,
    };
    #[cfg(all(feature = "render", feature = "agents"))]
    pub use crate::{ColliderView, NavMeshView};
    #[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
    pub use crate::{LevelBuilt, LevelFailed, LevelScene};
    #[cfg(feature = "render")]
    pub use crate::{LevelWalls, PatternMesh, RouteLines, WavePlane, WaveSprite, WaveTexture};
}

/// Tiles, cells and constraints. Games often have such names of their own, so these are not in the prelude.
pub mod tiles {
    pub use wavewright::tiles::constraints::*;
    pub use wavewright::tiles::spec::{
        Look, Part, PropSpec, Shape, SheetSpec, TileSpec, TilesetSpec,
    };
    pub use wavewright::tiles::{
        Cell, Learning, Pick, Placed, Region, SavedLevel, Side, TileMap, Tileset, Tiling, WorldCell,
    };

    pub use crate::{
        LoadedChunks, SetTile, Tile, TileChunk, TileEntities, TileProp, despawn_gradually,
    };
}
