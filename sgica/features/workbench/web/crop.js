// A picture without the sensors that hear no source. frame.py says which those are.

import { upTo } from "../../../drawing/web/axis.js";

/** @import { Cells } from "../../../drawing/web/cells.js" */
/** @typedef {{rows: number[], columns: number[]}} Kept */

/** A square picture has a column for each sensor too. */
/** @type {(shape: number[], idle: number[], square: boolean) => Kept} */
export function keptIndices([rowCount, columnCount], idle, square) {
  const leftOut = new Set(idle);
  const rows = upTo(rowCount).filter((i) => !leftOut.has(i));
  return { rows, columns: square ? rows : upTo(columnCount) };
}

/** @type {(cells: Cells, record: {shape: number[], pooled: number[]}, kept: Kept) => Cells} */
export function croppedCells({ codes, colours, values }, { shape, pooled }, kept) {
  const width = pooled[1];
  // Columns that share pixels are sources, which all stay. Such a picture has no values.
  const columns = width === shape[1] ? kept.columns : upTo(width);
  const places = kept.rows.flatMap((i) => columns.map((j) => i * width + j));
  return {
    codes: Uint8Array.from(places, (place) => codes[place]),
    colours,
    values: values && width === shape[1] ? places.map((place) => values[place]) : null,
  };
}
