// Buttons, the scrubber and the keyboard.

import { part } from "./words.js";

/** @import { Player } from "./player.js" */

const TYPING =
  'textarea, select, [contenteditable], [role="combobox"], [role="slider"], [role="radio"], input:not([type="checkbox"])';
const PRESSED_BY_SPACE = 'button, summary, input[type="checkbox"], [role="button"]';

/** @type {(player: Player, signal: AbortSignal) => void} */
export function connectControls(player, signal) {
  const { root } = player;
  /** @type {Record<string, () => void>} */
  const actions = {
    first: () => player.go(0),
    back: () => player.move(-1),
    play: () => (player.playing ? player.pause() : player.play()),
    next: () => player.move(1),
    last: () => player.go(player.lastStep),
    accepted: () => player.jump("accepted"),
    rejected: () => player.jump("rejected"),
    wrong: () => player.jump("wrong"),
    present: () => present(root, !root.classList.contains("presenting")),
  };
  for (const [name, action] of Object.entries(actions)) {
    part(root, name).onclick = (/** @type {MouseEvent} */ event) => {
      // After a mouse click, Space should play and not press this button again.
      if (event.detail) part(root, name).blur();
      action();
    };
  }
  const scrubber = part(root, "scrubber");
  scrubber.max = player.lastStep;
  scrubber.oninput = () => player.go(Number(scrubber.value));

  /** @type {Record<string, string>} */
  const keys = { ArrowLeft: "back", ArrowRight: "next", " ": "play", Home: "first", End: "last" };
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (event.key === "Escape") present(root, false);
    if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    const target = /** @type {Element} */ (event.composedPath()[0]);
    if (target !== scrubber && target.closest?.(TYPING)) return;
    if (event.key === " " && target.closest?.(PRESSED_BY_SPACE)) return;
    event.preventDefault();
    actions[keys[event.key]]();
  };
  addEventListener("keydown", onKey, { signal });
  root.onfullscreenchange = () => document.fullscreenElement || present(root, false);
}

/** Fill the screen, or just the window where a frame forbids that. */
/** @type {(root: HTMLElement, on: boolean) => Promise<void>} */
async function present(root, on) {
  root.classList.toggle("presenting", on);
  part(root, "present").textContent = on ? "Exit" : "Present";
  if (!on) {
    root.popover = null;
    if (document.fullscreenElement === root) await document.exitFullscreen();
    return;
  }
  try {
    await root.requestFullscreen();
  } catch {
    root.popover = "manual";
    root.showPopover();
  }
}
