// A benchmark of the built site: how long the page's script takes for a frame, without the drawing.
import { Visit } from "./visit.js";

const SECONDS = 15;

// It runs in the page.
function timeFrames() {
  const request = requestAnimationFrame;
  globalThis.times = [];
  globalThis.requestAnimationFrame = (frame) =>
    request((time) => {
      const start = performance.now();
      frame(time);
      times.push(performance.now() - start);
    });
}

let end;
const visit = await Visit.begin({ after: (own) => (end = own) });
await visit.context.addInitScript(timeFrames);
const takeTimes = async () => (await visit.page.evaluate(() => times.splice(0))).sort((a, b) => a - b);
const share = (times, part) => times[Math.floor((times.length - 1) * part)].toFixed(0);

for (const scene of ["run", "delve", "build", "explore", "studio"]) {
  const start = performance.now();
  await visit.open(`?scene=${scene}&seed=3`);
  const [seconds, loading] = [(performance.now() - start) / 1000, await takeTimes()];
  await visit.page.waitForTimeout(SECONDS * 1000);
  const times = await takeTimes();
  console.log(`${scene}: shown after ${seconds.toFixed(1)} s, with frames of up to ${share(loading, 1)} ms`);
  console.log(`  ${times.length} frames: median ${share(times, 0.5)} ms, 99th percentile ${share(times, 0.99)} ms, worst ${share(times, 1)} ms`);
}
await end();
