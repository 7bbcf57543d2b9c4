// What the student is asked to do on the tour, and how it is judged.

import { sharedSources } from "../../stage/web/recording/arithmetic.js";
import { inCone } from "../../stage/web/scene/geometry.js";

/** @import { Task } from "../../player/web/drawn_stage.js" */
/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { Extras } from "./board.js" */

/** @type {(facts: Facts, pair: number[]) => string} */
function kindOfPair(facts, [i, k]) {
  return i === k ? "same" : (["none", "one"][sharedSources(facts, i, k).length] ?? "done");
}

/** @type {(scene: Scene, place: [number, number]) => void} */
function drawGrip(scene, place) {
  scene.mark("dot", place, 0.85 * scene.em);
  scene.text("↔", place, { tone: "page", bold: true, size: 1.1 });
}

/** @type {Record<string, Task<Extras>>} */
export const TASKS = {
  pair: {
    outcome: (facts, { picked }) => picked && kindOfPair(facts, picked),
    solve(facts, extras) {
      const { everyRow } = facts.run;
      const pairs = [
        extras.picked ?? [0, 0],
        ...everyRow.flatMap((i) => everyRow.map((k) => [i, k])),
      ];
      extras.picked = pairs.find((pair) => kindOfPair(facts, pair) === "done") ?? null;
      return { pointer: null };
    },
  },

  median: {
    solve: () => ({ part: 2, pointer: null }),
    mark(scene, { state, run }) {
      const box = scene.regions.find(({ name }) => name === "copies")?.box;
      if (!box) return;
      const h = box.h / run.r;
      scene.box({ ...box, y: box.y + h * (state.row ?? 0), h }, { key: "pointed row", width: 4 });
    },
  },

  scale: {
    outcome: ({ state }) => (state.stretch === null ? "done" : null),
    solve: () => ({ stretch: null, pointer: null }),
    mark(scene) {
      const bar = scene.shapes.find(({ key }) => key === "product");
      if (bar) drawGrip(scene, [bar.x + bar.w, bar.y + bar.h / 2]);
    },
  },

  cone: {
    outcome({ state: { held }, attempt, matrix, choice }) {
      if (held === null) return null;
      const slopeOf = (/** @type {number} */ k) =>
        matrix.at(attempt.i2, k) / matrix.at(attempt.i1, k);
      return attempt.winners.every((k) => inCone(slopeOf(k), held, choice.epsilon)) ? "done" : null;
    },
    solve: ({ attempt }) => ({ step: attempt.known.L, held: attempt.slope, try_c: null }),
    mark(scene) {
      const cone = scene.shapes.find(({ key }) => key === "held");
      if (!cone) return;
      const { x, y, w, h, low, high } = cone;
      const angle = (low + high) / 2;
      const out = 0.42 * Math.min(w, h);
      drawGrip(scene, [x + w / 2 + out * Math.cos(angle), y + h / 2 - out * Math.sin(angle)]);
    },
  },
};
