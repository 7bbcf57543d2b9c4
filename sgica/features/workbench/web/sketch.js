// A matrix that is being drawn, and its history. Each change makes a new matrix.

/** @import { Cell } from "./picture.js" */
/** @typedef {number[][]} Rows */

const MAX_UNDOS = 200;
const STEPS_PER_UNIT = 1000;
const ADLER_MODULUS = 65521;

/** The two bytes of a 16-bit number. @param {number} value */
const littleEndian = (value) => [value & 0xff, (value >> 8) & 0xff];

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

/** A drawing as a link carries it: see runs/drawn_matrix.py. Python later writes it more briefly. */
/** @param {Rows} A */
export function drawingText(A) {
  const entries = A[0].flatMap((_, j) => A.map((row) => Math.round(row[j] * STEPS_PER_UNIT)));
  const bytes = entries.flatMap(littleEndian);
  // This is zlib's form for data that are not compressed, which ends in their Adler-32 checksum.
  let sum = 1;
  let sumOfSums = 0;
  for (const byte of bytes) {
    sum = (sum + byte) % ADLER_MODULUS;
    sumOfSums = (sumOfSums + sum) % ADLER_MODULUS;
  }
  const header = [0x78, 0x01, 0x01, ...littleEndian(bytes.length), ...littleEndian(~bytes.length)];
  const checksum = [sumOfSums, sum].flatMap((half) => littleEndian(half).reverse());
  const base64 = btoa(String.fromCharCode(...header, ...bytes, ...checksum));
  const forLink = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${A.length}x${A[0].length}.${forLink}`;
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
