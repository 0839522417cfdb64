// The mouse, the sound, touch, and what outlasts a reload.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Visit } from "./visit.js";

const MIDDLE = [640, 300];
const RESUME = [640, 371];
const SEA = [[600, 300], [700, 330]];
const BUILD = { sample: [728, 652], glb: [894, 652], copyLink: [962, 652] };
const MENU = { settings: [88, 564], invert: [340, 218] };
const PHONE = { remove: [225, 635] };

const isLocked = (visit) => visit.page.evaluate(() => document.pointerLockElement === game);
const blocksOf = (json) => json.town.corners.filter((own) => JSON.stringify(own.fill).match(/stone|house/));

test("a click takes the mouse and starts the sound, and leaving pauses", async (t) => {
  const visit = await Visit.begin(t);
  const { page } = visit;
  await visit.context.addInitScript(() => {
    const create = AudioContext.prototype.createBufferSource;
    AudioContext.prototype.createBufferSource = function () {
      globalThis.sound = this;
      return create.call(this);
    };
  });
  const sound = (state) => page.waitForFunction((own) => globalThis.sound?.state === own, state, { polling: 100 });
  await page.goto(`${visit.site}?scene=delve&seed=1`);
  await visit.untilLogged("the floor begins");
  await visit.click(MIDDLE);
  await visit.until("the mouse is taken", () => isLocked(visit));
  await sound("running");
  assert.ok(await page.isHidden("#hint"));
  await visit.press("KeyW", 60);
  await visit.screenshot("delve-walking");
  await visit.press("KeyM");
  await visit.untilLogged("the map is opened");

  // As Esc does.
  await page.evaluate(() => document.exitPointerLock());
  await visit.untilLogged("paused");
  await visit.untilLogged("the map is put away");
  await visit.screenshot("paused");
  await visit.click(RESUME);
  await visit.until("the mouse is taken again", () => isLocked(visit));

  // A headless tab is never hidden.
  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
  });
  await visit.untilLogged("paused", 2);
  await sound("suspended");
  await visit.until("the mouse is free", async () => !(await isLocked(visit)));

  const before = await visit.keptJson("delve-1.json");
  await visit.reload();
  await visit.untilLogged("the delve is saved");
  const after = await visit.keptJson("delve-1.json");
  assert.ok(before.floor.seconds > 0.5 && after.floor.seconds > before.floor.seconds);
  assert.ok(Math.hypot(...after.floor.hero.at.map((own, axis) => own - before.floor.hero.at[axis])) < 0.1);
  assert.equal(await visit.kept("delve.json"), null);
  assert.deepEqual(visit.errors, []);
});

test("a town outlasts a reload, and a full storage loses nothing", async (t) => {
  const visit = await Visit.begin(t);
  await visit.open("?scene=build");
  await visit.buildAt(SEA[0]);
  const first = blocksOf(await visit.keptJson("harbour.json"));
  await visit.reload();
  await visit.buildAt(SEA[1]);
  const second = blocksOf(await visit.keptJson("harbour.json"));
  assert.deepEqual([first[0].at.length, second[0].at.length], [1, 2]);

  const kept = await visit.kept("harbour.json");
  await visit.page.evaluate(() => {
    for (let length = 1 << 22, count = 0; length >= 1; ) {
      try {
        localStorage.setItem(`other-${count++}`, "x".repeat(length));
      } catch {
        length = Math.floor(length / 2);
      }
    }
  });
  await visit.click(BUILD.sample);
  await visit.untilLogged("the browser's storage is full");
  await visit.screenshot("storage-full");
  assert.equal(await visit.kept("harbour.json"), kept);
  const model = await visit.download(BUILD.glb);
  assert.deepEqual([model.name, model.bytes.toString("latin1", 0, 4)], ["harbour.glb", "glTF"]);
});

test("a forbidden storage is reported, and the game goes on", async (t) => {
  const visit = await Visit.begin(t);
  await visit.context.addInitScript(() => {
    for (const name of ["localStorage", "indexedDB"]) {
      Object.defineProperty(globalThis, name, {
        get() {
          throw new DOMException("Access is denied", "SecurityError");
        },
      });
    }
  });
  await visit.open("?scene=build");
  assert.match(await visit.page.innerText("#notice"), /forbids the page to keep anything/);
  await visit.until("the save fails", async () => {
    await visit.click(SEA[0]);
    await visit.page.waitForTimeout(1500);
    return visit.logged("the browser forbids");
  });
  await visit.screenshot("storage-forbidden");
});

test("a link carries a town, and leaves the visitor's own alone", async (t) => {
  const visit = await Visit.begin(t);
  await visit.open("?scene=build");
  await visit.buildAt(SEA[0]);
  await visit.click(BUILD.sample);
  await visit.untilLogged("the harbour is saved", 2);
  await visit.click(BUILD.copyLink);
  const [link, own] = [visit.page.url(), await visit.kept("harbour.json")];
  assert.match(link, /\?scene=build#town=1\.[\w-]{500,}$/);

  await visit.open(link);
  await visit.frames(200);
  await visit.screenshot("town-from-a-link");
  await visit.click(BUILD.copyLink);
  assert.equal(await visit.page.inputValue("#notice input"), link);
  await visit.buildAt(SEA[1]);
  assert.equal(await visit.kept("harbour.json"), own);
  assert.equal(visit.page.url(), link);

  await visit.page.goto(link.slice(0, -40));
  assert.match(await visit.refusal(), /damaged or cut short/);
});

test("Build works by touch, on a phone", async (t) => {
  const visit = await Visit.begin(t, { viewport: { width: 390, height: 800 }, hasTouch: true });
  await visit.open("?scene=build&seed=3");
  await visit.until("a tap builds", async () => {
    await visit.tap([195, 330]);
    return visit.logged("a block is built");
  });
  await visit.tap([205, 303]);
  await visit.untilLogged("a block is built", 2);
  await visit.touch("touchStart", [150, 300], [240, 360]);
  await visit.touch("touchMove", [90, 260], [300, 400]);
  await visit.touch("touchEnd");
  await visit.frames(60);
  await visit.screenshot("phone");
  await visit.tap(PHONE.remove);
  await visit.tap([200, 210]);
  await visit.untilLogged("a block is cleared");
  assert.equal(visit.logged("a block is built"), 2);
  assert.deepEqual(visit.errors, []);
});

test("settings outlast a reload", async (t) => {
  const visit = await Visit.begin(t);
  await visit.open("?scene=menu");
  await visit.click(MENU.settings);
  await visit.screenshot("settings");
  await visit.click(MENU.invert);
  await visit.press("Escape");
  await visit.untilLogged("the profile is saved");
  assert.equal((await visit.keptJson("profile.json")).settings.inverts_look, true);
  // The same click only switches it off if it has come back on.
  await visit.reload();
  await visit.click(MENU.settings);
  await visit.click(MENU.invert);
  await visit.press("Escape");
  await visit.untilLogged("the profile is saved");
  assert.equal((await visit.keptJson("profile.json")).settings.inverts_look, false);
});
