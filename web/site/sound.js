// A browser keeps sound off until the first click or key. It is also off while the tab is hidden.
import { isStopped } from "./messages.js";

const contexts = [];

export function updateSound() {
  const isWanted = !document.hidden && !isStopped();
  for (const context of contexts) {
    (isWanted ? context.resume() : context.suspend()).catch(() => {});
  }
}

// Bevy does not hand out its AudioContext, so that is caught as it is made.
export function manageSound() {
  if (globalThis.AudioContext) {
    globalThis.AudioContext = class extends AudioContext {
      constructor(...options) {
        super(...options);
        contexts.push(this);
      }
    };
  }
  for (const kind of ["pointerup", "keydown", "visibilitychange"]) {
    addEventListener(kind, updateSound, true);
  }
}
