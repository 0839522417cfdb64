// All that the page says over the game. It is only ever set as text, since a link's words may be in it.

const cover = document.querySelector("#cover");
const notice = document.querySelector("#notice");
const LONGEST_CAUSE = 1500;
let hasStopped = false;

cover.querySelector("button").onclick = () => location.reload();
notice.querySelector("button").onclick = () => {
  notice.hidden = true;
  document.querySelector("#game").focus();
};

export const isStopped = () => hasStopped;

export function showProgress(text, share) {
  if (!hasStopped) {
    cover.querySelector("p").textContent = text;
    cover.querySelector("progress").value = share;
  }
}

export function uncover() {
  cover.hidden = !hasStopped;
}

// Only the first cause is shown: the others follow from it.
export function stop(title, advice, cause = "") {
  if (hasStopped) {
    return;
  }
  hasStopped = true;
  document.exitPointerLock?.();
  if (document.fullscreenElement) {
    document.exitFullscreen();
  }
  cover.querySelector("h1").textContent = title;
  cover.querySelector("p").textContent = advice;
  // A link is quoted in its error, and may be very long.
  const shortened = cause.replace(/([\w-]{30})[\w-]{70,}/g, "$1…").slice(0, LONGEST_CAUSE);
  Object.assign(cover.querySelector("pre"), { textContent: shortened, hidden: !cause });
  cover.querySelector("progress").hidden = true;
  cover.querySelector("nav").hidden = false;
  cover.hidden = false;
}

export function tell(text, link) {
  const field = notice.querySelector("input");
  notice.querySelector("p").textContent = text;
  Object.assign(field, { value: link ?? "", hidden: !link, onfocus: () => field.select() });
  notice.hidden = false;
}

export function withdrawLink() {
  notice.hidden ||= !notice.querySelector("input").hidden;
}
