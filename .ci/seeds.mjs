// Prints the report of a wasm32 build of wavewright-seeds: node .ci/seeds.mjs FILE.wasm
import { readFileSync } from "node:fs";

const module = new WebAssembly.Module(readFileSync(process.argv[2]));
// It imports a browser's random numbers, which a seeded run must never ask for.
const imports = {};
for (const { module: from, name } of WebAssembly.Module.imports(module)) {
  (imports[from] ??= {})[name] = () => {
    throw new Error(`${name} was called`);
  };
}
const { report, memory } = new WebAssembly.Instance(module, imports).exports;
const start = report() >>> 0;
const bytes = new Uint8Array(memory.buffer, start);
process.stdout.write(bytes.slice(0, bytes.indexOf(0)));
