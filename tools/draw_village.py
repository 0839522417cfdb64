#!/usr/bin/env python3
"""Draws assets/maps/village.png, and writes its tileset and example map. It needs Pillow."""

import math
import random
from pathlib import Path

from PIL import Image, ImageDraw

FOLDER = Path(__file__).resolve().parent.parent / "assets" / "maps"
SIDE, COLUMNS, ROWS = 16, 16, 6
GRASS, BLADE, SHADE = (126, 190, 96), (146, 204, 108), (104, 166, 86)

# The terrain at each corner between cells: water, a lane, a field of wheat, or grass.
GROUND = """
.....................................
.~~~~~..............====.............
.~~~~~~~............====.....,,,,,...
.~~~~~~~~...........====.....,,,,,...
..~~~~~~~.....==========.....,,,,,...
...~~~~~......==========.............
....~~........==....====.............
..............==....===========......
..............==....===========......
.....===========.............==......
.....===========.............==..~~..
.....==.......==....,,,,.....==.~~~~.
.....==.......==....,,,,.....==.~~~~.
.....==.......==....,,,,.....==.~~~..
.....==.......==....,,,,.....==......
.....==.......==.............==......
.....==========================......
.....==========================......
.................==..................
..,,,,,,.........==.....~~~~.........
..,,,,,,.........==...~~~~~~~~.......
..,,,,,,.........==..~~~~~~~~~~......
........................~~~~~~.......
.....................................
""".split()
# The top left cell of each thing on the upper layer.
THINGS = {
    "house": [(10, 5), (25, 3), (8, 12), (25, 12), (16, 8)],
    "tree": [(10, 0), (12, 1), (16, 0), (0, 7), (2, 9), (0, 12), (2, 14), (33, 6), (32, 16), (34, 18), (32, 20), (9, 19),
             (11, 20), (13, 18), (25, 0), (24, 9), (34, 14)],
    "pine": [(14, 0), (18, 1), (0, 9), (1, 16), (35, 7), (32, 7), (14, 20), (35, 20), (11, 12), (7, 6), (27, 9), (3, 11)],
    "bush": [(9, 7), (13, 7), (20, 9), (12, 14), (28, 5), (31, 18), (19, 19), (0, 17), (17, 13), (34, 0)],
    "rock": [(3, 7), (17, 6), (20, 18), (35, 3), (11, 3), (16, 14)],
    "well": [(21, 2), (21, 5)],
    "lilies": [(3, 2), (6, 3), (25, 20), (28, 21), (33, 11)],
}

sheet = Image.new("RGBA", (SIDE * COLUMNS, SIDE * ROWS))
described = {}


def corner_of(tile):
    return tile % COLUMNS * SIDE, tile // COLUMNS * SIDE


def grass(seed, flower=None):
    rng, picture = random.Random(seed), Image.new("RGBA", (SIDE, SIDE), GRASS)
    for _ in range(4):
        x, y = rng.randrange(1, 14), rng.randrange(1, 14)
        for dx, dy in (0, 0), (1, 1):
            picture.putpixel((x + dx, y + dy), rng.choice([BLADE, (118, 182, 90)]))
    for x, y in [(4, 4), (11, 7), (6, 12)] if flower else []:
        for dx, dy in (1, 0), (-1, 0), (0, 1), (0, -1):
            picture.putpixel((x + dx, y + dy), flower)
        picture.putpixel((x, y), (250, 206, 80))
    return picture


def water(depth, x, y):
    bands = [(0.26, None), (0.33, SHADE), (0.46, (238, 220, 164)), (0.54, (222, 242, 244)), (0.78, (116, 196, 222))]
    ripple = (x - 3) % 16 < 3 and y == 4 or (x - 10) % 16 < 3 and y == 11
    return next((colour for limit, colour in bands if depth < limit), (110, 186, 220) if ripple else (82, 164, 210))


def lane(depth, x, y):
    bands = [(0.5, None), (0.58, SHADE), (0.68, (196, 164, 114))]
    return next((colour for limit, colour in bands if depth < limit), (206, 176, 128) if (x * 7 + y * 13) % 23 == 0 else (222, 194, 144))


def wheat(depth, x, y):
    ear = [(250, 222, 120), (236, 194, 84), (214, 166, 66), (170, 124, 62)][(y + x // 2 % 2 * 2) % 4 if x % 2 else (y + 1) % 4]
    return next((colour for limit, colour in [(0.3, None), (0.4, (150, 112, 70))] if depth < limit), ear)


def draw_terrains():
    """A row for each, in which a tile's column has a bit for each of its corners."""
    for row, (name, colour_at) in enumerate([("water", water), ("road", lane), ("wheat", wheat)]):
        for bits in range(1, 16):
            picture = grass(bits)
            for y in range(SIDE):
                for x in range(SIDE):
                    across, down = (x + 0.5) / SIDE, (y + 0.5) / SIDE
                    shares = [(1 - across) * (1 - down), across * (1 - down), (1 - across) * down, across * down]
                    colour = colour_at(sum(share for bit, share in enumerate(shares) if bits >> bit & 1), x, y)
                    if colour:
                        picture.putpixel((x, y), colour)
            sheet.paste(picture, corner_of(row * COLUMNS + bits))
            described[row * COLUMNS + bits] = name, name != "water"
    for tile, flower in (0, None), (16, (255, 250, 240)), (32, (250, 160, 170)):
        sheet.paste(grass(tile, flower), corner_of(tile))
        described[tile] = "grass", True


def crown(pen, x, y, radius, colours):
    for step, colour in enumerate(colours):
        size, lift = radius - [0, 1, 3.2, 6][step], [0, 0, 1.5, 3][step]
        for lobe in range(7):
            angle = lobe * math.tau / 7 + step
            cx, cy = x - lift + math.cos(angle) * size * 0.5, y - lift + math.sin(angle) * size * 0.45
            if size > 0:
                pen.ellipse([cx - size * 0.55, cy - size * 0.55, cx + size * 0.55, cy + size * 0.55], fill=colour)


LEAVES = [(40, 92, 66), (56, 124, 78), (76, 150, 88), (112, 182, 102)]


def tree(pen):
    pen.ellipse([6, 24, 27, 31], fill=SHADE)
    pen.rectangle([13, 20, 18, 28], fill=(128, 86, 58), outline=(86, 56, 46))
    crown(pen, 15.5, 12.5, 13, LEAVES)


def pine(pen):
    pen.ellipse([2, 26, 14, 31], fill=SHADE)
    pen.rectangle([6, 24, 9, 29], fill=(104, 70, 52))
    for top, half, foot in (12, 7, 25), (6, 6, 18), (1, 4, 11):
        pen.polygon([(7, top), (8, top), (8 + half, foot), (7 - half, foot)], fill=(52, 118, 92), outline=(34, 82, 70))
        pen.line([(7, top + 2), (9 - half, foot - 2)], fill=(88, 156, 110))


def house(pen):
    pen.rectangle([4, 42, 46, 47], fill=SHADE)
    pen.rectangle([4, 24, 43, 44], fill=(248, 236, 208), outline=(110, 76, 60))
    pen.rectangle([5, 25, 42, 28], fill=(214, 196, 170))
    pen.rectangle([5, 41, 42, 43], fill=(170, 164, 176))
    pen.rectangle([20, 31, 27, 44], fill=(150, 96, 60), outline=(96, 62, 50))
    pen.point((25, 38), fill=(250, 206, 80))
    for left in 8, 32:
        pen.rectangle([left, 31, left + 7, 37], fill=(140, 204, 232), outline=(110, 76, 60))
        pen.line([(left + 4, 31), (left + 4, 37)], fill=(110, 76, 60))
        pen.line([(left, 38), (left + 7, 38)], fill=(236, 112, 120))
    pen.polygon([(6, 5), (41, 5), (46, 25), (1, 25)], fill=(212, 92, 76), outline=(122, 54, 56))
    for row, y in enumerate(range(9, 25, 4)):
        pen.line([(6 - row, y), (41 + row, y)], fill=(176, 70, 66))
        for x in range(8 + row % 2 * 3 - row, 41 + row, 6):
            pen.line([(x, y + 1), (x, y + 3)], fill=(190, 78, 70))
    pen.line([(7, 6), (40, 6)], fill=(238, 134, 104))
    pen.rectangle([33, 1, 38, 11], fill=(170, 164, 176), outline=(98, 92, 112))


def bush(pen):
    pen.ellipse([2, 10, 14, 15], fill=SHADE)
    crown(pen, 7.5, 8, 6.5, LEAVES)
    pen.point([(5, 9), (10, 6), (9, 11)], fill=(240, 100, 110))


def rock(pen):
    pen.ellipse([2, 10, 15, 14], fill=SHADE)
    pen.polygon([(2, 12), (4, 6), (8, 4), (12, 7), (13, 12)], fill=(164, 160, 180), outline=(98, 92, 112))
    pen.line([(5, 7), (8, 5)], fill=(210, 208, 220))


def well(pen):
    pen.ellipse([1, 5, 14, 15], fill=(170, 164, 176), outline=(98, 92, 112))
    pen.ellipse([4, 7, 11, 11], fill=(60, 116, 170))
    for x in 2, 13:
        pen.line([(x, 3), (x, 9)], fill=(110, 76, 60))
    pen.rectangle([1, 0, 14, 3], fill=(212, 92, 76), outline=(122, 54, 56))


def lilies(pen):
    pen.ellipse([2, 3, 8, 7], fill=(96, 176, 108))
    pen.ellipse([8, 9, 13, 12], fill=(76, 150, 88))
    pen.rectangle([5, 4, 6, 5], fill=(255, 214, 226))


def bridge(pen):
    pen.rectangle([0, 14, 15, 15], fill=(40, 60, 90, 70))
    pen.rectangle([0, 2, 15, 13], fill=(196, 146, 92))
    for x in range(0, 16, 4):
        pen.line([(x, 2), (x, 13)], fill=(150, 104, 66))
        pen.line([(x + 1, 3), (x + 1, 12)], fill=(214, 168, 110))
    for y in 0, 12:
        pen.rectangle([0, y + 1, 15, y + 2], fill=(128, 86, 58))
        pen.rectangle([6, y, 9, y + 2], fill=(96, 62, 50))


# Each thing's first tile, and its columns and rows.
PLACES = {"house": (48, 3, 3), "tree": (51, 2, 2), "pine": (53, 1, 2), "bush": (54, 1, 1), "rock": (55, 1, 1), "well": (56, 1, 1), "lilies": (57, 1, 1), "bridge": (58, 1, 1)}


def cells_of(name):
    first, columns, rows = PLACES[name]
    return [(x, y, first + y * COLUMNS + x) for y in range(rows) for x in range(columns)]


def draw_things():
    for draw in house, tree, pine, bush, rock, well, lilies, bridge:
        first, columns, rows = PLACES[draw.__name__]
        picture = Image.new("RGBA", (columns * SIDE, rows * SIDE))
        draw(ImageDraw.Draw(picture))
        sheet.paste(picture, corner_of(first))
        described.update({tile: (draw.__name__, draw is bridge) for _, _, tile in cells_of(draw.__name__)})


def layers():
    rng, width, height = random.Random(4), len(GROUND[0]) - 1, len(GROUND) - 1
    things = [[0] * width for _ in range(height)]
    for name, places in THINGS.items():
        for left, top in places:
            for x, y, tile in cells_of(name):
                things[top + y][left + x] = tile + 1

    def ground(x, y):
        corners = [GROUND[y + bit // 2][x + bit % 2] for bit in range(4)]
        kinds = set(corners) - {"."}
        assert len(kinds) < 2, f"two terrains meet at {x},{y}"
        if kinds:
            return "~=,".index(kinds.pop()) * COLUMNS + sum(1 << bit for bit in range(4) if corners[bit] != ".") + 1
        return 1 if things[y][x] else rng.choices([1, 17, 33], [20, 1.5, 1])[0]

    return {"Ground": [[ground(x, y) for x in range(width)] for y in range(height)], "Things": things}


def objects():
    """A start, and a villager before each door."""
    points = [("start", 17, 20), *(("villager", left + 1, top + 3) for left, top in THINGS["house"])]
    listed = "".join(
        f'  <object id="{number}" type="{kind}" x="{x * SIDE + SIDE // 2}" y="{y * SIDE + SIDE // 2}"><point/></object>\n'
        for number, (kind, x, y) in enumerate(points, 1)
    )
    return f' <objectgroup id="3" name="People">\n{listed} </objectgroup>\n'


def write_files():
    head = '<?xml version="1.0" encoding="UTF-8"?>\n'
    tiles = "".join(
        f' <tile id="{tile}" type="{name}"><properties><property name="walkable" type="bool" value="{str(walkable).lower()}"/></properties></tile>\n'
        for tile, (name, walkable) in sorted(described.items())
    )
    (FOLDER / "village.tsx").write_text(
        f'{head}<tileset version="1.8" name="village" tilewidth="{SIDE}" tileheight="{SIDE}" tilecount="{COLUMNS * ROWS}" columns="{COLUMNS}">\n'
        f' <image source="village.png" width="{sheet.width}" height="{sheet.height}"/>\n{tiles}</tileset>\n'
    )
    size, body = f'width="{len(GROUND[0]) - 1}" height="{len(GROUND) - 1}"', ""
    for number, (name, rows) in enumerate(layers().items(), 1):
        cells = ",\n".join(",".join(map(str, row)) for row in rows)
        body += f' <layer id="{number}" name="{name}" {size}>\n  <data encoding="csv">\n{cells}\n</data>\n </layer>\n'
    body += objects()
    (FOLDER / "village.tmx").write_text(
        f'{head}<map version="1.8" orientation="orthogonal" renderorder="right-down" {size} tilewidth="{SIDE}" tileheight="{SIDE}" infinite="0" nextlayerid="4" nextobjectid="{len(THINGS["house"]) + 2}">\n'
        f' <tileset firstgid="1" source="village.tsx"/>\n{body}</map>\n'
    )
    sheet.save(FOLDER / "village.png", optimize=True)


draw_terrains()
draw_things()
write_files()
