// The tour and the lessons, in the player.

import { addToTalk } from "../../../drawing/web/my_talk.js";
import { ScenePlayer } from "../../player/web/player.js";
import { mount as mountStage } from "../../stage/web/mount.js";
import { mountTour } from "./tour.js";

/** @import { Mount } from "../../../drawing/web/host.js" */
/** @import { PlayerRecord } from "../../player/web/player.js" */

/** @type {Mount<PlayerRecord>} */
export function mount(root, record, host) {
  const player = new ScenePlayer(root, host, { tour: mountTour, stage: mountStage });
  const { address } = host;
  const placeOnScreen = () => ({
    page: address.page,
    link: address.link.with({ [player.record.parameter]: player.scene.name }),
  });
  if (host.server) player.onMenu = (menu) => menu.add(addToTalk(placeOnScreen));
  player.play(record);
  return (later) => {
    player.play(later);
    // The button that led to this lesson has gone.
    player.title.focus({ preventScroll: true });
  };
}
