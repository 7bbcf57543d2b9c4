// A matrix that is being drawn, and its history. Each change makes a new matrix.

/** @import { Cell } from "./picture.js" */
/** @typedef {number[][]} Rows */

const MAX_UNDOS = 200;

/** @type {(A: Rows, cell: Cell, value: number) => Rows} */
export const withEntry = (A, [i, j], value) => A.with(i, A[i].with(j, value));

/** The cells on the way, since a fast pointer skips some. @type {(from: Cell, to: Cell) => Cell[]} */
export function cellsBetween([i, j], [k, l]) {
  const steps = Math.max(Math.abs(k - i), Math.abs(l - j));
  return Array.from({ length: steps }, (_, step) => [
    Math.round(i + ((k - i) * (step + 1)) / steps),
    Math.round(j + ((l - j) * (step + 1)) / steps),
  ]);
}

export class Sketch {
  /** @param {Rows} A */
  constructor(A) {
    this.A = A;
    /** @type {Rows[]} */
    this.past = [];
    /** @type {Rows[]} */
    this.future = [];
  }

  /** One step to undo, unless nothing changes. @param {Rows} A */
  become(A) {
    if (JSON.stringify(A) === JSON.stringify(this.A)) return;
    this.past = [...this.past, this.A].slice(-MAX_UNDOS);
    Object.assign(this, { A, future: [] });
  }

  undo() {
    this.travel(this.past, this.future);
  }

  redo() {
    this.travel(this.future, this.past);
  }

  /** @param {Rows[]} from @param {Rows[]} to */
  travel(from, to) {
    const A = from.pop();
    if (!A) return;
    to.push(this.A);
    this.A = A;
  }
}
