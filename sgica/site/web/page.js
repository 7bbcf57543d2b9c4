// What a page of the static site knows: its records, and the state that its address names.
// Each script has its own copy of this module, so they hear of each other through events.

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);

/** @type {(script: string) => any} */
export const recordOf = (script) => JSON.parse(byId(`${script}-record`).textContent);

/** The state is written after the #, which no host sees. A query is read too. */
export const address = () => new URLSearchParams(location.hash.slice(1) || location.search);

/** The address's whole number of that name, at most `last`; null if it has none. */
/** @type {(name: string, last: number) => number | null} */
export function numberInAddress(name, last) {
  const text = address().get(name) ?? "";
  return /^\d+$/.test(text) ? Math.min(Number(text), last) : null;
}

/** A value of null removes its name. @param {Record<string, string | number | null>} values */
export function writeAddress(values) {
  const state = address();
  for (const [name, value] of Object.entries(values)) {
    if (value === null) state.delete(name);
    else state.set(name, `${value}`);
  }
  const bare = location.href.split(/[?#]/)[0];
  history.replaceState(null, "", `${state}` ? `${bare}#${state}` : bare);
  dispatchEvent(new Event("sgica-address"));
}

/** Now, and whenever the visitor or a script changes the address. @param {() => void} listener */
export function followAddress(listener) {
  addEventListener("hashchange", listener);
  addEventListener("sgica-address", listener);
  listener();
}

/** @param {() => void} repaint */
export function onThemeChange(repaint) {
  new MutationObserver(repaint).observe(document.documentElement, {
    attributeFilter: ["data-theme"],
  });
}
