// A recorded run, with the matrices that can be worked out from it.

import { upTo } from "../../../../drawing/web/axis.js";
import { cellCodes } from "../../../../drawing/web/cells.js";
import { correlationTerms } from "../../../../drawing/web/correlations.js";
import { dense } from "./recording.js";
import { addOuterProduct, applyChange, Replay } from "./replay.js";

/** @import { Cells, Scale } from "../../../../drawing/web/cells.js" */
/** @import { Recording } from "./recording.js" */
/** A matrix. Two tables with the same key have the same entries. */
/** @typedef {{key: string, at: (i: number, k: number) => number}} Table */

// `remember` keeps about this many cells of matrices in all.
const CELLS_KEPT = 30e6;
// A picture with more cells has no room for numbers, so their values are not kept.
const MOST_VALUES = 80 * 80;
// AAᵀ is worked out only if it takes at most this many products: about a third of a second.
const MOST_PRODUCTS = 2e8;

export class Run {
  /** @param {Recording} recording */
  constructor(recording) {
    const { r, triangle, order, sources, steps } = recording;
    this.recording = recording;
    this.r = r;
    /** The sizes of a simulation, which the host sets. @type {{r: number, s: number, theta: number, n: number} | undefined} */
    this.setting = undefined;
    this.lastStep = steps.caption.length - 1;
    this.paper = recording.runsScip;
    this.replay = new Replay(recording);
    this.everyRow = upTo(r);
    this.rank = new Uint16Array(r);
    for (const [place, row] of order.entries()) this.rank[row] = place;
    this.alreadySorted = order.every((row, place) => row === place);
    /** For each row, its weights by source. @type {Map<number, number>[]} */
    this.weights = this.everyRow.map(() => new Map());
    for (const [j, { rows, values }] of sources.entries()) {
      for (const [place, row] of rows.entries()) this.weights[row].set(j, values[place]);
    }
    this.totals = this.weights.map((row) => [...row.values()].reduce((sum, a) => sum + a, 0));
    const products = sources.reduce((sum, { rows }) => sum + rows.length ** 2, 0);
    this.canMultiply = products <= MOST_PRODUCTS;
    /** @type {Table} */
    this.input = {
      key: "residual 0",
      at: (i, k) => triangle[i < k ? (k * (k + 1)) / 2 + i : (i * (i + 1)) / 2 + k],
    };
    const precision = triangle instanceof Float64Array ? 1e-9 : 2e-5;
    /** A smaller entry is zero but for round-off. */
    this.roundOff = precision * recording.scales.covariance.limit;
    /** @type {Map<string, {value: any, size: number}>} */
    this.kept = new Map();
    this.keptSize = 0;
  }

  /** Whether a student's own function did this step. @param {string} step such as "combine" */
  replaces(step) {
    return this.recording.replaced.includes(step);
  }

  /** Whether step 1 is the paper's own, so that other values of c and ε can be tried out. */
  get hasPapersCones() {
    return this.paper && !this.replaces("choose_set");
  }

  /** Whether a threshold is so small that it only separates nonzeros from round-off. */
  /** @param {number} threshold */
  meansZero(threshold) {
    return threshold < 10 * this.roundOff;
  }

  /**
   * Calls `make` once for each key, and forgets the least recently used values first. `size` is in
   * cells.
   * @template T @param {string} key @param {number} size @param {() => T} make @returns {T}
   */
  remember(key, size, make) {
    const known = this.kept.get(key);
    const entry = known ?? { value: make(), size: size + 2000 };
    this.kept.delete(key);
    this.kept.set(key, entry);
    if (!known) this.keptSize += entry.size;
    for (const [oldest, { size }] of this.kept) {
      if (this.keptSize <= CELLS_KEPT || oldest === key) break;
      this.kept.delete(oldest);
      this.keptSize -= size;
    }
    return entry.value;
  }

  /**
   * The colours of part of a table. The same arguments give the very same object, so the painter
   * can see that nothing has changed.
   * @type {(table: Table, rows: ArrayLike<number>, columns: ArrayLike<number>, scale: Scale | number[][]) => Cells}
   */
  cells(table, rows, columns, scale) {
    const name = (/** @type {ArrayLike<number>} */ list) => (list === this.everyRow ? "all" : list);
    const limit = Array.isArray(scale) ? `${scale}` : scale.limit;
    const key = [table.key, limit, name(rows), name(columns)].join("|");
    return this.remember(key, rows.length * columns.length, () => {
      const values = new Float32Array(rows.length * columns.length);
      for (let row = 0, cell = 0; row < rows.length; row++) {
        for (let column = 0; column < columns.length; column++) {
          values[cell++] = table.at(rows[row], columns[column]);
        }
      }
      // With a list of colours in place of a scale, the entries are the codes.
      if (Array.isArray(scale)) return { codes: Uint8Array.from(values), colours: scale };
      const shown = values.length <= MOST_VALUES ? values : null;
      return { codes: cellCodes(values, scale), colours: scale.colours, values: shown };
    });
  }

  /** The latest attempt begun by this step, or the first. −1 if there is none. @param {number} step */
  attemptIndex(step) {
    const { attempts } = this.recording;
    const begun = attempts.findLastIndex((attempt) => attempt.first <= step);
    return attempts.length ? Math.max(begun, 0) : -1;
  }

  /**
   * The residual at this step. All such tables share one matrix, so reading two by turns is slow.
   * @type {(step: number) => Table}
   */
  residual(step) {
    const { r, replay } = this;
    replay.seek(step);
    if (!replay.applied) return this.input;
    const { residual, applied } = replay;
    /** @type {Table["at"]} */
    const at = (i, k) => {
      if (replay.applied !== applied) replay.seek(step);
      return residual[i * r + k];
    };
    return { key: `residual ${applied}`, at };
  }

  /** @type {(key: string, fill: (matrix: Float64Array) => void) => Table} */
  denseTable(key, fill) {
    const { r } = this;
    const matrix = this.remember(key, 2 * r * r, () => {
      const made = new Float64Array(r * r);
      fill(made);
      return made;
    });
    return { key, at: (i, k) => matrix[i * r + k] };
  }

  /** What correlated sources and noise add to an entry. @param {number} i @param {number} k */
  correlationsAt(i, k) {
    const { correlated } = this.recording;
    if (!correlated.sources && !correlated.noise) return [];
    let crossed = this.totals[i] * this.totals[k];
    for (const [j, weight] of this.weights[i]) crossed -= weight * (this.weights[k].get(j) ?? 0);
    const terms = correlationTerms(correlated, crossed, Math.abs(i - k));
    return terms.filter(({ value }) => Math.abs(value) > this.roundOff);
  }

  /** The exact Σ: AAᵀ + D, and what correlations add. */
  population() {
    const { r, sources, noise, correlated } = this.recording;
    return this.denseTable("population", (matrix) => {
      for (const column of sources) addOuterProduct(matrix, r, column, 1);
      for (let i = 0; i < r; i++) {
        if (correlated.sources || correlated.noise) this.addCorrelations(matrix, i);
        matrix[i * r + i] += noise[i];
      }
    });
  }

  /** Row i of `matrix` holds that of AAᵀ, and is changed in place. */
  /** @type {(matrix: Float64Array, i: number) => void} */
  addCorrelations(matrix, i) {
    const { r, totals, recording } = this;
    for (let k = 0; k < r; k++) {
      const crossed = totals[i] * totals[k] - matrix[i * r + k];
      for (const { value } of correlationTerms(recording.correlated, crossed, Math.abs(i - k))) {
        matrix[i * r + k] += value;
      }
    }
  }

  /** How many sources each two rows share. */
  sharing() {
    return this.denseTable("sharing", (matrix) => {
      for (const { rows, values } of this.recording.sources) {
        addOuterProduct(matrix, this.r, { rows, values: values.map(() => 1) }, 1);
      }
    });
  }

  /** What this step takes out of the residual. @param {number} step */
  removedAt(step) {
    return this.denseTable(`removed ${step}`, (matrix) => {
      for (const change of this.recording.changes) {
        if (change.step === step) applyChange(matrix, this.r, change, -1);
      }
    });
  }

  /** The columns that Â holds, by their places. @type {(step: number) => Map<number, Float64Array>} */
  estimateAt(step) {
    const made = this.recording.changes.filter((change) => change.step <= step);
    return this.remember(`estimate ${made.length}`, made.length, () => {
      const latest = new Map(made.map((change) => [change.id, change]));
      const held = [...latest.values()];
      return new Map(
        held.flatMap(({ place, after }) => (after ? [[place, dense(after, this.r)]] : [])),
      );
    });
  }

  /** For each source, 1 if its block is still in the residual. @param {number} index of an attempt */
  remainingAt(index) {
    const { sources, attempts } = this.recording;
    return this.remember(`remaining ${index}`, sources.length, () => {
      const remaining = new Uint8Array(sources.length).fill(1);
      for (const { toggled } of attempts.slice(0, index + 1)) {
        for (const j of toggled) remaining[j] ^= 1;
      }
      return remaining;
    });
  }

  /** Whether the solver takes this entry for a nonzero. */
  /** @type {(value: number, i: number, k: number) => boolean} */
  counts(value, i, k) {
    const { c, units } = this.recording;
    return Math.abs(value) >= Math.max(c * units[i] * units[k], this.roundOff);
  }

  /** @param {number} index */
  nameOf(index) {
    return this.recording.labels?.[index] ?? `${index}`;
  }
}
