// The residual and Â at any step, rebuilt from the recorded changes to Â.

/** @import { Change, Column, Recording } from "./recording.js" */

// Snapshots of the residual lie this many multiplications apart, which take about 40 ms.
const WORK_BETWEEN_SNAPSHOTS = 30e6;
// They lie further apart if they would take more memory than this.
const SNAPSHOT_BYTES = 256e6;

/** Adds `by` times aaᵀ to an r × r matrix, in place. */
/** @type {(matrix: Float64Array, r: number, column: Column | null | undefined, by: number) => Float64Array} */
export function addOuterProduct(matrix, r, column, by) {
  if (!column) return matrix;
  const { rows, values } = column;
  for (let a = 0; a < rows.length; a++) {
    const start = rows[a] * r;
    const factor = by * values[a];
    for (let b = 0; b < rows.length; b++) matrix[start + rows[b]] += factor * values[b];
  }
  return matrix;
}

/** Brings a change of Â into the residual, in place. A direction of −1 undoes it. */
/** @type {(matrix: Float64Array, r: number, change: Change, direction: number) => void} */
export function applyChange(matrix, r, change, direction) {
  addOuterProduct(matrix, r, change.previous?.after, direction);
  addOuterProduct(matrix, r, change.after, -direction);
}

export class Replay {
  /** @param {Recording} recording */
  constructor({ r, triangle, changes }) {
    this.r = r;
    this.changes = changes;
    this.residual = new Float64Array(r * r);
    for (let i = 0, t = 0; i < r; i++) {
      for (let j = 0; j <= i; j++, t++) {
        this.residual[i * r + j] = triangle[t];
        this.residual[j * r + i] = triangle[t];
      }
    }
    /** How many changes are in the residual. Its pictures are redrawn when this number changes. */
    this.applied = 0;
    /** `work[n]` is the cost of the first n changes. */
    this.work = [0];
    for (const { previous, after } of changes) {
      const cost = (previous?.after?.rows.length ?? 0) ** 2 + (after?.rows.length ?? 0) ** 2;
      this.work.push(this.work[this.work.length - 1] + cost);
    }
    this.Snapshot = triangle instanceof Float64Array ? Float64Array : Float32Array;
    this.snapshots = [{ applied: 0, residual: new this.Snapshot(this.residual) }];
    this.closed = false;
  }

  /**
   * Takes snapshots along the run, so that no seek has far to go. It pauses often, to keep the page
   * alive.
   */
  async prepare() {
    const { r, work, changes } = this;
    const total = work[changes.length];
    const spacing = Math.max(WORK_BETWEEN_SNAPSHOTS, (total * 4 * r * r) / SNAPSHOT_BYTES);
    if (total < spacing || this.snapshots.length > 1) return;
    const matrix = Float64Array.from(this.snapshots[0].residual);
    let rested = performance.now();
    for (let n = 1; n <= changes.length && !this.closed; n++) {
      applyChange(matrix, r, changes[n - 1], 1);
      if (work[n] - work[this.snapshots[this.snapshots.length - 1].applied] >= spacing) {
        this.snapshots.push({ applied: n, residual: new this.Snapshot(matrix) });
      }
      if (performance.now() - rested > 12) {
        await new Promise((resume) => setTimeout(resume));
        rested = performance.now();
      }
    }
  }

  /**
   * Brings the residual to this step, from where it is or from a snapshot, whichever is less work.
   * @param {number} step
   */
  seek(step) {
    const { r, work, changes } = this;
    const after = changes.findIndex((change) => change.step > step);
    const target = after < 0 ? changes.length : after;
    const distance = (/** @type {number} */ from) => Math.abs(work[target] - work[from]);
    const nearest = this.snapshots.reduce((a, b) =>
      distance(b.applied) < distance(a.applied) ? b : a,
    );
    if (distance(nearest.applied) + r * r < distance(this.applied)) {
      this.residual.set(nearest.residual);
      this.applied = nearest.applied;
    }
    while (this.applied < target) applyChange(this.residual, r, changes[this.applied++], 1);
    while (this.applied > target) applyChange(this.residual, r, changes[--this.applied], -1);
  }
}
