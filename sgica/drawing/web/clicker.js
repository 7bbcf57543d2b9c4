// Who gets a key: the control that has the focus, or the page's steps. A clicker sends the arrows,
// or Page Up and Page Down, and must step whatever the mouse has touched before.

/** It returns whether it had a use for the key. @typedef {(event: KeyboardEvent) => boolean} KeyListener */

/** @type {Record<string, number | undefined>} */
export const CLICKER_STEPS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

const MENUS = '[role="menu"], [role="listbox"], [role="dialog"], dialog, textarea';
// These need the arrows however they were reached, but have no use for Page Up and Page Down.
const FIELDS = 'input:is([type="text"], [type="number"]), [role="combobox"], [role="application"]';
// These keep their keys only for someone who came by the keyboard.
const CHOOSERS =
  'input:is([type="range"], [type="radio"]), select, [role="slider"], [role="radio"]';
const PRESSED_BY_SPACE = 'button, summary, input[type="checkbox"], [role="button"]';

export class Clicker {
  /** @type {Set<KeyListener>} */
  listeners = new Set();
  /** @type {Element | null} what the pointer last pressed, until Tab moves on */
  pressed = null;

  /** @param {() => boolean} menuIsOpen  one of the host's own */
  constructor(menuIsOpen = () => false) {
    this.menuIsOpen = menuIsOpen;
    const early = { capture: true };
    addEventListener("pointerdown", (event) => this.onPress(event), early);
    addEventListener("keydown", (event) => this.onKey(event), early);
    addEventListener("keyup", (event) => this.onKeyUp(event), early);
  }

  /** @param {KeyListener} listener @param {AbortSignal} signal */
  listen(listener, signal) {
    this.listeners.add(listener);
    signal.addEventListener("abort", () => this.listeners.delete(listener));
  }

  /** @param {PointerEvent} event */
  onPress({ target }) {
    this.pressed = target instanceof Element ? (target.closest("label") ?? target) : null;
  }

  /** @param {Element} control */
  wasPressed(control) {
    const { pressed } = this;
    return (
      pressed === control || (pressed instanceof HTMLLabelElement && pressed.contains(control))
    );
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (event.key === "Tab") this.pressed = null;
    if (event.altKey || event.ctrlKey || event.metaKey || this.isClaimed(event)) return;
    if (![...this.listeners].some((listener) => listener(event))) return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** A field that was clicked into gives the keys back once its value is entered. */
  /** @param {KeyboardEvent} event */
  onKeyUp({ key, target }) {
    const isField = target instanceof HTMLInputElement && target.matches(FIELDS);
    if (key === "Enter" && isField && this.listeners.size && this.wasPressed(target)) target.blur();
  }

  /** @param {KeyboardEvent} event */
  isClaimed({ key, target }) {
    if (!(target instanceof Element)) return false;
    if (target.closest(MENUS) || this.menuIsOpen()) return true;
    if (target.closest(FIELDS)) return !key.startsWith("Page");
    if (target.closest(CHOOSERS)) return !(CLICKER_STEPS[key] && this.wasPressed(target));
    return key === " " && Boolean(target.closest(PRESSED_BY_SPACE));
  }
}
