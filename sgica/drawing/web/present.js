// Present: one widget fills the screen, or just the window where a frame forbids that.

/** @import { Host } from "./host.js" */

/** @param {HTMLElement} root */
export const isPresenting = (root) => root.classList.contains("presenting");

/** @type {(root: HTMLElement, button: HTMLElement, on: boolean) => Promise<void>} */
export async function setPresenting(root, button, on) {
  root.classList.toggle("presenting", on);
  button.textContent = on ? "Exit" : "Present";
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

/** For a widget that has no other use for Escape. */
/** @type {(root: HTMLElement, button: HTMLElement, host: Host) => void} */
export function connectPresent(root, button, host) {
  button.textContent = "Present";
  button.dataset.part = "present";
  button.onclick = () => setPresenting(root, button, !isPresenting(root));
  root.onfullscreenchange = () => document.fullscreenElement || setPresenting(root, button, false);
  host.onKey(({ key }) => {
    if (key === "Escape" && isPresenting(root)) setPresenting(root, button, false);
    return false;
  });
}
