// The part of the state that a link holds.

import { OPENING_STATE, VIEWS } from "./recording/facts.js";

/** @import { State } from "./recording/facts.js" */

const IN_LINK = /** @type {const} */ ([
  "step",
  "reorder",
  "colour",
  "matrix",
  "source",
  "row",
  "try_c",
  "try_eps",
]);

/** As a link writes them. Null stands for a default, which a link leaves out. */
/** @type {(state: State) => Record<string, string | null>} */
export function linkValues(state) {
  const text = (/** @type {typeof IN_LINK[number]} */ name) => {
    const value = state[name];
    if (name !== "step" && value === OPENING_STATE[name]) return null;
    return typeof value === "boolean" ? `${+value}` : `${value}`;
  };
  return Object.fromEntries(IN_LINK.map((name) => [name, text(name)]));
}

/** What cannot be used is left at its default. @type {(query: URLSearchParams) => any} */
export function stateIn(query) {
  /** @type {(name: string, fits: (value: number) => boolean) => number | null} */
  const number = (name, fits) =>
    query.get(name) && fits(Number(query.get(name))) ? Number(query.get(name)) : null;
  const whole = (/** @type {number} */ value) => Number.isInteger(value) && value >= 0;
  /** @type {(name: "colour" | "matrix", choices: string[]) => string} */
  const choice = (name, choices) =>
    choices.find((each) => each === query.get(name)) ?? OPENING_STATE[name];
  return {
    ...{ step: number("step", whole), source: number("source", whole), row: number("row", whole) },
    reorder: !["0", "false"].includes(query.get("reorder") ?? ""),
    colour: choice("colour", ["sources", "pattern"]),
    matrix: choice("matrix", ["sample", "thresholded"]),
    try_c: number("try_c", (value) => value > 0),
    try_eps: number("try_eps", (value) => value >= 0),
  };
}

/** The view that a path ends in, as a route or as a file. @param {string} path */
export const viewAt = (path) => VIEWS.find((view) => new RegExp(`/${view}(\\.html)?$`).test(path));

/** @type {(path: string, view: string) => string} */
export const pathTo = (path, view) => path.replace(/[a-z_]+(?=(\.html)?$)/, view);
