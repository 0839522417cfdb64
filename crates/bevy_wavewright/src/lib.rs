#![doc = include_str!("../README.md")]

mod assets;
mod behaviour;
mod errand;
mod generation;
mod level;
mod linked_assets;
#[cfg(feature = "navigation")]
mod navigation;
#[cfg(feature = "egui")]
mod panels;
#[cfg(any(feature = "render", feature = "rapier"))]
mod parts;
mod plugin;
mod recipes;
#[cfg(feature = "render")]
mod render;
mod tile_scene;
mod world_route;

#[cfg(feature = "egui")]
pub use bevy_egui;
pub use wavewright;
#[cfg(feature = "navigation")]
pub use wavewright_nav;

pub use assets::{BlockSetAsset, GreyMapAsset, LevelAsset, SampleAsset, SketchAsset};
pub use behaviour::{
    Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, FactValue, Thinking,
};
pub use generation::{
    Budget, GeneratedPaths, GeneratedPicture, GeneratedTiles, GenerationFailed, GrownGrid,
    OverlapGenerator, PathGenerator, PathsGenerated, Phase, PictureGenerated, PixelWave,
    PixelsChanged, Playback, Progress, Recollapse, TileGenerator, TileWave, TilesChanged,
    TilesGenerated,
};
pub use level::cell_to_local;
#[cfg(any(feature = "render", feature = "rapier"))]
pub use level::{LevelBuilt, LevelFailed, LevelScene};
pub use linked_assets::TilesetAsset;
#[cfg(all(feature = "render", feature = "navigation"))]
pub use navigation::ColliderView;
#[cfg(feature = "navigation")]
pub use navigation::{
    Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentStatus, AgentUnreachable,
    NavMeshBaked, NavMeshFailed, NavMeshRole, NavMeshSettings, Navigation,
};
#[cfg(feature = "egui")]
pub use panels::{Draft, Panels, PanelsPlugin, PanelsSystems};
pub use plugin::{WavewrightPlugin, WavewrightSystems};
pub use recipes::{FromRecipe, RecipeAsset};
#[cfg(all(feature = "render", feature = "navigation"))]
pub use render::NavMeshView;
#[cfg(feature = "render")]
pub use render::{LevelWalls, PatternMesh, RouteLines, WavePlane, WaveSprite, WaveTexture};
pub use tile_scene::{Tile, TileScene, TileSpace, TilesBuilt, UndecidedCell};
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
        Acting, Behaviour, BehaviourApp, BehaviourFailed, BlockBegun, BlockSetAsset, Budget,
        FromRecipe, GeneratedPaths, GeneratedPicture, GeneratedTiles, GenerationFailed,
        GreyMapAsset, GrownGrid, LevelAsset, OverlapGenerator, PathGenerator, PathsGenerated,
        Phase, PictureGenerated, PixelWave, PixelsChanged, Playback, Progress, RecipeAsset,
        Recollapse, SampleAsset, SketchAsset, Thinking, TileGenerator, TileScene, TileSpace,
        TileWave, TilesBuilt, TilesChanged, TilesGenerated, TilesetAsset, UndecidedCell,
        WavewrightPlugin, WavewrightSystems, WorldRoute, cell_to_local,
    };
    #[cfg(feature = "navigation")]
    pub use crate::{
        Agent, AgentArrived, AgentGoal, AgentLapped, AgentMotion, AgentStatus, AgentUnreachable,
        NavMeshBaked, NavMeshFailed, NavMeshRole, NavMeshSettings, Navigation,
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
