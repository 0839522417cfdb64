"""Draws the sprites of assets/tilesets/ink.ron. Needs Pillow. Lengths are hundredths of a tile."""
import math
from pathlib import Path

from PIL import Image, ImageDraw

FOLDER = Path(__file__).parent.parent / "assets/tilesets/ink"
PIXELS, SCALE = 96, 4
PAPER, INK, WASH, RED, GREEN = "#f6efdf", "#2b3050", "#d3cbbd", "#d9573f", "#9db39a"


class Sheet:
    def __init__(self):
        self.image = Image.new("RGB", (100 * SCALE,) * 2, PAPER)
        self.draw = ImageDraw.Draw(self.image)

    def line(self, points, width=2.6, colour=INK):
        points = [(x * SCALE, y * SCALE) for x, y in points]
        self.draw.line(points, colour, round(width * SCALE), joint="curve")
        reach = width * SCALE / 2
        for x, y in (points[0], points[-1]):
            self.draw.ellipse([x - reach, y - reach, x + reach, y + reach], colour)

    def fill(self, points, colour):
        self.draw.polygon([(x * SCALE, y * SCALE) for x, y in points], colour)

    def shape(self, points, colour=PAPER):
        self.fill(points, colour)
        self.line(points + points[:2])

    def land(self, outline, rest):
        """Hatches the rock inside `outline` and the tile's corners `rest`, and inks the outline."""
        hatched, mask = Sheet(), Sheet()
        hatched.fill(box(0, 0, 100, 100), WASH)
        for start in range(-100, 125, 25):
            # Shifting by a whole tile gives the same strokes, and so does mirroring.
            hatched.line([(-5, start + 12.5), (105, start + 12.5)], 0.7, "#aaa5a4")
        for x, y in [(22, 25), (70, 50), (40, 76)]:
            hatched.line([(x - 6, y), (x + 6, y)], 1.4, "#6d6f85")
        mask.fill(box(-1, -1, 101, 101), "black")
        mask.fill(outline + rest, "white")
        self.image.paste(hatched.image, mask=mask.image.convert("L"))
        if outline:
            self.line(outline, 3.6)

    def grass(self, places):
        for x, y in places:
            for lean in (-4, 0, 4):
                self.line([(x + lean / 3, y), (x + lean, y - 8 + abs(lean) / 2)], 1.4)


def box(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def arc(x, y, radius, start, end, lumps=0):
    angles = [math.radians(start + (end - start) * step / 96) for step in range(97)]
    reach = lambda angle: radius * (1 + (0.12 * abs(math.sin(angle * lumps / 2)) if lumps else 0))
    return [(x + reach(angle) * math.cos(angle), y + reach(angle) * math.sin(angle)) for angle in angles]


def ground(sheet):
    sheet.land([(-2, 50), (102, 50)], [(102, 102), (-2, 102)])


def underside(sheet):
    edge = [(-2, 50), (10, 50), (22, 66), (34, 53), (52, 74), (64, 54), (78, 62), (90, 50), (102, 50)]
    sheet.land(edge, [(102, -2), (-2, -2)])


def ladder(sheet, top, bottom):
    for x in (39, 61):
        sheet.line([(x, top), (x, bottom)], 2)
    for y in range(10, 100, 20):
        if top < y < bottom:
            sheet.line([(39, y), (61, y)], 2)


def tower(sheet, top, bottom):
    sheet.shape(box(26, top, 74, bottom))
    for y in range(8, 100, 14):
        if top < y < bottom:
            sheet.line([(64, y), (73, y)], 1.2)


def pine(sheet, x, height):
    sheet.line([(x, 50), (x, 40)], 3)
    for low, high, half in [(0.15, 0.7, 0.34), (0.5, 1.0, 0.25)]:
        foot = 50 - height * low
        sheet.shape([(x - height * half, foot), (x, 50 - height * high), (x + height * half, foot)], GREEN)


def draw(name, sheet):
    match name:
        case "birds":
            for x, y in [(30, 40), (62, 28), (68, 60)]:
                sheet.line(arc(x - 7, y + 4, 8, 225, 335) + arc(x + 7, y + 4, 8, 205, 315), 2)
        case "cloud":
            outline = [(102, 68)] + arc(40, 55, 13, 90, 280) + arc(63, 45, 18, 195, 300) + arc(100, 46, 29, 215, 275)
            sheet.fill(outline, "white")
            sheet.line(outline, 2)
        case "rock" | "fossil":
            sheet.land([], box(-2, -2, 102, 102))
            if name == "fossil":
                sheet.fill(arc(50, 50, 22, 0, 360), PAPER)
                turns = [step / 8 for step in range(125)]
                sheet.line([(50 + 1.4 * t * math.cos(t), 50 + 1.4 * t * math.sin(t)) for t in turns], 2)
        case "ground":
            ground(sheet)
            sheet.grass([(24, 49), (70, 49)])
        case "brink":
            sheet.land([(50, 102)] + arc(78, 78, 28, 180, 270) + [(102, 50)], [(102, 102)])
            sheet.grass([(84, 49)])
        case "hollow":
            sheet.land([(-2, 50)] + arc(18, 18, 32, 90, 0) + [(50, -2)], [(102, -2), (102, 102), (-2, 102)])
        case "cliff":
            sheet.land([(50, -2), (50, 14), (43, 36), (54, 52), (46, 72), (50, 88), (50, 102)], [(102, 102), (102, -2)])
        case "underside":
            sheet.line([(52, 72), (49, 82), (54, 93)], 1.4)
            underside(sheet)
        case "tip":
            sheet.land([(50, -2), (50, 8), (60, 34), (70, 30), (82, 56), (92, 50), (102, 50)], [(102, -2)])
        case "overhang":
            edge = [(-2, 50), (8, 50), (20, 70), (30, 62), (50, 92), (50, 102)]
            sheet.land(edge, [(102, 102), (102, -2), (-2, -2)])
        case "pines":
            pine(sheet, 68, 34)
            pine(sheet, 34, 46)
            ground(sheet)
        case "cottage":
            sheet.shape(box(62, 5, 69, 22))
            sheet.shape(box(24, 26, 76, 50))
            sheet.shape([(16, 27), (34, 8), (58, 8), (84, 27)], RED)
            sheet.fill(box(33, 34, 43, 50), INK)
            sheet.fill(box(55, 34, 66, 42), INK)
            ground(sheet)
        case "trunk":
            sheet.fill([(46, -2), (54, -2), (54, 38), (61, 50), (39, 50), (46, 38)], INK)
            ground(sheet)
            sheet.grass([(20, 49), (80, 49)])
        case "crown":
            sheet.shape(arc(50, 52, 36, 0, 360, lumps=9), RED)
            sheet.fill([(46, 102), (48, 56), (52, 56), (54, 102)], INK)
            sheet.line([(50, 80), (34, 58)], 3)
            sheet.line([(50, 70), (66, 46)], 3)
        case "tower-foot":
            tower(sheet, -5, 50)
            sheet.fill([(40, 50)] + arc(49, 28, 9, 180, 360) + [(58, 50)], INK)
            ground(sheet)
        case "tower":
            tower(sheet, -5, 105)
            sheet.fill([(43, 62)] + arc(49, 42, 6, 180, 360) + [(55, 62)], INK)
        case "tower-top":
            tower(sheet, 70, 105)
            sheet.shape([(50, 5), (74, 11), (50, 18)], RED)
            sheet.line([(50, 5), (50, 30)])
            sheet.shape([(17, 72), (50, 26), (83, 72)], INK)
        case "ladder-foot":
            ladder(sheet, -2, 50)
            ground(sheet)
        case "ladder":
            ladder(sheet, -2, 102)
        case "ladder-top":
            ladder(sheet, 50, 102)
            underside(sheet)
        case "ladder-end":
            ladder(sheet, -2, 60)


NAMES = """sky birds cloud rock fossil ground brink hollow cliff underside tip overhang pines cottage
trunk crown tower-foot tower tower-top ladder-foot ladder ladder-top ladder-end"""
for name in NAMES.split():
    sheet = Sheet()
    draw(name, sheet)
    sheet.image.resize((PIXELS, PIXELS), Image.BOX).save(FOLDER / f"{name}.png", optimize=True)
