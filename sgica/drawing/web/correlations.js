// What correlated sources and correlated noise add to an entry of Σ, as in model/departures.py.

/** The two correlations, and the variance of a sensor's noise. */
/** @typedef {{sources: number, noise: number, variance: number}} Correlated */
/** @typedef {{name: string, value: number}} Term */

const BY_SOURCES = "correlated sources";
const BY_NOISE = "correlated noise";
const CANCELLED = 1e-12; // A smaller difference of two sums is round-off.

/** What sentences call the correlations that are not zero. @param {Correlated} correlated */
export const correlationNames = ({ sources, noise }) => [
  ...(sources ? [BY_SOURCES] : []),
  ...(noise ? [BY_NOISE] : []),
];

/**
 * The terms that are not zero.
 * @param {Correlated} correlated
 * @param {number} crossed  the sum of A(i, j)·A(k, l) over every two different sources j and l
 * @param {number} distance  |i − k|
 * @returns {Term[]}
 */
export function correlationTerms({ sources, noise, variance }, crossed, distance) {
  const terms = [
    { name: BY_SOURCES, value: Math.abs(crossed) > CANCELLED ? sources * crossed : 0 },
    { name: BY_NOISE, value: distance ? variance * noise ** distance : 0 },
  ];
  return terms.filter(({ value }) => value !== 0);
}

/** The same for rows i and k of a dense A. */
/** @type {(A: number[][], i: number, k: number, correlated: Correlated) => Term[]} */
export function correlationTermsOf(A, i, k, correlated) {
  const total = (/** @type {number[]} */ values) => values.reduce((sum, value) => sum + value, 0);
  const matched = total(A[i].map((weight, j) => weight * A[k][j]));
  return correlationTerms(correlated, total(A[i]) * total(A[k]) - matched, Math.abs(i - k));
}
