// Frames, as frame.py writes them.

import { cellCodes, covarianceOf } from "../../../drawing/web/cells.js";
import { correlationTermsOf } from "../../../drawing/web/correlations.js";
import { bytesOf, inflated } from "../../../drawing/web/dom.js";

/** The frame, with its codes and a whole scale in each picture. */
/** @type {(frame: any, shades: object) => Promise<any>} */
export async function unpackFrame(frame, shades) {
  const cells = new Uint8Array(await inflated(bytesOf(frame.cells), "deflate").arrayBuffer());
  /** @type {Record<string, any>} */
  const pictures = {};
  let start = 0;
  for (const [name, picture] of Object.entries(frame.pictures)) {
    const end = start + picture.pooled[0] * picture.pooled[1];
    const scale = { ...shades, ...picture.scale };
    pictures[name] = { ...picture, scale, codes: cells.subarray(start, end) };
    start = end;
  }
  if (frame.pairs) pictures.covariance.shared = cells.subarray(start);
  return { ...frame, pictures };
}

/** Σ's cells, coloured by how many sources each entry shares and shaded by its size. */
/** @type {(picture: any) => {codes: Uint8Array, colours: number[][]}} */
export function sharingCells(picture) {
  const { codes, shared, scale } = picture;
  const shades = scale.sharing.length / 3;
  /** @type {(code: number, cell: number) => number} */
  const recoded = (code, cell) => shared[cell] * shades + ((code + 1) >> 1);
  picture.sharing ??= { codes: codes.map(recoded), colours: scale.sharing };
  return picture.sharing;
}

/** The frame with another A and its exact Σ, to show until that A has been run. */
/** @type {(frame: any, A: number[][], noise: number) => any} */
export function sketchedFrame(frame, A, noise) {
  const covariance = covarianceOf(A, Array(A.length).fill(noise ** 2));
  for (const [i, row] of covariance.entries()) {
    for (const k of row.keys()) {
      for (const { value } of correlationTermsOf(A, i, k, frame.correlated)) row[k] += value;
    }
  }
  /** @type {(picture: any, values: number[][]) => object} */
  const holding = (picture, values) => {
    const shape = [values.length, values[0].length];
    const codes = cellCodes(values.flat(), picture.scale);
    return { ...picture, values, shape, pooled: shape, codes };
  };
  const shared = Uint8Array.from(
    A.flatMap((row, i) =>
      A.map((other, k) => (i === k ? 0 : Math.min(row.filter((a, j) => a && other[j]).length, 2))),
    ),
  );
  const pairs = [1, 2].map((count) => shared.filter((each) => each === count).length / 2);
  const exact = { title: "Σ, the exact covariance", shared, sharing: null };
  const pictures = {
    ...frame.pictures,
    truth: holding(frame.pictures.truth, A),
    covariance: { ...holding(frame.pictures.covariance, covariance), ...exact },
  };
  return { ...frame, link: null, reading: "", pictures, pairs, verdict: {} };
}
