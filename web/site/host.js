// What the program asks of the page. Its side of this is the demo's platform/page.rs.
import { stop, tell, uncover, withdrawLink } from "./messages.js";
import { holdMouse, wasLeft } from "./mouse.js";
import { updateSound } from "./sound.js";

// The program's flags that an address may set. None of them names a file.
const FLAGS = ["scene", "seed", "difficulty", "ground", "look", "enemies", "card", "off", "graphics"];
const BROWSER_KEYS = ["F5", "F11", "F12"];

const canvas = document.querySelector("#game");
// A visitor's changes to a linked town are kept under that link, so a reload needs it. A recipe has become the draft.
const lastingLink = location.hash.startsWith("#town=") ? location.hash : "";
const ownAddress = location.pathname + location.search + lastingLink;

function setAddress(address) {
  try {
    history.replaceState(null, "", address);
  } catch {
    // A frame that is sandboxed has no address of its own.
  }
}

function crash(cause) {
  console.error(cause);
  stop("Wavewright has crashed", "What was saved is still there. Reload to go on from it.", cause);
  updateSound();
}

export const host = {
  flags() {
    const named = [...new URLSearchParams(location.search)].filter(([name]) => FLAGS.includes(name));
    const link = /^#(recipe|town)=/.test(location.hash) ? [["link", location.hash]] : [];
    return [...named, ...link].map(([name, value]) => `--${name}=${value}`);
  },
  appear() {
    uncover();
    canvas.focus();
  },
  refuse(cause) {
    stop("This address cannot be opened", "It may have been cut short or mistyped.", cause);
  },
  crash,
  quit() {
    location.href = "./";
  },
  holdMouse,
  wasLeft,
  showLink(text) {
    const scene = text.startsWith("town=") ? "build" : "studio";
    const link = new URL(`?scene=${scene}#${text}`, location.href).href;
    setAddress(link);
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(link))
      .then(() => tell("The link is copied.", link), () => tell("Here is the link to copy.", link));
  },
  forgetLink() {
    if (location.hash !== lastingLink) {
      setAddress(ownAddress);
    }
    withdrawLink();
  },
};

canvas.addEventListener("webglcontextlost", () => {
  stop("The browser has taken the graphics away", "What was saved is still there. Reload to go on from it.");
  updateSound();
});
// The canvas would swallow these.
addEventListener(
  "keydown",
  (event) => {
    const isReload = event.code === "KeyR" && (event.ctrlKey || event.metaKey);
    if (isReload || BROWSER_KEYS.includes(event.code)) {
      event.stopPropagation();
    }
  },
  true,
);
// Otherwise, while it loads, the browser leaves the page to show a file that is dropped.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => event.preventDefault());
}
// egui's hidden text field asks for the focus. That is the canvas's, and in another site's frame the asking is an error.
Object.defineProperty(HTMLInputElement.prototype, "autofocus", { set() {} });
