#!/usr/bin/env python3
"""Draws assets/maps/ledges.png, and writes its tileset and example map. It needs Pillow."""

import random
from pathlib import Path

from PIL import Image, ImageDraw

FOLDER = Path(__file__).resolve().parent.parent / "assets" / "maps"
SIDE, COLUMNS, ROWS = 16, 16, 2
SKY, EARTH, DARK, LIGHT = (164, 214, 240), (150, 102, 76), (98, 64, 60), (176, 128, 90)
GRASS, BLADE, WOOD = (96, 176, 88), (150, 212, 104), (208, 156, 96)

# Ground, one-way platforms, ladders, spikes, flowers, bushes and the two halves of a cloud.
LEVEL = """
................................................................................
...()...........................()..........................()..................
................()..............................................................
..........................................----..................---.......()....
.......................f........................................................
.................H##########.........---..........f.b...........................
.................H##########....................#######.....---.................
........---......H##########....................#######.........................
.................H##########.b...........f......#######.........................
...............f.H###############...##...####...#######....H####.......#..b.f...
..f.b.......#####################...##...####...#######....H####.f....##########
########^^^######################^^^##^^^####...#######....H########^^##########
#############################################...#######.f..H####################
#############################################^^^################################
################################################################################
################################################################################
""".split()
# The first 16 tiles are ground, with a bit for air above, right, below and left.
NAMES = ["sky", "pebbles", "platform left", "platform", "platform right", "ladder", "spikes", "flower", "bush", "cloud left", "cloud right"]
TILE = {name: 16 + place for place, name in enumerate(NAMES)}


def ground(pen, bits):
    pen.rectangle([0, 0, 15, 15], fill=EARTH)
    pen.point([(3, 9), (4, 9), (11, 13), (12, 6)], fill=LIGHT)
    for bit, edge in (2, [15, 0, 15, 15]), (4, [0, 15, 15, 15]), (8, [0, 0, 0, 15]):
        if bits & bit:
            pen.rectangle(edge, fill=DARK)
    if bits & 1:
        pen.rectangle([0, 0, 15, 4], fill=GRASS)
        pen.rectangle([0, 0, 15, 1], fill=BLADE)
        for x in range(0, 16, 4):
            pen.line([(x, 5), (x + 1, 5)], fill=GRASS)
            pen.line([(x + 2, 5), (x + 3, 5)], fill=DARK)
            pen.line([(x, 6), (x + 1, 6)], fill=DARK)


def thing(pen, name):
    if name == "pebbles":
        ground(pen, 0)
        pen.ellipse([3, 3, 8, 6], fill=LIGHT, outline=DARK)
        pen.ellipse([9, 9, 12, 11], fill=DARK)
    elif name.startswith("platform"):
        pen.rectangle([-1 + name.endswith("left"), 0, 16 - name.endswith("right"), 4], fill=WOOD, outline=DARK)
        pen.point([(4, 2), (11, 2)], fill=EARTH)
    elif name == "ladder":
        for y in range(1, 16, 4):
            pen.rectangle([3, y, 12, y + 1], fill=WOOD)
        for x in 2, 12:
            pen.rectangle([x, 0, x + 1, 15], fill=DARK)
    elif name == "spikes":
        for x in 0, 8:
            pen.polygon([(x, 15), (x + 3, 5), (x + 4, 5), (x + 7, 15)], fill=(236, 238, 248), outline=(96, 100, 132))
    elif name == "flower":
        for x, y, colour in (4, 9, (250, 130, 150)), (11, 11, (255, 246, 220)):
            pen.line([(x, y), (x, 15)], fill=(60, 130, 76))
            pen.ellipse([x - 2, y - 2, x + 2, y + 2], fill=colour)
            pen.point((x, y), fill=(250, 196, 70))
    elif name == "bush":
        pen.ellipse([0, 9, 9, 20], fill=(60, 140, 84))
        pen.ellipse([5, 6, 15, 21], fill=(76, 158, 90))
        pen.point([(9, 9), (12, 12), (3, 12)], fill=BLADE)
    elif name.startswith("cloud"):
        left = -16 if name.endswith("right") else 0
        for box in (1, 7, 13, 14), (7, 2, 21, 14), (16, 6, 30, 14):
            pen.ellipse([box[0] + left, box[1], box[2] + left, box[3]], fill=(246, 250, 255))


def tile_at(x, y, rng):
    def at(dx, dy):
        return LEVEL[min(max(y + dy, 0), len(LEVEL) - 1)][min(max(x + dx, 0), len(LEVEL[0]) - 1)]

    if at(0, 0) == "#":
        bits = sum(1 << bit for bit, step in enumerate([(0, -1), (1, 0), (0, 1), (-1, 0)]) if at(*step) != "#")
        return TILE["pebbles"] if bits == 0 and rng.random() < 0.1 else bits
    if at(0, 0) == "-":
        return TILE["platform left" if at(-1, 0) != "-" else "platform right" if at(1, 0) != "-" else "platform"]
    return TILE[{".": "sky", "H": "ladder", "^": "spikes", "f": "flower", "b": "bush", "(": "cloud left", ")": "cloud right"}[at(0, 0)]]


sheet, described = Image.new("RGBA", (SIDE * COLUMNS, SIDE * ROWS)), ""
for tile in range(16 + len(NAMES)):
    picture, name = Image.new("RGBA", (SIDE, SIDE), SKY), "ground" if tile < 16 else NAMES[tile - 16]
    (ground if tile < 16 else thing)(ImageDraw.Draw(picture), tile if tile < 16 else name)
    sheet.paste(picture, (tile % COLUMNS * SIDE, tile // COLUMNS * SIDE))
    kind = {"pebbles": "ground", "spikes": "hazard"}.get(name, name.split()[0])
    described += f' <tile id="{tile}" type="{kind}"><properties><property name="walkable" type="bool" value="{str(kind != "ground").lower()}"/></properties></tile>\n'
sheet.save(FOLDER / "ledges.png", optimize=True)

head, rng = '<?xml version="1.0" encoding="UTF-8"?>\n', random.Random(1)
(FOLDER / "ledges.tsx").write_text(
    f'{head}<tileset version="1.8" name="ledges" tilewidth="{SIDE}" tileheight="{SIDE}" tilecount="{COLUMNS * ROWS}" columns="{COLUMNS}">\n'
    f' <image source="ledges.png" width="{sheet.width}" height="{sheet.height}"/>\n{described}</tileset>\n'
)
size = f'width="{len(LEVEL[0])}" height="{len(LEVEL)}"'
cells = ",\n".join(",".join(str(tile_at(x, y, rng) + 1) for x in range(len(LEVEL[0]))) for y in range(len(LEVEL)))
(FOLDER / "ledges.tmx").write_text(
    f'{head}<map version="1.8" orientation="orthogonal" renderorder="right-down" {size} tilewidth="{SIDE}" tileheight="{SIDE}" infinite="0" nextlayerid="2" nextobjectid="1">\n'
    f' <tileset firstgid="1" source="ledges.tsx"/>\n <layer id="1" name="Level" {size}>\n  <data encoding="csv">\n{cells}\n</data>\n </layer>\n</map>\n'
)
