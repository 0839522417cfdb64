// Loads the program behind a progress bar, and says what happened if it cannot run.
import { host } from "./host.js";
import { showProgress, stop, tell } from "./messages.js";
import { manageSound } from "./sound.js";

const FIRST_BYTE_OF_GZIP = 0x1f;

function hasWebGl2() {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

function canKeep() {
  try {
    localStorage.getItem("wavewright");
    return true;
  } catch {
    return false;
  }
}

async function get(file, options) {
  const response = await fetch(file, options);
  if (!response.ok) {
    throw new Error(`${file}: ${response.status} ${response.statusText}`);
  }
  return response;
}

// Some servers mark a .gz as compressed, and then the browser has unpacked it already.
async function download({ folder, bytes, packedBytes }) {
  const reader = (await get(`${folder}/demo_bg.wasm.gz`)).body.getReader();
  const parts = [];
  const isPacked = () => parts[0]?.[0] === FIRST_BYTE_OF_GZIP;
  let count = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    parts.push(part.value);
    count += part.value.length;
    const share = count / (isPacked() ? packedBytes : bytes);
    const megabytes = (own) => ((own * packedBytes) / 1e6).toFixed(1);
    showProgress(`Loading: ${megabytes(share)} of ${megabytes(1)} MB`, 0.9 * share);
  }
  const stream = new Blob(parts).stream();
  const plain = isPacked() ? stream.pipeThrough(new DecompressionStream("gzip")) : stream;
  return WebAssembly.compileStreaming(new Response(plain, { headers: { "content-type": "application/wasm" } }));
}

async function load() {
  const program = await (await get("program.json", { cache: "no-cache" })).json();
  return Promise.all([import(`./${program.folder}/demo.js`), download(program)]);
}

async function play() {
  if (!globalThis.WebAssembly || !hasWebGl2()) {
    const advice = "Wavewright needs WebGL2 and WebAssembly. Turn on graphics acceleration in the browser's settings, or try another browser.";
    return stop("This browser cannot draw it", advice);
  }
  // The program looks AudioContext up as it is imported.
  manageSound();
  let glue, module;
  try {
    [glue, module] = await load();
  } catch (error) {
    return stop("It could not be loaded", "Check the connection, and reload.", error.message);
  }
  showProgress("Starting…", 0.95);
  if (!canKeep()) {
    tell("This browser forbids the page to keep anything, so settings and saves will be gone after a reload.");
  }
  globalThis.wavewrightHost = host;
  addEventListener("error", ({ error }) => {
    // Such as a lack of memory, which is no panic.
    if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
      host.crash(String(error));
    }
  });
  await glue.default({ module_or_path: module }).catch((error) => host.crash(String(error)));
}

play();
