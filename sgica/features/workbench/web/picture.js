// One matrix of the workbench: its title, its cells, its indices and its colour bar.

import { evenAxis, indexAt, startOf, upTo } from "../../../drawing/web/axis.js";
import { colourBar } from "../../../drawing/web/colour_bar.js";
import { element } from "../../../drawing/web/dom.js";
import {
  freshPen,
  letteringOf,
  namedIndices,
  paintCells,
  paintNumbers,
  shortName,
} from "../../../drawing/web/painter.js";
import { croppedCells, keptIndices } from "./crop.js";
import { sharingCells } from "./frames.js";

const COLUMN_WIDTH = 54; // pixels that a column gets if there is room, so that none is a sliver
const GUTTER = 28; // pixels for the rows' indices
const NAMES_GUTTER = 90; // pixels for their names
const FOOT = 18; // pixels for the columns' marks
const INDEX_PITCH = 14; // pixels that a row needs for its index
const FEW_LIT = 12; // cells
const VEIL = 0.25; // the opacity of cells that are not lit

/** @type {Record<string, string>} */
export const STATUS_SIGNS = { found: "✓", missed: "✗", spurious: "+", uncounted: "·" };

/** @import { Lettering } from "../../../drawing/web/painter.js" */
/** @typedef {[number, number]} Cell */
/** @typedef {{lit?: Cell[], rows?: number[], ring?: Cell | null, label?: string}} Light */

/** @type {(value: number, decimals: number) => string} */
export const signed = (value, decimals) => `${Number(value.toFixed(decimals))}`.replace("-", "−");

/** A canvas cannot read `light-dark(a, b)`, which is how the style sheet holds a tone. */
/** @type {(style: CSSStyleDeclaration, name: string, dark: boolean) => string} */
export const toneOf = (style, name, dark) =>
  style.getPropertyValue(`--${name}`).match(/#\w+/g)?.[Number(dark)] ?? style.color;

export class Picture {
  /** @param {string} name */
  constructor(name) {
    this.name = name;
    /** @type {any} */
    this.record = null;
    /** @type {{statuses?: string[], labels?: string[] | null, rank?: number[] | null, sharing?: boolean}} */
    this.extras = {};
    /** @type {Light} */
    this.light = {};
    /** Only a picture that is drawn on has one, and lines between its cells. @type {Cell | null} */
    this.selected = null;
    this.box = { x: 0, y: 1, w: 0, h: 0 };
    this.rows = this.columns = evenAxis([], 0, 0);
    /** The rows and columns on show. @type {import("./crop.js").Kept} */
    this.kept = { rows: [], columns: [] };
    /** Their cells, once they have been painted. @type {import("../../../drawing/web/cells.js").Cells | null} */
    this.cells = null;
    this.title = element("figcaption");
    this.canvas = element("canvas", { role: "img" });
    this.key = element("div", { className: "colours" });
    this.foot = element("div", { className: "foot" }, this.key);
    this.root = element("figure", {}, this.title, this.canvas, this.foot);
    this.root.dataset.picture = name;
  }

  /** @param {any} record @param {Picture["extras"]} extras */
  show(record, extras = {}) {
    this.root.hidden = !record;
    if (record && record.scale.limit !== this.record?.scale.limit) {
      this.key.replaceChildren(colourBar(record.scale));
    }
    this.record = record;
    this.extras = extras;
    this.light = {};
    this.cells = null;
    this.title.textContent = record?.title ?? "";
    this.canvas.ariaLabel = "";
    if (!record) return;
    // Rows in their own order, as while A is drawn, all stay.
    this.kept = keptIndices(record.shape, extras.rank ? record.idle : [], this.square);
    const title = this.leftOut ? `${record.title}. ${this.cropNote}` : record.title;
    this.canvas.ariaLabel = `${title}: ${this.kept.rows.length} by ${this.kept.columns.length}`;
  }

  get square() {
    return this.name === "covariance";
  }

  /** How many rows are not on show. */
  get leftOut() {
    return this.record.shape[0] - this.kept.rows.length;
  }

  get cropNote() {
    const sensors = this.leftOut > 1 ? "sensors that hear" : "sensor that hears";
    return `Not shown: ${this.leftOut} ${sensors} no source`;
  }

  /** A crop enlarges the cells, but must not fill a picture with digits that had none. */
  get withoutDigits() {
    return this.leftOut > 0 && this.box.h / this.record.shape[0] < INDEX_PITCH;
  }

  /** The cell under the pointer. @type {(event: MouseEvent) => Cell | null} */
  cellAt(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    const { x, y, w, h } = this.box;
    const down = (event.clientY - top - y) / h;
    const across = (event.clientX - left - x) / w;
    if (!this.record || !(down >= 0 && down < 1 && across >= 0 && across < 1)) return null;
    if (!this.record.shape[1]) return null;
    return [indexAt(this.rows, y + down * h), indexAt(this.columns, x + across * w)];
  }

  /** @param {Light} light */
  paint(light = this.light) {
    this.light = light;
    const { canvas } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!this.record || !width) return;
    this.draw(freshPen(canvas, width, height), letteringOf(canvas));
  }

  /** At the size of the canvas. @type {(pen: CanvasRenderingContext2D, lettering: Lettering) => void} */
  draw(pen, lettering) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { statuses = [] } = this.extras;
    const { ring, label } = this.light;
    this.fit(width, height);
    this.paintCells(pen, lettering);
    Object.assign(pen, { font: `12px ${lettering.family}`, fillStyle: lettering.ink });
    this.paintRowNames(pen);
    if (statuses.length) this.paintStatuses(pen, statuses, lettering);
    else if (this.square && this.leftOut) this.paintCropNote(pen, width);
    else this.paintColumnNumbers(pen);
    if (ring && label) this.paintLabel(pen, ring, label, lettering);
  }

  /** @type {(pen: CanvasRenderingContext2D, cell: Cell, text: string, lettering: Lettering) => void} */
  paintLabel(pen, cell, text, { family, ink, dark }) {
    const [x, y, w, h] = this.rectangle(cell);
    Object.assign(pen, { font: `600 13px ${family}`, textAlign: "left" });
    const width = pen.measureText(text).width + 8;
    const left = x + w + 4 + width < this.box.x + this.box.w ? x + w + 4 : x - width - 4;
    const middle = Math.max(y + h / 2, 10);
    pen.fillStyle = ink;
    pen.fillRect(left, middle - 9, width, 18);
    pen.fillStyle = dark ? "#000" : "#fff";
    pen.fillText(text, left + 4, middle + 1);
  }

  /** @param {number} width @param {number} height */
  fit(width, height) {
    const { kept, square } = this;
    const rows = kept.rows.length;
    const columns = kept.columns.length;
    const named = this.extras.labels && (height - FOOT) / rows >= 11;
    const gutter = named ? NAMES_GUTTER : GUTTER;
    const room = width - gutter - 2;
    const tallest = height - FOOT - 2;
    const h = square ? Math.min(tallest, room) : tallest;
    const wanted = Math.max(columns, 1) * Math.max(h / rows, square ? 0 : COLUMN_WIDTH);
    const w = Math.floor(Math.min(wanted, room));
    this.box = { x: Math.max(Math.round((width - w) / 2), gutter), y: 1, w, h };
    const { rank } = this.extras;
    this.rows = evenAxis(kept.rows, this.box.y, h, rank);
    this.columns = evenAxis(kept.columns, this.box.x, w, square ? rank : null);
    this.canvas.dataset.cells = Object.values(this.box).join(" ");
  }

  /** @type {(cell: Cell) => [number, number, number, number]} */
  rectangle([i, j]) {
    const { rows, columns } = this;
    return [startOf(columns, j), startOf(rows, i), columns.size, rows.size];
  }

  /** The same cells come back until the next frame, so that the painter can keep their image. */
  shownCells() {
    if (this.cells) return this.cells;
    const { record } = this;
    const { codes, colours } = this.extras.sharing
      ? sharingCells(record)
      : { codes: record.codes, colours: record.scale.colours };
    const whole = { codes, colours, values: record.values?.flat() };
    this.cells = this.leftOut ? croppedCells(whole, record, this.kept) : whole;
    return this.cells;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Lettering} lettering */
  paintCells(pen, lettering) {
    const { x, y, w, h } = this.box;
    const { pooled, shape } = this.record;
    const cells = this.shownCells();
    const { codes, colours } = cells;
    const whole = `${pooled}` === `${shape}`;
    const { lit = [], rows = [], ring } = this.light;
    pen.save();
    pen.strokeStyle = "#8889";
    pen.strokeRect(x - 0.5, y - 0.5, w + 1, h + 1);
    pen.fillStyle = "#8884";
    for (const i of rows) pen.fillRect(x, this.rectangle([i, 0])[1], w, this.rows.size);
    pen.beginPath();
    for (const cell of lit) pen.rect(...this.rectangle(cell));
    if (codes.length) {
      const down = pooled[0] === shape[0] ? this.rows : evenAxis(upTo(pooled[0]), y, h);
      const across = pooled[1] === shape[1] ? this.columns : evenAxis(upTo(pooled[1]), x, w);
      pen.save();
      pen.globalAlpha = lit.length ? VEIL : 1;
      paintCells(pen, cells, down, across);
      pen.globalAlpha = 1;
      if (lit.length) {
        pen.clip();
        paintCells(pen, cells, down, across);
      }
      pen.restore();
      // Veiled cells are nearly the page's colour, and so take its ink.
      const plain = lit.length ? { ...cells, colours: colours.map(() => [0, 0, 0, 0]) } : cells;
      if (whole && !this.withoutDigits) paintNumbers(pen, plain, down, across, lettering);
      pen.fillStyle = "#8884";
    }
    if (this.selected) {
      for (let i = 1; i < shape[0]; i++) pen.fillRect(x, this.rectangle([i, 0])[1], w, 1);
      for (let j = 1; j < shape[1]; j++) pen.fillRect(this.rectangle([0, j])[0], y, 1, h);
    }
    pen.strokeStyle = lettering.ink;
    // The outlines of many narrow cells would merge into bars, which would hide them.
    const outlinesFit = Math.min(this.rows.size, this.columns.size) > 4 || lit.length < FEW_LIT;
    if (lit.length && outlinesFit) pen.stroke();
    pen.lineWidth = 2;
    for (const cell of [ring, this.selected]) if (cell) pen.strokeRect(...this.rectangle(cell));
    pen.restore();
  }

  /** @param {CanvasRenderingContext2D} pen */
  paintRowNames(pen) {
    const { x, y, h } = this.box;
    const { rows } = this;
    const labels = x >= NAMES_GUTTER && rows.size >= 11 ? this.extras.labels : null;
    pen.textAlign = "right";
    const named = this.withoutDigits ? [] : namedIndices(rows, labels ? 11 : INDEX_PITCH);
    for (const [i, middle] of named) {
      pen.fillText(shortName(labels, i), x - 4, Math.max(middle, 6), x - 4);
    }
    if (named.length || this.root.previousElementSibling?.matches("figure:not([hidden])")) return;
    pen.save();
    pen.translate(x - 10, y + h / 2);
    pen.rotate(-Math.PI / 2);
    pen.textAlign = "center";
    const part = this.leftOut ? `${this.kept.rows.length} of ` : "";
    pen.fillText(`${part}${this.record.shape[0]} sensors, sorted by source`, 0, 0, h);
    pen.restore();
  }

  /** @param {CanvasRenderingContext2D} pen @param {number} width  of the canvas */
  paintCropNote(pen, width) {
    const { x, y, w, h } = this.box;
    const half = Math.min(pen.measureText(this.cropNote).width, width) / 2;
    pen.textAlign = "center";
    pen.fillText(this.cropNote, Math.min(x + w / 2, width - half), y + h + FOOT / 2 + 2, width);
  }

  /** @param {CanvasRenderingContext2D} pen */
  paintColumnNumbers(pen) {
    const { y, h } = this.box;
    const count = this.record.shape[1];
    pen.textAlign = "center";
    for (const [j, middle] of namedIndices(this.columns, count > 10 ? 21 : 14)) {
      const named = this.name === "truth" && this.columns.size >= COLUMN_WIDTH - 4;
      pen.fillText(named ? `source ${j}` : `${j}`, middle, y + h + FOOT / 2 + 2);
    }
  }

  /** A mark under each column, and dashes before those that A does not have. */
  /** @type {(pen: CanvasRenderingContext2D, statuses: string[], lettering: Lettering) => void} */
  paintStatuses(pen, statuses, { dark, ink }) {
    const { x, y, w, h } = this.box;
    const width = w / statuses.length;
    const style = getComputedStyle(this.canvas);
    const gap = width >= 5 ? 1 : 0;
    pen.textAlign = "center";
    for (const [j, status] of statuses.entries()) {
      pen.fillStyle = toneOf(style, status, dark);
      // Where there is no room for its sign, a mark still differs by more than its colour.
      const height = width >= 9 || status !== "found" ? FOOT - 3 : 4;
      pen.fillRect(x + j * width + gap / 2, y + h + 3, width - gap, height);
      pen.fillStyle = dark ? "#000" : "#fff";
      if (width >= 9)
        pen.fillText(STATUS_SIGNS[status], x + (j + 0.5) * width, y + h + FOOT / 2 + 2);
    }
    if (statuses.includes("spurious")) {
      pen.fillStyle = ink;
      const left = x + statuses.indexOf("spurious") * width;
      for (let top = y; top < y + h; top += 8) pen.fillRect(left, top, 1, 4);
    }
  }
}
