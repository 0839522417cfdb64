// Runs before the first paint, so that an address that names a scene never shows the front page.
if (/[?&](scene|seed)=/.test(location.search) || /^#(recipe|town)=/.test(location.hash)) {
  document.documentElement.className = "playing";
  addEventListener("DOMContentLoaded", () =>
    import("./play.js").catch(() => {
      document.querySelector("#cover p").textContent = "The page could not be loaded. Try again, or use a newer browser.";
    }),
  );
}
// A link that is pasted over another differs only after its #, for which no browser loads anything.
addEventListener("hashchange", () => location.reload());
