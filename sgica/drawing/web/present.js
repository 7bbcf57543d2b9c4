// Present: one widget fills the screen, or just the window where a frame forbids that.

/** @import { Host } from "./host.js" */

/** While it presents, `root` has the class "presenting". */
/** @type {(root: HTMLElement, button: HTMLElement, host: Host) => void} */
export function connectPresent(root, button, host) {
  const isOn = () => root.classList.contains("presenting");
  /** @param {boolean} on */
  const turn = async (on) => {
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
  };
  button.textContent = "Present";
  button.dataset.part = "present";
  button.onclick = () => turn(!isOn());
  root.onfullscreenchange = () => document.fullscreenElement || turn(false);
  host.onKey(({ key }) => {
    if (key === "Escape" && isOn()) turn(false);
    return false;
  });
}
