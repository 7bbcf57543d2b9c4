// What the Save menu makes of the stage: the scene on screen, or one of its panels.

import { optionValues } from "../address/cursor.js";
import { paintShapes, tonesOn } from "../paint/paint.js";
import { panelsOf } from "../views/panels.js";

/** @import { Subject } from "../../../../drawing/web/save_menu.js" */
/** @import { Stage } from "../stage.js" */

const PANEL_EMS = [42, 29]; // the width and height of a panel that is saved from a whole view
const PINNED_PANEL_EMS = [72, 29];

/** @type {(stage: Stage) => Subject} */
export function subjectOf(stage) {
  const isView = () => !stage.owner.draw && !stage.rules.decision;
  const embed = () => stage.root.dataset.embed ?? "";
  return {
    panels() {
      const panels = isView() && !stage.state.panel ? Object.entries(panelsOf(stage.facts)) : [];
      return Object.fromEntries(panels.map(([name, { label }]) => [name, label]));
    },

    figure(panel) {
      const { state, run, look, scene, facts } = stage;
      const ems = facts.company.pinned ? PINNED_PANEL_EMS : PANEL_EMS;
      const size = panel ? ems.map((count) => count * look.em) : [scene.width, scene.height];
      const [width, height] = size.map(Math.round);
      const shown = { ...state, pointer: null, panel: panel || state.panel };
      const { shapes } = stage.sceneOf(shown, width, height).scene;
      return {
        name: ["sgica", state.view, shown.panel].filter(Boolean).join("-"),
        width,
        height,
        paint(pen, paper) {
          const tones = tonesOn(paper, run.recording.tones);
          paintShapes(pen, shapes, { ...paper, em: look.em, tones });
        },
      };
    },

    values(panel) {
      const { state } = stage;
      if (!isView()) return {};
      const view = embed() === "page" ? null : state.view;
      return { ...optionValues(state), view, step: state.step, panel: panel || state.panel };
    },

    // Nobody else can open a link to a visitor's own data.
    canEmbed: () =>
      ["page", "file"].includes(embed()) &&
      // A notebook's frame has no address that a page could embed.
      location.protocol !== "about:" &&
      !(stage.host.server && stage.host.address.link.flag("own")),
  };
}
