// The symbols of a lesson, folded away beside its title.

import { element } from "../../../drawing/web/dom.js";

/** @param {Record<string, string>} meanings */
export function glossaryOf(meanings) {
  const rows = Object.entries(meanings).map(([symbol, meaning]) =>
    element("div", {}, element("dt", {}, symbol), element("dd", {}, meaning)),
  );
  return element(
    "details",
    { className: "player-glossary" },
    element("summary", {}, "Symbols"),
    element("dl", { className: "glossary" }, ...rows),
  );
}
