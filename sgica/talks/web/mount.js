// A talk on a static page: on the site, or in an exported file.

import { mountTour } from "../../features/lessons/web/tour.js";
import { ScenePlayer } from "../../features/player/web/player.js";
import { mount as mountStage } from "../../features/stage/web/mount.js";
import { mount as mountUnmix } from "../../features/unmix/web/mount.js";
import { mount as mountBench } from "../../features/workbench/web/mount.js";
import { Handout } from "./handout.js";
import { talkRecord } from "./record.js";

/** @import { Mount } from "../../drawing/web/host.js" */
/** @import { Talk } from "../../drawing/web/my_talk.js" */
/** @import { Staging } from "./record.js" */

/** @type {Mount<Staging & {talk: Talk}>} */
export function mount(root, data, host) {
  const widgets = { tour: mountTour, stage: mountStage, unmix: mountUnmix, bench: mountBench };
  const record = talkRecord(data.talk, data, host.address.link.table);
  new ScenePlayer(root, host, widgets).play(record);
  new Handout(record, host, widgets).prepare();
}
