// Which scene a link names, and where that scene's picture stands.

import { placeNamed } from "./scene_host.js";

/** @import { Place } from "../../../drawing/web/address.js" */
/** @import { Link } from "../../../drawing/web/link.js" */
/** @import { PlayerRecord, PlayerScene } from "./player.js" */

/** Whether the link is still one of this record's. @type {(record: PlayerRecord, link: Link) => boolean} */
export const isWithin = ({ at = {} }, link) =>
  Object.entries(at).every(([name, text]) => link.text(name) === (text ?? ""));

/** A name that no scene has opens the first. @type {(record: PlayerRecord, link: Link) => number} */
export function placeIn({ scenes, parameter }, link) {
  const name = link.text(parameter);
  const scene = name ? scenes.find((each) => each.name === name) : sceneMeant(scenes, link);
  return scene ? scenes.indexOf(scene) : 0;
}

/** Links to a lesson were released before it had scenes. They have only a setting, a guess or a step. */
/** @type {(scenes: PlayerScene[], link: Link) => PlayerScene | undefined} */
function sceneMeant(scenes, link) {
  const dial = link.number("dial") ?? 0;
  const inLesson = scenes.filter((scene) => scene.settings || scene.dial !== undefined);
  const fitting = link.text("step") ? inLesson.filter((scene) => !scene.picture) : inLesson;
  const isAnswer = (/** @type {PlayerScene} */ scene) => scene.replies && scene.dial === dial;
  const answer = link.text("guess") ? fitting.find(isAnswer) : undefined;
  const isTried = dial || link.text("guess") || link.text("turn");
  return answer ?? (isTried ? fitting.find((scene) => scene.settings) : undefined) ?? fitting[0];
}

/** @type {(scene: PlayerScene, link: Link) => PlayerScene} */
export const atSetting = (scene, link) => ({
  ...scene,
  ...scene.settings?.[link.number("dial") ?? 0],
});

/** The scene's own link, under what the visitor has done to its picture. */
/** @type {(scene: PlayerScene, link: Link, shared?: string[]) => Place} */
export function placeOfPicture(scene, link, shared = []) {
  const { page, link: own } = placeNamed(scene.link ?? "", link);
  // A stage that was touched has written its view, and then even a default is the visitor's.
  const isSet = (/** @type {string} */ name) =>
    link.text("view") || link.text(name) !== link.table.rows[name].default;
  return { page, link: own.with(link.values(shared.filter(isSet))) };
}
