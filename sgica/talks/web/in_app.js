// Talks in the app: the demo in the player, or the visitor's own talk beside its editor.

import { element } from "../../drawing/web/dom.js";
import { mountTour } from "../../features/lessons/web/tour.js";
import { ScenePlayer } from "../../features/player/web/player.js";
import { mount as mountStage } from "../../features/stage/web/mount.js";
import { mount as mountUnmix } from "../../features/unmix/web/mount.js";
import { mount as mountBench } from "../../features/workbench/web/mount.js";
import { TalkEditor } from "./editor.js";
import { Errands } from "./errands.js";
import { FetchedStaging } from "./fetching.js";
import { talkRecord } from "./record.js";

/** @import { Mount, Server } from "../../drawing/web/host.js" */
/** @import { Talk } from "../../drawing/web/my_talk.js" */
/** @import { Answered } from "./errands.js" */

/** @type {Mount<Answered & {demo: Talk, route: string}>} */
export function mount(parent, data, host) {
  const { address } = host;
  const server = /** @type {Server} */ (host.server);
  const widgets = { tour: mountTour, stage: mountStage, unmix: mountUnmix, bench: mountBench };
  const root = parent.appendChild(element("div", { className: "sgica-talks" }));
  const errands = new Errands(server);
  const staging = new FetchedStaging(server, data.route, () => play());
  const editor = new TalkEditor(host, errands, data.demo, () => play());
  root.append(editor.root);
  host.fillWindow(root);
  const player = new ScenePlayer(root, host, widgets);
  const talkNamed = (/** @type {string} */ name) => (name === "mine" ? editor.talk : data.demo);
  let playing = "";

  function play() {
    const name = address.link.text("talk");
    if (!name) return;
    const talk = talkNamed(name);
    playing = name;
    editor.root.hidden = name !== "mine";
    player.root.hidden = talk.scenes.length === 0;
    if (player.root.hidden) return;
    const ways = name === "mine" ? [] : [{ label: "My talk", values: { talk: "mine" } }];
    player.play({ ...talkRecord(talk, staging, address.link.table), ways, at: { talk: name } });
    staging.fetchFor(talk, player.place);
  }

  host.onAddress(() => {
    if (address.link.text("talk") !== playing) play();
    else staging.fetchFor(talkNamed(playing), player.place);
  });
  play();
  return (later) => errands.hear(later);
}
