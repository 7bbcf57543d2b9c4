// Drawing on A, by pointer and by keyboard. The sketch runs ahead of the runs that Python makes.

import { cellsBetween, Sketch, withEntry } from "./sketch.js";
import { Toolbar } from "./toolbar.js";

/** @import { Cell, Picture } from "./picture.js" */
/** @import { Rows } from "./sketch.js" */

/**
 * @typedef {object} EditorEvents
 * @property {() => void} change  the sketch or the selected entry has changed
 * @property {() => void} finish  the sketch is ready to be run
 * @property {(start: Start) => void} open  another A is wanted
 * @property {() => void} leave
 *
 * @typedef {{link?: string, mixing?: Rows, challenge?: string}} Start
 */

/** @type {Record<string, Cell>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const KEYS = "Arrows choose an entry, Space sets or clears it, and Enter types its value.";

export class Editor {
  /** @param {Picture} picture of A @param {EditorEvents} on */
  constructor(picture, on) {
    this.picture = picture;
    this.on = on;
    /** @type {any} */
    this.view = null;
    this.sketch = new Sketch([[]]);
    /** @type {Cell} */
    this.selected = [0, 0];
    /** @type {{last: Cell, clears: boolean} | null} */
    this.stroke = null;
    this.unrun = false; // the sketch is not the A of the setup
    this.toolbar = new Toolbar(this);
    Object.assign(picture.canvas, {
      onpointerdown: (/** @type {PointerEvent} */ event) => this.press(event),
      onpointermove: (/** @type {PointerEvent} */ event) => this.drag(event),
      onlostpointercapture: () => this.lift(),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.key(event),
    });
  }

  get active() {
    return Boolean(this.view?.drawn);
  }

  /** @param {any} setup */
  show({ drawing, frame }) {
    const wasActive = this.active;
    const { canvas } = this.picture;
    const focused = document.activeElement;
    const hadFocus = focused === this.toolbar.enter || this.toolbar.root.contains(focused);
    this.view = drawing;
    this.toolbar.show(drawing);
    // As an application, it gets the arrow keys that a screen reader would keep for itself.
    Object.assign(canvas, {
      tabIndex: this.active ? 0 : -1,
      role: this.active ? "application" : "img",
    });
    canvas.ariaDescription = this.active ? KEYS : null;
    // The button that was pressed has gone.
    if (hadFocus && wasActive !== this.active) {
      (this.active ? canvas : this.toolbar.enter).focus({ preventScroll: true });
    }
    if (!this.active) {
      Object.assign(this, { stroke: null, unrun: false });
    } else if (!this.stroke) {
      const A = frame.pictures.truth.values;
      if (wasActive) this.sketch.become(A);
      else this.sketch = new Sketch(A);
      this.unrun = false;
      this.keepSelectionInside();
    }
  }

  /** Draw on the A that is shown, or on the first pattern if that is too large. */
  enter() {
    const { shape, values } = this.picture.record;
    const fits = shape[0] <= this.view.limits.rows && shape[1] <= this.view.limits.columns;
    this.on.open(fits ? { mixing: values } : Object.values(this.view.patterns)[0]);
  }

  /** @param {PointerEvent} event */
  press(event) {
    const cell = this.active && event.button === 0 && this.picture.cellAt(event);
    if (!cell || this.stroke) return;
    this.toolbar.value.blur(); // what was typed belongs to the entry selected before
    this.selected = cell;
    if (event.shiftKey || this.toolbar.selecting.checked) {
      this.changed();
      event.preventDefault(); // or the canvas would take the focus
      this.toolbar.value.focus({ preventScroll: true });
      return;
    }
    this.picture.canvas.setPointerCapture(event.pointerId);
    this.stroke = { last: cell, clears: this.sketch.A[cell[0]][cell[1]] !== 0 };
    this.sketch.become(this.toggled(cell));
    this.unrun = true;
    this.changed();
  }

  /** A stroke does to each entry what it did to the first. @param {PointerEvent} event */
  drag(event) {
    const cell = this.stroke && this.picture.cellAt(event);
    if (!this.stroke || !cell || `${cell}` === `${this.stroke.last}`) return;
    for (const [i, j] of cellsBetween(this.stroke.last, cell)) {
      if ((this.sketch.A[i][j] !== 0) === this.stroke.clears) this.sketch.A = this.toggled([i, j]);
    }
    this.selected = this.stroke.last = cell;
    this.changed();
  }

  lift() {
    if (!this.stroke) return;
    this.stroke = null;
    this.finish();
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (!this.active || this.stroke) return;
    const [i, j] = this.selected;
    const step = ARROWS[event.key];
    if (step) {
      this.selected = [i + step[0], j + step[1]];
      this.changed();
    } else if (event.key === " ") this.edit(this.toggled(this.selected));
    else if (event.key === "Enter") this.toolbar.value.focus();
    else if (event.key.toLowerCase() === "z" && (event.ctrlKey || event.metaKey)) {
      this[event.shiftKey ? "redo" : "undo"]();
    } else return;
    event.preventDefault();
  }

  /** @param {string} text */
  type(text) {
    const value = Number(text.replace("−", "-").replace(",", "."));
    const { entry } = this.view.limits;
    const fits = Math.abs(value) <= entry && (value === 0 || Math.abs(value) >= 0.001);
    this.toolbar.complain(fits ? "" : `An entry is 0, or a number from ±0.001 to ±${entry}.`);
    if (fits) this.edit(withEntry(this.sketch.A, this.selected, Number(value.toFixed(3))));
  }

  addRow() {
    const { A } = this.sketch;
    this.selected = [A.length, this.selected[1]];
    this.edit([...A, A[0].map(() => 0)]);
  }

  addColumn() {
    const { A } = this.sketch;
    this.selected = [this.selected[0], A[0].length];
    this.edit(A.map((row) => [...row, 0]));
  }

  removeRow() {
    this.edit(this.sketch.A.toSpliced(this.selected[0], 1));
  }

  removeColumn() {
    this.edit(this.sketch.A.map((row) => row.toSpliced(this.selected[1], 1)));
  }

  undo() {
    this.sketch.undo();
    this.finish();
  }

  redo() {
    this.sketch.redo();
    this.finish();
  }

  /** The sketch with this entry cleared, or set as runs/patterns.py would. @param {Cell} cell */
  toggled([i, j]) {
    const { A } = this.sketch;
    const { values, shift } = this.view.pen;
    return withEntry(A, [i, j], A[i][j] ? 0 : values[(i + shift * j) % values.length]);
  }

  /** @param {Rows} A */
  edit(A) {
    this.sketch.become(A);
    this.finish();
  }

  finish() {
    this.unrun = true;
    this.changed();
    this.on.finish();
  }

  changed() {
    this.keepSelectionInside();
    this.on.change();
  }

  keepSelectionInside() {
    /** @type {(index: number, list: unknown[]) => number} */
    const within = (index, list) => Math.max(Math.min(index, list.length - 1), 0);
    const { A } = this.sketch;
    const [i, j] = this.selected;
    this.selected = [within(i, A), within(j, A[0])];
    this.toolbar.update();
  }
}
