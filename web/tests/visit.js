// A visitor with a new profile, in headless Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { serve } from "./server.js";

export const ROOT = join(import.meta.dirname, "../..");
const SITE = "/some/sub-folder/";
const PATIENCE = Number(process.env.PATIENCE ?? 240) * 1000;
const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--autoplay-policy=document-user-activation-required"];

// It runs in the page. Drawing is nearly all of a frame's time here, so it is left out between screenshots.
function drawOnDemand() {
  const calls = WebGL2RenderingContext.prototype;
  for (const name of Object.keys(calls).filter((own) => /^(draw(Arrays|Elements)|blitFrame|clearBuffer)/.test(own))) {
    const call = calls[name];
    calls[name] = function (...values) {
      globalThis.hasDrawn ||= globalThis.isDrawing;
      return globalThis.isDrawing && call.apply(this, values);
    };
  }
  // One frame is drawn, and the next waits until the screenshot is taken.
  const request = requestAnimationFrame;
  globalThis.requestAnimationFrame = (frame) =>
    request(function run(time) {
      return globalThis.hasDrawn ? request(run) : frame(time);
    });
}

export class Visit {
  log = [];
  errors = [];
  expectedErrors;

  // It ends with the test.
  static async begin(test, { flags = [], folders = {}, ...options } = {}) {
    const visit = new Visit();
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim();
    const browser = await chromium.launch({ executablePath, args: [...QUIET, ...SOFTWARE_WEBGL, ...flags] });
    visit.server = await serve({ [SITE]: join(ROOT, "web/dist"), ...folders });
    visit.site = visit.server.origin + SITE;
    visit.context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
    visit.context.setDefaultTimeout(PATIENCE);
    await visit.context.addInitScript(drawOnDemand);
    visit.page = await visit.context.newPage();
    visit.devtools = await visit.context.newCDPSession(visit.page);
    visit.page.on("pageerror", (error) => visit.errors.push(String(error)));
    visit.page.on("console", (message) => {
      visit.log.push(message.text());
      // Bevy writes all its levels as plain messages.
      const line = `${message.text()} ${message.location().url}`;
      if ((message.type() === "error" || line.startsWith("%cERROR")) && !visit.expectedErrors?.test(line)) {
        visit.errors.push(line);
      }
    });
    test.after(async () => {
      await browser.close();
      visit.server.close();
    });
    return visit;
  }

  async open(address) {
    await this.page.goto("about:blank");
    this.log.length = 0;
    await this.page.goto(new URL(address, this.site).href);
    await this.untilShown();
  }

  async reload() {
    this.log.length = 0;
    await this.page.reload();
    await this.untilShown();
  }

  async untilShown(frame = this.page) {
    await frame.waitForSelector("#cover[hidden], #cover nav:not([hidden])", { state: "attached" });
    assert.ok(await frame.locator("#cover").isHidden(), await frame.textContent("#cover"));
    await this.frames(3);
  }

  // What the page says in place of the game.
  async refusal() {
    await this.page.waitForSelector("#cover nav");
    return this.page.innerText("#cover");
  }

  async frames(count) {
    for (let frame = 0; frame < count; frame++) {
      await this.page.evaluate(() => new Promise(requestAnimationFrame));
    }
  }

  async until(what, isSo) {
    for (const end = Date.now() + PATIENCE; !(await isSo()); await this.page.waitForTimeout(100)) {
      assert.deepEqual(this.errors, []);
      assert.ok(Date.now() < end, `never: ${what}\n${this.log.slice(-20).join("\n")}`);
    }
  }

  logged(text) {
    return this.log.filter((line) => line.includes(text)).length;
  }

  untilLogged(text, count = 1) {
    return this.until(text, () => this.logged(text) >= count);
  }

  // egui wants to see the pointer arrive before it is pressed.
  async click([x, y], options) {
    await this.page.mouse.move(x, y);
    await this.frames(2);
    await this.page.mouse.down(options);
    await this.frames(1);
    await this.page.mouse.up(options);
    await this.frames(3);
  }

  async press(key, frames = 2) {
    await this.page.keyboard.down(key);
    await this.frames(frames);
    await this.page.keyboard.up(key);
    await this.frames(2);
  }

  async touch(type, ...points) {
    await this.devtools.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    await this.frames(2);
  }

  async tap(point) {
    await this.touch("touchStart", point);
    await this.touch("touchEnd");
  }

  // As the system's file manager would, with folders too.
  async drop(...files) {
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await this.devtools.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data: { items: [], files, dragOperationsMask: 1 } });
    }
  }

  async download(point) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(point)]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  kept(name) {
    return this.page.evaluate((key) => localStorage.getItem(key), `wavewright/${name}`);
  }

  async keptBytes(name) {
    const text = await this.kept(name);
    return text && inflateSync(Buffer.from(text.replace(/^1:/, ""), "base64url"));
  }

  async keptJson(name) {
    return JSON.parse(await this.keptBytes(name));
  }

  // Clicks until the sea is there to take it, and waits for the save.
  async buildAt(point) {
    const [built, saved] = [this.logged("a block is built"), this.logged("the harbour is saved")];
    await this.until("a click builds", async () => {
      await this.click(point);
      return this.logged("a block is built") > built;
    });
    await this.untilLogged("the harbour is saved", saved + 1);
  }

  plainScreenshot(name) {
    return this.page.screenshot({ path: join(import.meta.dirname, "screenshots", `${name}.png`) });
  }

  async screenshot(name, frame = this.page) {
    await frame.evaluate(() => (globalThis.isDrawing = true));
    await frame.waitForFunction(() => globalThis.hasDrawn, null, { polling: 50 });
    const picture = await this.plainScreenshot(name);
    await frame.evaluate(() => (globalThis.isDrawing = globalThis.hasDrawn = false));
    return picture;
  }
}
