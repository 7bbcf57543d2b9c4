// The visitor's own talk. Their browser keeps it, so it outlives the server and nobody else sees it.

import { element } from "./dom.js";

/** @import { Place } from "./address.js" */

/**
 * @typedef {{link: string, text: string}} TalkScene
 * @typedef {{title: string, scenes: TalkScene[]}} Talk
 */

export const TALK_STORED_AS = "sgica-talk";
export const TALK_FORMAT = { format: "sgica-talk", version: 1 };
/** The same as in talks/file.py. */
export const TALK_LIMITS = { scenes: 60, letters: 600, title: 120, bytes: 1e6 };
const CONFIRMATION_LASTS = 4000; // milliseconds

/** It throws an Error that can be shown, rather than pass a damaged talk off as an empty one. */
/** @returns {Talk} */
export function storedTalk() {
  let stored;
  try {
    stored = JSON.parse(localStorage.getItem(TALK_STORED_AS) ?? "null");
  } catch {
    throw new Error("This browser cannot read its storage, where the talk is kept.");
  }
  if (stored === null) return { title: "My talk", scenes: [] };
  if (stored.version !== TALK_FORMAT.version || !Array.isArray(stored.scenes))
    throw new Error("The talk in this browser was kept by another version of sgica.");
  return { title: stored.title, scenes: stored.scenes };
}

/** @param {Talk} talk */
export function storeTalk(talk) {
  try {
    localStorage.setItem(TALK_STORED_AS, JSON.stringify({ ...TALK_FORMAT, ...talk }));
  } catch {
    throw new Error("This browser would not keep the talk: its storage is full or switched off.");
  }
}

/** A link gathers parameters from page to page, and a scene keeps those of its own picture. */
/** @param {Place} place */
function sceneLinkOf({ page, link }) {
  const { scenario, cursor, secondRuns } = link.table;
  if (page === "lessons") {
    const inLesson = ["lesson", "scene", "dial", "turn", ...cursor];
    const isSet = (/** @type {string} */ name) => link.text(name) !== link.table.rows[name].default;
    const names = (link.text("lesson") ? inLesson : ["tour"]).filter(isSet);
    return `${page}?${new URLSearchParams(names.map((name) => [name, link.text(name)]))}`;
  }
  /** @type {Record<string, string[] | undefined>} */
  const ofPage = {
    home: ["truth", "colour", "reorder"],
    unmix: ["medium", "gaussian", "shuffle", "stage"],
  };
  const names = [...scenario, ...(ofPage[page] ?? ["truth", "hold", ...secondRuns, ...cursor])];
  return `${page}?${link.read(`v=${link.table.version}`).with(link.values(names))}`;
}

/** It returns what to tell the visitor. @param {Place} place */
function addScene(place) {
  if (place.page !== "lessons" && place.link.flag("own"))
    return "Not added: a talk cannot hold your own data.";
  const { title, scenes } = storedTalk();
  if (scenes.length >= TALK_LIMITS.scenes)
    return `Not added: a talk may have ${TALK_LIMITS.scenes} scenes.`;
  storeTalk({ title, scenes: [...scenes, { link: sceneLinkOf(place), text: "" }] });
  return `Added as scene ${scenes.length + 1}. It is in Lessons, under My talk.`;
}

/** The button, and a line that says what it did. @param {() => Place} placeOnScreen */
export function addToTalk(placeOnScreen) {
  const status = element("small", { role: "status" });
  let fading = 0;
  const onclick = () => {
    try {
      status.textContent = addScene(placeOnScreen());
    } catch (error) {
      status.textContent = /** @type {Error} */ (error).message;
    }
    clearTimeout(fading);
    fading = setTimeout(() => status.replaceChildren(), CONFIRMATION_LASTS);
  };
  const button = element("button", { type: "button", onclick }, "Add to my talk");
  return element("div", { className: "sgica-add" }, button, status);
}
