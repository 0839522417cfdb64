// The pointer lock. A browser only grants it soon after a click, and ends it at Esc without passing that key on.

const canvas = document.querySelector("#game");
const hint = document.querySelector("#hint");
let isWanted = false;
let wasLocked = false;
let hasLeft = false;
let hasGamepad = false;

const isLocked = () => document.pointerLockElement === canvas;

function lock() {
  if (isWanted && !isLocked() && navigator.userActivation?.isActive !== false) {
    // After a refusal the hint stays, and the next click tries again.
    canvas.requestPointerLock?.()?.catch(() => {});
  }
}

function update() {
  hint.hidden = !isWanted || isLocked() || hasGamepad;
  if (!isWanted && isLocked()) {
    document.exitPointerLock();
  }
}

export function holdMouse(isHeld) {
  if (isWanted !== isHeld) {
    isWanted = isHeld;
    lock();
    update();
  }
}

export function wasLeft() {
  const answer = hasLeft;
  hasLeft = false;
  return answer;
}

canvas.addEventListener("pointerdown", lock);
addEventListener("gamepadconnected", () => {
  hasGamepad = true;
  update();
});
document.addEventListener("pointerlockchange", () => {
  // A request that comes to nothing is also told as a change.
  hasLeft ||= isWanted && wasLocked && !isLocked();
  wasLocked = isLocked();
  update();
});
document.addEventListener("visibilitychange", () => {
  hasLeft ||= document.hidden;
});
