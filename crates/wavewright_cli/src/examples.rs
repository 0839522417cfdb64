//! What `--help` ends with.

const EXAMPLES: &[&str] = &[
    "overlap sample.png -o big.png --size 96x96 --periodic",
    "overlap flowers.png -o field.png --symmetry 2 --ground --seed 7",
    "overlap scan.png -o big.png --merge-colours 8 --shrink 4 --pins coast.png",
    "paths sketch.png level.map -o routes.json -o routes.svg --seed 7",
    "paths sketch.png level.png -o patrols.svg --encircle --smooth 3",
    "tiles tileset.xml -o level.png -o level.json --size 40x30",
    "tiles land.ron -o land.png --count water=10%..30% --spacing tower=5",
    "tiles cave.ron -o cave.glb --shape pebble.png --connect 2,2 --connect 21,21",
    "tiles example.tmx -o level.tmx --size 64x64",
    "tiles example.tmx -o dungeon.tmx --dungeon --role floor=@48-53 --rooms 8..12 --locks 2",
    "tiles village.tmx -o land.png --overworld --places 5 --show-plan",
    "tiles platforms.tmx -o level.tmx --side-view --jump 3x4",
    "survey cave.ron --dungeon --seeds 1..200 -o report.json -o sheet.png",
    "survey recipe.ron --require solved=100% --require walk=60..",
    "import models -o kit.ron",
    "export town.ron -o models",
    "grid shape.png -o grid.svg --cells 900",
    "behaviours blocks.ron -o trees.svg --count 6",
    "behaviours blocks.ron -o archers.json --kind archer --off Retreat",
    "run recipe.ron -o level.glb",
    "run samples.xml -o pictures",
    "check town.ron",
    "check sketch.png",
];

/// Those of one command, or all.
pub fn examples(command: Option<&str>) -> String {
    let lines: String = EXAMPLES
        .iter()
        .filter(|example| command.is_none_or(|command| example.starts_with(command)))
        .map(|example| format!("  wavewright {example}\n"))
        .collect();
    format!(
        "Examples:\n{lines}\nExit codes: 0 done, 1 no solution exists or none was found, 2 bad \
         input."
    )
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    #[test]
    fn every_example_parses() {
        for example in super::EXAMPLES {
            let words = ["wavewright"].into_iter().chain(example.split(' '));
            assert!(crate::Arguments::try_parse_from(words).is_ok(), "{example}");
        }
    }
}
