import assert from "node:assert/strict";
import { test } from "node:test";
import { pointAtCovariance } from "../../sgica/features/workbench/web/pointing.js";

const A = [
  [1, 0],
  [2, -1],
  [0, 3],
];

/** @type {(cell: [number, number], sources: number, noise: number) => string} */
const sentenceAt = (cell, sources, noise) =>
  pointAtCovariance(A, cell, { sources, noise, variance: 0.25 }).sentence;

test("an entry's sum gains a named term for each correlation", () => {
  assert.match(sentenceAt([0, 1], 0, 0), /is clean: 1 × 2 ≈ 2\.$/);
  assert.match(
    sentenceAt([0, 1], 0.1, 0.4),
    /is 1 × 2 \+ \(−0\.1\) from correlated sources \+ 0\.1 from correlated noise ≈ 2\.$/,
  );
  assert.match(sentenceAt([0, 2], 0.1, 0), /no source, yet .* is 0\.3 from correlated sources\.$/);
  assert.match(sentenceAt([1, 1], 0.1, 0.4), /\(−0\.4\) from correlated sources plus the sensor's/);
});
