// What a view asks to have drawn: shapes, and regions that answer a pointer or the keys.
// A shape with a key keeps its identity, and moves when the next scene has it elsewhere.

import { numbersOfCells } from "../../../../drawing/web/cells.js";

/** @import { Axis } from "../../../../drawing/web/axis.js" */
/** @import { Cells } from "../../../../drawing/web/cells.js" */
/** @import { State } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */

/**
 * @typedef {object} Style
 * @property {string=} key
 * @property {Record<string, any>=} from  where it comes from, when it first appears
 * @property {string=} follows  the key of a shape that it takes over from, if they look the same
 * @property {string=} tone  a name from the palette, "ink" or "page"
 * @property {number=} alpha
 * @property {number=} fill  the opacity of the inside
 * @property {number=} width  of a line
 * @property {number[]=} dash
 * @property {Box=} clip
 * @property {boolean=} arrow
 * @property {boolean=} curved  it leaves level, and arrives level
 * @property {boolean=} bent  it leaves level, and arrives at a slant, clear of a level arrow
 * @property {number=} size  of text, in em
 * @property {CanvasTextAlign=} align
 * @property {boolean=} bold
 * @property {boolean=} halo
 * @property {boolean=} top  it is painted after the others
 * @property {number=} room  the most pixels that a text may take
 * @property {boolean | number[]=} numbers  whether a grid's cells show theirs, or the cells that do
 * @property {number=} count  a number that runs up or down in place of the text's #
 *
 * @typedef {Style & {kind: string} & Record<string, any>} Shape
 * @typedef {Partial<State>} Patch
 *
 * @typedef {object} Region
 * @property {string} name
 * @property {string} label  for a screen reader
 * @property {Box} box
 * @property {(x: number, y: number) => Patch} point
 * @property {((across: number, down: number) => Patch)=} move  by the arrow keys
 * @property {((x: number, y: number) => ((x: number, y: number) => Patch) | null)=} grab
 * @property {((state: State) => Patch | {request: object} | null)=} choose  a click, or Enter
 * @property {number=} cell  the side of one, in pixels, if it is a matrix
 * @property {boolean=} covariance  it is the whole of Σ, or of the residual
 * @property {Map<number, Point>=} points  those of K
 */

export const TAG_EM = 1.15; // the height of a tag
const TITLE_LIFT_EM = 0.85; // from the top of a panel to the middle of its title
const NAME_DROP_EM = 0.7; // from its foot to the middle of a name below it

export class Scene {
  /** @type {Shape[]} */
  shapes = [];
  /** @type {Region[]} */
  regions = [];
  /** The sentence that introduces the picture. */
  lead = "";
  /** The line of arithmetic for whatever is pointed at. */
  readout = "";

  /** @param {number} width @param {number} height @param {number} em */
  constructor(width, height, em) {
    this.width = width;
    this.height = height;
    this.em = em;
    this.wide = width > 1.45 * height;
  }

  /** @type {(cells: Cells, rows: Axis, columns: Axis, style?: Style) => Shape} */
  grid(cells, rows, columns, style) {
    const shape = { kind: "grid", cells, rows, columns, ...style };
    this.shapes.push(shape);
    return shape;
  }

  /** Whether some matrix shows all its numbers. A single row or column does not count. */
  get showsEveryNumber() {
    return this.shapes.some(({ kind, cells, rows, columns, numbers = true }) => {
      if (kind !== "grid" || numbers !== true) return false;
      const isMatrix = rows.indices.length > 1 && columns.indices.length > 1;
      return isMatrix && numbersOfCells(cells, columns.size, rows.size, true) !== null;
    });
  }

  /** @type {(box: Box, style?: Style) => void} */
  box({ x, y, w, h }, style) {
    if (Number.isFinite(x + y)) this.shapes.push({ kind: "box", x, y, w, h, ...style });
  }

  /** @type {(from: Point, to: Point, style?: Style) => void} */
  line(from, to, style) {
    this.polyline([from, to], style);
  }

  /** @type {(points: Point[], style?: Style) => void} */
  polyline(points, style) {
    const path = points.flat();
    if (path.every(Number.isFinite)) this.shapes.push({ kind: "line", path, ...style });
  }

  /** @type {(form: "dot" | "ring" | "diamond" | "cross", centre: Point, radius: number, style?: Style) => void} */
  mark(form, [x, y], radius, style) {
    if (Number.isFinite(x + y)) this.shapes.push({ kind: "mark", form, x, y, radius, ...style });
  }

  /** @type {(text: string, place: Point, style?: Style) => void} */
  text(text, [x, y], style) {
    if (text && Number.isFinite(x + y)) this.shapes.push({ kind: "text", text, x, y, ...style });
  }

  /** The height at which a title stands, over a panel whose top is here. @param {number} top */
  lineAbove(top) {
    return top - TITLE_LIFT_EM * this.em;
  }

  /** The height at which names stand under a panel. @param {{y: number, h: number}} box */
  lineBelow({ y, h }) {
    return y + h + NAME_DROP_EM * this.em;
  }

  /** A title above this point of a panel's top. @type {(text: string, top: Point, style?: Style) => void} */
  title(text, [x, top], style) {
    this.text(text, [x, this.lineAbove(top)], { size: 1, bold: true, ...style });
  }

  /** A short text on a plate of the page's colour, to be read over cells. */
  /** @type {(text: string, place: Point, style?: Style) => void} */
  tag(text, [x, y], style) {
    const w = this.tagWidth(text);
    const h = TAG_EM * this.em;
    const left = Math.min(Math.max(x - w / 2, 1), this.width - w - 1);
    this.box({ x: left, y: y - h / 2, w, h }, { tone: "page", fill: 0.92, top: true });
    this.text(text, [left + w / 2, y + 1], { bold: true, top: true, ...style });
  }

  /** @param {string} text */
  tagWidth(text) {
    return (0.5 + 0.43 * text.length) * this.em;
  }

  /** Fills the double cone between two slopes through a box's middle, widened by `near` pixels. */
  /** @type {(box: Box, slopes: Point, near: number, style?: Style) => void} */
  wedge(box, slopes, near, style) {
    const [low, high] = slopes.map(Math.atan);
    this.shapes.push({ kind: "wedge", ...box, low, high, near, ...style });
  }
}
