// A talk as the player is given it.

/** @import { LinkTable } from "../../drawing/web/link.js" */
/** @import { Talk } from "../../drawing/web/my_talk.js" */
/** @import { Exhibit, PlayerRecord, PlayerScene } from "../../features/player/web/player.js" */

/**
 * @typedef {object} Staging  As page.py and stream.py give it.
 * @property {Record<string, Partial<PlayerScene> & {problem?: string}>} staged  each scene's picture, by its link
 * @property {Record<string, Exhibit>} exhibits
 */

/** @type {(number: number, problem?: string) => string} */
const absenceOf = (number, problem) =>
  problem ? `Scene ${number} cannot be shown: ${problem}` : "Running…";

/** Where the lecturer has written nothing, a scene of the tour or of a lesson keeps its own words. */
/** @type {(talk: Talk, staging: Staging, table: LinkTable) => PlayerRecord} */
export function talkRecord({ title, scenes }, { staged, exhibits }, { cursor }) {
  return {
    title,
    exhibits,
    parameter: "scene",
    shared: cursor,
    scenes: scenes.map(({ link, text }, place) => ({
      name: `${place + 1}`,
      text: "",
      shows: "",
      absence: absenceOf(place + 1, staged[link]?.problem),
      ...staged[link],
      ...(text.trim() && { text, plain: true }),
    })),
  };
}
