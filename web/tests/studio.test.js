// Files in and out of the studio, and the panels on a game of someone else's.
import assert from "node:assert/strict";
import { mkdtemp, readdir, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { unzipSync, zipSync } from "fflate";
import { ROOT, Visit } from "./visit.js";

const BAR = { open: [200, 18], saveAs: [318, 18], export: [394, 18], importKit: [608, 18] };
const NEW_SEED = [702, 669];
const GALLERY = {
  village: [82, 151],
  copyLink: [82, 655],
  rows: [85, 107, 129, 151, 173, 195, 217, 239, 261, 311, 333, 355, 405, 427, 449, 499, 521, 571],
};
const FIRST_FORMAT = [520, 387];

const asset = (path) => join(ROOT, "assets", path);
const draftOf = async (visit) => String(await visit.keptBytes("unsaved.ron"));

// The export is refused until the level is finished.
async function exported(visit, format, bar = BAR) {
  const finished = visit.page.waitForEvent("download");
  let download;
  finished.then((own) => (download = own), () => {});
  await visit.until("a download", async () => {
    await visit.click(bar.export);
    await visit.click(format);
    await visit.page.waitForTimeout(500);
    return download;
  });
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

test("a dropped map becomes a downloaded level, and a missing file is named", async (t) => {
  const visit = await Visit.begin(t);
  await visit.open("?scene=studio");
  const requests = visit.server.requests.length;
  await visit.drop(asset("maps/village.tmx"), asset("maps/village.tsx"));
  await visit.untilLogged("village.png: cannot be read");
  await visit.screenshot("missing-file");
  await visit.drop(asset("maps/village.png"));
  await visit.until("the map is open", async () => (await draftOf(visit)).includes("village.tmx"));
  const level = await exported(visit, FIRST_FORMAT);
  await visit.screenshot("dropped-map");
  assert.equal(level.name, "untitled.tmx");
  assert.match(String(level.bytes), /<map [^>]*width="36" height="28"[^]*source="village.tsx"/);
  assert.equal(visit.server.requests.length, requests);

  await visit.reload();
  assert.deepEqual(await exported(visit, FIRST_FORMAT), level);
  assert.deepEqual(visit.errors, []);
});

test("a kit comes as a zip or as a picked folder, and a broken zip is named", async (t) => {
  const [visit, folder] = [await Visit.begin(t), await mkdtemp(join(tmpdir(), "wavewright-"))];
  const models = (await readdir(asset("kits/keep"))).filter((name) => name.endsWith(".glb"));
  const entry = async (name) => [`Models/${name}`, await readFile(asset(`kits/keep/${name}`))];
  const archive = zipSync(Object.fromEntries(await Promise.all(models.map(entry))));
  await writeFile(join(folder, "castle.zip"), archive);
  await writeFile(join(folder, "half.zip"), archive.subarray(0, archive.length / 2));
  await visit.open("?scene=studio");
  await visit.drop(join(folder, "half.zip"));
  await visit.untilLogged("half.zip: cannot be unpacked");
  await visit.drop(join(folder, "castle.zip"));
  await visit.until("the zip is imported", async () => (await draftOf(visit)).includes("Models/wall.glb"));
  await visit.click(BAR.saveAs);
  const recipe = await visit.download(FIRST_FORMAT);
  assert.match(String(recipe.bytes), /Packed\([^]*"Models\/wall.glb": "Z2xURg/);
  await visit.frames(200);
  await visit.screenshot("zipped-kit");

  const [chooser] = await Promise.all([visit.page.waitForEvent("filechooser"), visit.click(BAR.importKit)]);
  await chooser.setFiles(asset("kits/downs"));
  await visit.until("the folder is imported", async () => (await draftOf(visit)).includes("windmill.glb"));
  assert.deepEqual(visit.errors, []);
});

test("every preset of the gallery opens, and asks the server for nothing", async (t) => {
  const visit = await Visit.begin(t);
  await visit.open("?scene=studio");
  const requests = visit.server.requests.length;
  for (const y of GALLERY.rows) {
    await visit.click([82, y]);
    await visit.frames(90);
  }
  assert.equal(new Set(visit.log.filter((line) => line.includes("preset: "))).size, GALLERY.rows.length);
  assert.deepEqual(visit.server.requests.slice(requests), []);
  assert.deepEqual(visit.errors, []);
});

test("a link carries a recipe, and a built-in map is exported with its sheet", async (t) => {
  const visit = await Visit.begin(t);
  await visit.open("?scene=studio");
  await visit.click(GALLERY.village);
  await visit.click(NEW_SEED);
  const level = await exported(visit, FIRST_FORMAT);
  const files = unzipSync(level.bytes);
  assert.deepEqual(Object.keys(files).sort(), ["untitled-sheet-1.png", "untitled.tmx"]);
  await visit.click(GALLERY.copyLink);
  const link = visit.page.url();
  assert.match(link, /\?scene=studio#recipe=1\.[\w-]{100,2000}$/);
  await visit.screenshot("copied-link");
  await visit.click(NEW_SEED);
  assert.equal(visit.page.url(), `${visit.site}?scene=studio`);

  await visit.open(link);
  assert.deepEqual(unzipSync((await exported(visit, FIRST_FORMAT)).bytes), files);
  assert.deepEqual(visit.errors, []);
});

test("a forged link meets the usual limits, and reads nothing that is kept", async (t) => {
  const visit = await Visit.begin(t);
  const linkTo = (level) => `${visit.site}#recipe=1.${deflateSync(`Recipe(version: 1, make: Tiles(${level}))`).toString("base64url")}`;
  await visit.page.goto(linkTo('size: (4, 4), tileset: File("wavewright/profile.json")'));
  assert.match(await visit.refusal(), /may not name a file/);
  await visit.open(linkTo('size: (65536, 65536), tileset: Packed("a.ron", {"a.ron": "@built-in/tilesets/cave.ron"})'));
  await visit.untilLogged("4096");
  await visit.screenshot("forged-link");
});

test("a plain game with the panels fetches its assets, and exports a level", { skip: !process.env.WAVEWRIGHT_GAME }, async (t) => {
  const visit = await Visit.begin(t, { folders: { "/game/": process.env.WAVEWRIGHT_GAME } });
  // Bevy asks for a .meta beside every asset, and the browser for an icon.
  visit.expectedErrors = /404.*(\.meta|favicon\.ico)$/;
  await visit.page.goto(`${visit.server.origin}/game/`);
  await visit.until("the tileset is fetched", () => visit.server.requests.includes("GET /game/assets/tilesets/cave.ron"));
  const picture = await exported(visit, FIRST_FORMAT, { export: [230, 18] });
  await visit.frames(100);
  await visit.screenshot("plain-game");
  assert.equal(picture.bytes.toString("latin1", 1, 4), "PNG");
  assert.deepEqual(visit.errors, []);
});
