// What record.py sends.

/**
 * @typedef {object} Method  A row of the ranking.
 * @property {string} key
 * @property {string} name
 * @property {string} what  it is, in a few words
 * @property {boolean} ours
 * @property {boolean} pins  it is offered as the second run on the stage
 *
 * @typedef {object} Problem  A column of the ranking.
 * @property {string} key  as the link's `example` names it
 * @property {string} title
 * @property {string} point  that it makes
 * @property {string} size
 * @property {string} footnote  which may be empty
 * @property {string} samples  how many, and whether they are Home's
 * @property {boolean} redrawn  the stage would draw other samples
 * @property {string} link
 * @property {string[]} onRequest  the methods that are too slow to run unasked
 *
 * @typedef {object} Comparison
 * @property {string} lead
 * @property {string} invitation
 * @property {string} offer  to run a slow method
 * @property {Method[]} methods
 * @property {Problem[]} problems  the visitor's own comes last
 * @property {Record<string, string>} laws  of the sources, with their names
 * @property {Record<string, string[]>} tones  each for a light page and a dark one
 * @property {Record<string, string>} routes
 *
 * @typedef {object} Bar  How one method did on one problem.
 * @property {string} link
 * @property {string} method
 * @property {string} label
 * @property {number} share
 * @property {string} sentence
 *
 * @typedef {object} Shaded  A matrix, row by row.
 * @property {number} columns
 * @property {number[]} shape  of the codes, which are fewer than the cells of a large matrix
 * @property {string} codes  bytes, in base64
 * @property {number[] | null} values  of a small matrix
 *
 * @typedef {object} Pair
 * @property {number[]} rows  the sensors, from the top down
 * @property {import("../../../drawing/web/cells.js").Scale} scale
 * @property {Shaded} truth
 * @property {Shaded | null} estimate  in the order of A, and then any columns left over
 * @property {("found" | "missed" | "uncounted")[]} marks  for each column of A
 * @property {string} doubts
 *
 * @typedef {{problem: Problem, method: Method}} Cell
 */
