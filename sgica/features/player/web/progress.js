// How far the player has come, and the way to jump: by chapters, or along a slider if there are none.

import { element } from "../../../drawing/web/dom.js";

/** @import { PlayerScene } from "./player.js" */
/** @typedef {{root: HTMLElement, show: (place: number) => void}} Progress */

/** @type {(scenes: PlayerScene[], go: (place: number) => void) => Progress} */
function chapterButtons(scenes, go) {
  const chapters = scenes.flatMap(({ chapter }, first) => {
    const onclick = () => go(first);
    return chapter
      ? [{ first, button: element("button", { type: "button", onclick }, chapter) }]
      : [];
  });
  const root = element(
    "div",
    { className: "player-chapters", role: "group", ariaLabel: "Chapters" },
    ...chapters.map(({ button }) => button),
  );
  return {
    root,
    show(place) {
      for (const [index, { first, button }] of chapters.entries()) {
        const size = (chapters[index + 1]?.first ?? scenes.length) - first;
        const share = (place + 1 - first) / size;
        button.style.setProperty("--done", `${100 * Math.min(Math.max(share, 0), 1)}%`);
        button.ariaCurrent = share > 0 && share <= 1 ? "step" : null;
      }
    },
  };
}

/** @type {typeof chapterButtons} */
function sceneSlider({ length }, go) {
  const root = element("input", {
    type: "range",
    className: "player-slider",
    ariaLabel: "Scene",
    min: 1,
    max: length,
    oninput: () => go(root.valueAsNumber - 1),
  });
  return { root, show: (place) => Object.assign(root, { value: place + 1 }) };
}

/** @type {typeof chapterButtons} */
export const progressOf = (scenes, go) =>
  scenes.some(({ chapter }) => chapter) ? chapterButtons(scenes, go) : sceneSlider(scenes, go);
