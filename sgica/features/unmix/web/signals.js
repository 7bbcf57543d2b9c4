// From the record's tiles to arrays of samples. The format is that of record.py.

import { bytesOf } from "../../../drawing/web/dom.js";

export class Signals {
  /** @param {any} view @param {Record<string, string>} stored */
  constructor(view, stored) {
    this.view = view;
    this.stored = stored;
    this.order = view.order ? new Uint16Array(bytesOf(stored[view.order]).buffer) : null;
    /** @type {Map<object, Float32Array>} */
    this.known = new Map();
  }

  /** @type {(tile: any) => Float32Array} */
  of(tile) {
    let samples = this.known.get(tile);
    if (!samples) {
      const levels = new Int8Array(bytesOf(this.stored[tile.samples]).buffer);
      const unit = tile.peak / 127 ** 2;
      samples = Float32Array.from(levels, (level) => unit * level * Math.abs(level));
      this.known.set(tile, samples);
    }
    return samples;
  }

  /** A sensor in the order that the methods saw, less the signals of these stages. */
  /** @type {(row: number, stages: any[]) => Float32Array} */
  sensor(row, stages) {
    const { sensors, ours } = this.view.columns;
    const left = this.of(sensors.tiles[row]).slice();
    for (const stage of stages) {
      const entry = stage.entries[row];
      const signal = this.of(ours.tiles[stage.row]);
      for (let t = 0; t < left.length; t++) left[t] -= entry * signal[t];
    }
    return this.order ? Float32Array.from(this.order, (t) => left[t]) : left;
  }
}
