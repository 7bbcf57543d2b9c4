// Going on, or back, by key, wheel or swipe.

import { CLICKER_STEPS } from "../../../drawing/web/clicker.js";

/** @import { Host } from "../../../drawing/web/host.js" */

/** @type {Record<string, number | undefined>} */
const SCROLLING_STEPS = { ArrowDown: 1, " ": 1, ArrowUp: -1 };
const WHEEL_AT_REST = 200; // milliseconds without a turn, after which a new scroll begins
const WHEEL_PACE = 1200; // milliseconds between steps, for a wheel that never rests
const LEAST_SCROLL = 30; // pixels
const LEAST_SWIPE = 60;

/**
 * `step` says whether there was a step to take. If not, the page may scroll.
 * @type {(root: HTMLElement, step: (direction: number) => boolean, host: Host) => void}
 */
export function followGestures(root, step, { onKey, signal }) {
  // In a window too small for the player or its picture, going up and down must scroll.
  const fits = () => {
    const { top, bottom } = root.getBoundingClientRect();
    const boxes = [root, ...root.querySelectorAll(".player-exhibit")];
    const scrolls = boxes.some((box) => box.scrollHeight > box.clientHeight + 1);
    return top >= 0 && bottom <= innerHeight + 1 && !scrolls;
  };

  onKey(({ key }) => {
    const direction = CLICKER_STEPS[key] ?? (fits() && SCROLLING_STEPS[key]);
    return Boolean(direction && step(direction));
  });

  const wheel = { turned: -Infinity, stepped: -Infinity, distance: 0, spent: false, strength: 0 };
  /** One scroll is one step, however long a touchpad coasts. @param {WheelEvent} event */
  const onWheel = (event) => {
    const { timeStamp: now, deltaY, ctrlKey } = event;
    if (ctrlKey || !fits()) return;
    const driven = now - wheel.stepped > WHEEL_PACE && Math.abs(deltaY) >= wheel.strength;
    if (now - wheel.turned > WHEEL_AT_REST || (wheel.spent && driven))
      Object.assign(wheel, { distance: 0, spent: false, strength: 0 });
    wheel.turned = now;
    wheel.distance += deltaY;
    wheel.strength = Math.max(wheel.strength, Math.abs(deltaY));
    if (!wheel.spent && Math.abs(wheel.distance) >= LEAST_SCROLL) {
      if (!step(Math.sign(wheel.distance))) return;
      Object.assign(wheel, { spent: true, stepped: now });
    }
    event.preventDefault();
  };
  root.addEventListener("wheel", onWheel, { signal, passive: false });

  /** @type {Touch | null} */
  let touched = null;
  /** @param {TouchEvent} event */
  const onTouch = ({ touches, target }) => {
    const held = /** @type {Element} */ (target).closest(".grabs, input");
    touched = touches.length === 1 && !held ? touches[0] : null;
  };
  /** Sideways over the picture is pointing, and not a swipe. @param {TouchEvent} event */
  const onLift = ({ changedTouches: [{ clientX, clientY }], target }) => {
    if (!touched) return;
    const across = touched.clientX - clientX;
    const down = touched.clientY - clientY;
    const sideways = Math.abs(across) > Math.abs(down);
    if (sideways ? /** @type {Element} */ (target).closest(".region") : !fits()) return;
    const distance = sideways ? across : down;
    if (Math.abs(distance) > LEAST_SWIPE) step(Math.sign(distance));
  };
  root.addEventListener("touchstart", onTouch, { signal, passive: true });
  root.addEventListener("touchend", onLift, { signal });
}
