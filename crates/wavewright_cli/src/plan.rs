//! The flags that choose a plan.

use std::path::PathBuf;

use clap::Args;
use wavewright::recipe::Input;
use wavewright::tiles::Pick;
use wavewright::tiles::plans::{Dungeon, Jump, Overworld, PlanSpec, Role, SideView, Sketch, Span};
use wavewright::{InputError, Picture};

#[derive(Args)]
#[command(next_help_heading = "Plans")]
#[command(group(clap::ArgGroup::new("kind").args(["dungeon", "overworld", "side_view", "sketch"])))]
pub struct PlanFlags {
    /// Rooms and corridors from a start to a far goal, with locks and keys
    #[arg(long)]
    dungeon: bool,
    /// How many rooms each floor has [default: 8..12 at 64x48]
    #[arg(long, value_name = "N[..M]", requires = "dungeon")]
    rooms: Option<Span>,
    /// How many locked doors lie on the way [default: 2]
    #[arg(long, value_name = "N", requires = "dungeon")]
    locks: Option<u32>,
    /// How many more corridors there are than are needed [default: one for every 10 rooms]
    #[arg(long, value_name = "N", requires = "dungeon")]
    loops: Option<u32>,
    /// How many one-way doors lead back [default: one for every 10 rooms]
    #[arg(long, value_name = "N", requires = "dungeon")]
    shortcuts: Option<u32>,
    /// Keep these tiles to the rooms of a tag, such as goal, treasure or one of your own
    #[arg(long, value_name = "TAG=TILE,…", requires = "dungeon", value_parser = parse_list::<String>)]
    theme: Vec<(String, Vec<Pick>)>,
    /// Places that roads join, with houses, lakes and rivers
    #[arg(long)]
    overworld: bool,
    /// How many places [default: 4 to 6 at 48x36]
    #[arg(long, value_name = "N", requires = "overworld")]
    places: Option<u32>,
    /// How many rivers [default: 1]
    #[arg(long, value_name = "N", requires = "overworld")]
    rivers: Option<u32>,
    /// How many lakes [default: 1 or 2]
    #[arg(long, value_name = "N", requires = "overworld")]
    lakes: Option<u32>,
    /// A level for a platform game, with a route from left to right
    #[arg(long)]
    side_view: bool,
    /// The highest ledge and the widest gap, in cells [default: 3x4]
    #[arg(long, value_name = "UPxACROSS", requires = "side_view")]
    jump: Option<Jump>,
    /// Fill in a rough picture: white floor, black wall, green land, brown road, blue water, red houses
    #[arg(long, value_name = "PICTURE")]
    pub sketch: Option<PathBuf>,
    /// Say what tiles are for: floor, wall, door, road, river, water, house, platform, ladder, hazard or stairs
    #[arg(long, value_name = "ROLE=TILE,…", value_parser = parse_list::<Role>)]
    pub role: Vec<(Role, Vec<Pick>)>,
}

fn parse_list<T: std::str::FromStr<Err: ToString>>(text: &str) -> Result<(T, Vec<Pick>), String> {
    let (name, tiles) =
        text.split_once('=').ok_or("expected a name and tiles, as in floor=@48-53")?;
    let name = name.parse().map_err(|error: T::Err| error.to_string())?;
    Ok((name, tiles.split(',').map(|tile| tile.trim().into()).collect()))
}

impl PlanFlags {
    pub fn plan(&self) -> Result<Option<PlanSpec>, InputError> {
        Ok(Some(if self.dungeon {
            let mut dungeon = Dungeon::default();
            (dungeon.rooms, dungeon.locks) = (self.rooms, self.locks);
            (dungeon.loops, dungeon.shortcuts) = (self.loops, self.shortcuts);
            let themes = self.theme.iter().cloned();
            themes.fold(dungeon, |own, (tag, tiles)| own.with_theme(tag, tiles)).into()
        } else if self.overworld {
            let mut overworld = Overworld::default();
            (overworld.places, overworld.rivers, overworld.lakes) =
                (self.places, self.rivers, self.lakes);
            overworld.into()
        } else if self.side_view {
            SideView::default().with_jump(self.jump.unwrap_or_default()).into()
        } else if let Some(file) = &self.sketch {
            Sketch::from_picture(&*Input::<Picture>::load(file)?).into()
        } else {
            return Ok(None);
        }))
    }
}
