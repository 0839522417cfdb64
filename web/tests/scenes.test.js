// Every scene loads, and the page says why when one cannot.
import assert from "node:assert/strict";
import { mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Visit } from "./visit.js";

// A picture of one colour is far smaller.
const LEAST_BYTES_OF_A_SCENE = 30_000;

test("the front page is light, fits a phone, and leads to five scenes", async (t) => {
  const visit = await Visit.begin(t);
  const { page } = visit;
  await page.goto(visit.site, { waitUntil: "networkidle" });
  await visit.plainScreenshot("front");
  const links = await page.$$eval(".cards a", (all) => all.map((own) => own.search));
  assert.deepEqual(links, ["run", "delve", "build", "explore", "studio"].map((scene) => `?scene=${scene}`));
  assert.ok(await page.$$eval(".cards img", (all) => all.every((own) => own.naturalWidth > 0)));
  const bytes = await page.evaluate(() => performance.getEntries().reduce((sum, own) => sum + (own.encodedBodySize ?? 0), 0));
  assert.ok(bytes > 50_000 && bytes < 500_000, `${bytes} bytes`);
  await page.setViewportSize({ width: 390, height: 800 });
  await visit.plainScreenshot("front-phone");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  assert.deepEqual(visit.errors, []);
});

test("each scene loads with no error", async (t) => {
  const visit = await Visit.begin(t);
  for (const [scene, sign] of Object.entries({
    run: "the fight begins",
    delve: "the floor begins",
    build: "screen: Build",
    explore: "the town is saved",
    studio: "screen: Studio",
    menu: "screen: Menu",
    tutorial: "screen: Tutorial",
    room: "screen: Room",
    paths: "screen: Paths",
  })) {
    await visit.open(`?scene=${scene}&seed=3`);
    await visit.untilLogged(sign);
    await visit.frames(150);
    assert.ok((await visit.screenshot(scene)).length > LEAST_BYTES_OF_A_SCENE, `${scene} is blank`);
    assert.deepEqual(visit.errors, [], scene);
    assert.equal(visit.logged("paused"), 0, scene);
  }
});

test("it runs in another site's frame, and follows its size", async (t) => {
  const folder = await mkdtemp(join(tmpdir(), "wavewright-"));
  const visit = await Visit.begin(t, { folders: { "/host/": folder } });
  const sandbox = "allow-scripts allow-same-origin allow-pointer-lock allow-downloads";
  const frameOf = (site) => `<iframe src="${site}?scene=build" sandbox="${sandbox}" style="width: 90vw; height: 80vh; border: 0"></iframe>`;
  await writeFile(join(folder, "index.html"), `<link rel="icon" href="data:,">${frameOf(visit.site)}`);
  await visit.page.goto(`${visit.server.origin.replace("127.0.0.1", "localhost")}/host/`);
  const frame = visit.page.frames()[1];
  await visit.untilShown(frame);
  await visit.page.setViewportSize({ width: 1000, height: 600 });
  await frame.waitForFunction(() => game.width === 900 && game.height === 480);
  await visit.until("a click builds", async () => {
    await visit.click([450, 200]);
    return visit.logged("a block is built");
  });
  // In a private window, as this is, another site's frame has no storage.
  await visit.untilLogged("the browser forbids this page to keep anything");
  await visit.screenshot("frame", frame);
  assert.deepEqual(visit.errors, []);
});

test("without WebGL2 the page says so, and fetches no program", async (t) => {
  const visit = await Visit.begin(t, { flags: ["--disable-webgl2"] });
  await visit.page.goto(`${visit.site}?scene=run`);
  assert.match(await visit.refusal(), /needs WebGL2/);
  await visit.plainScreenshot("no-webgl");
  assert.ok(!visit.server.requests.some((own) => own.includes("program")));
});

test("a failed download, a wrong address, a lost context and a crash are each explained", async (t) => {
  const visit = await Visit.begin(t);
  const { page } = visit;
  await page.route("**/*.wasm.gz", (route) => route.fulfill({ status: 503 }));
  await page.goto(`${visit.site}?scene=run`);
  assert.match(await visit.refusal(), /could not be loaded[^]*503/);
  await page.unrouteAll();

  await page.goto(`${visit.site}?scene=<img src=x onerror=alert(1)>`);
  assert.match(await visit.refusal(), /cannot be opened[^]*<img src=x onerror=alert\(1\)>[^]*studio/);
  assert.equal(await page.locator("#cover pre *").count(), 0);
  await visit.plainScreenshot("wrong-address");

  await visit.open("?scene=build");
  await page.evaluate(() => game.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  assert.match(await visit.refusal(), /taken the graphics away/);

  await visit.open("?scene=build");
  // The renderer cannot do without a buffer.
  await page.evaluate(() => (WebGL2RenderingContext.prototype.createBuffer = () => null));
  await page.setViewportSize({ width: 700, height: 500 });
  assert.match(await visit.refusal(), /has crashed/);
  await visit.plainScreenshot("crash");
});
