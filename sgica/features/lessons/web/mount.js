// The tour, in the player.

import { ScenePlayer } from "../../player/web/player.js";
import { mountTour } from "./tour.js";

/** @type {import("../../../drawing/web/host.js").Mount<import("../../player/web/player.js").PlayerRecord>} */
export function mount(root, record, host) {
  const player = new ScenePlayer(root, host, { tour: mountTour });
  player.play(record);
  return (later) => player.play(later);
}
