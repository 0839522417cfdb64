#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

// In the order that data flows, in which each module uses only those before it. The blank lines
// keep rustfmt from sorting them.
mod schedule;

mod background_task;
mod coordinates;
mod world_route;

#[cfg(feature = "navigation")]
mod ground;
#[cfg(any(feature = "render", feature = "rapier"))]
mod patches;
#[cfg(any(feature = "render", feature = "rapier"))]
mod view_children;

#[cfg(feature = "render")]
mod meshes;

mod assets;

mod generation;

#[cfg(any(feature = "render", feature = "rapier"))]
mod level;
mod tile_scene;
#[cfg(feature = "render")]
mod views;

#[cfg(feature = "navigation")]
mod navigation;

mod behaviour;

mod recipes;

mod plugin;

#[cfg(feature = "egui")]
mod panels;

#[cfg(feature = "egui")]
pub use bevy_egui;
pub use wavewright;
#[cfg(feature = "navigation")]
pub use wavewright_nav;

pub use assets::{
    BlockSetAsset, GreyMapAsset, LevelAsset, RecipeAsset, SampleAsset, SketchAsset, TilesetAsset,
};
pub use behaviour::{
    Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, BlockEnded, FactValue, Thinking,
};
pub use coordinates::cell_to_local;
pub use generation::{
    Budget, GeneratedPaths, GeneratedPicture, GeneratedTiles, GenerationFailed, GrownGrid,
    OverlapGenerator, PathGenerator, PathsGenerated, Phase, PictureGenerated, PixelWave,
    PixelsChanged, Playback, Progress, Recollapse, TileDescription, TileGenerator, TileWave,
    TilesChanged, TilesGenerated,
};
#[cfg(feature = "navigation")]
pub use ground::NavMeshRole;
#[cfg(feature = "render")]
pub use level::LevelWalls;
#[cfg(any(feature = "render", feature = "rapier"))]
pub use level::{LevelBuilt, LevelFailed, LevelScene};

#[cfg(feature = "navigation")]
pub use navigation::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentMovement, AgentPath,
    AgentStatus, AgentUnreachable, NavMeshBaked, NavMeshFailed, NavMeshSettings, Navigation,
};
#[cfg(all(feature = "render", feature = "navigation"))]
pub use navigation::{ColliderView, NavMeshView};
#[cfg(feature = "egui")]
pub use panels::{Draft, Panels, PanelsPlugin, PanelsSystems};
pub use plugin::WavewrightPlugin;
pub use recipes::FromRecipe;
pub use schedule::WavewrightSystems;
pub use tile_scene::{Tile, TileScene, TileSpace, TilesBuilt, UndecidedCell};
#[cfg(feature = "render")]
pub use views::{PatternMesh, RouteLines, WavePlane, WaveSprite, WaveTexture};
pub use world_route::WorldRoute;

/// The plugin's own items, and the core's options that they take.
pub mod prelude {
    pub use wavewright::overlap::OverlapOptions;
    pub use wavewright::paths::{PathOptions, RouteOptions};
    pub use wavewright::{Choice, Coord, Heuristic, Rgba, Settings, Size};
    #[cfg(feature = "navigation")]
    pub use wavewright_nav::{AgentSize, NoPath};

    #[cfg(feature = "egui")]
    pub use crate::PanelsPlugin;
    pub use crate::{
        Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, BlockEnded, BlockSetAsset,
        Budget, FromRecipe, GeneratedPaths, GeneratedPicture, GeneratedTiles, GenerationFailed,
        GreyMapAsset, GrownGrid, LevelAsset, OverlapGenerator, PathGenerator, PathsGenerated,
        Phase, PictureGenerated, PixelWave, PixelsChanged, Playback, Progress, RecipeAsset,
        Recollapse, SampleAsset, SketchAsset, Thinking, TileGenerator, TileScene, TileSpace,
        TileWave, TilesBuilt, TilesChanged, TilesGenerated, TilesetAsset, UndecidedCell,
        WavewrightPlugin, WavewrightSystems, WorldRoute, cell_to_local,
    };
    #[cfg(feature = "navigation")]
    pub use crate::{
        Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentMovement, AgentPath,
        AgentStatus, AgentUnreachable, NavMeshBaked, NavMeshFailed, NavMeshRole, NavMeshSettings,
        Navigation,
    };
    #[cfg(all(feature = "render", feature = "navigation"))]
    pub use crate::{ColliderView, NavMeshView};
    #[cfg(any(feature = "render", feature = "rapier"))]
    pub use crate::{LevelBuilt, LevelFailed, LevelScene};
    #[cfg(feature = "render")]
    pub use crate::{LevelWalls, PatternMesh, RouteLines, WavePlane, WaveSprite, WaveTexture};
}

/// Tiles, cells and constraints. Games often have such names of their own, so these are not in the prelude.
pub mod tiles {
    pub use wavewright::tiles::constraints::*;
    pub use wavewright::tiles::spec::{Part, Shape, TileSpec, TilesetSpec};
    pub use wavewright::tiles::{Cell, Pick, Placed, Region, Side, TileMap, Tileset, Tiling};

    pub use crate::Tile;
}
