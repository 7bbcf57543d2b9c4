// For tests/features/stage: what the stage would say and draw, for the runs and states on stdin.

import { readFileSync } from "node:fs";
import { bytesOf } from "../../sgica/drawing/web/dom.js";
import { Facts, OPENING_STATE } from "../../sgica/features/stage/web/recording/facts.js";
import { unpack } from "../../sgica/features/stage/web/recording/recording.js";
import { Run } from "../../sgica/features/stage/web/recording/run.js";
import { boxAround, overlap } from "../../sgica/features/stage/web/scene/geometry.js";
import { Scene } from "../../sgica/features/stage/web/scene/scene.js";
import { drawView } from "../../sgica/features/stage/web/views/views.js";

/** Roughly where a text stands: there are no fonts here to measure it with. */
function boxOf({ text, x, y, size = 0.87, align = "center", room = Infinity }, em) {
  const width = Math.min(0.44 * size * em * [...text.normalize()].length, room);
  const shift = { left: 0.5, center: 0, right: -0.5 }[align];
  return { text, ...boxAround([x + shift * width, y], width, 0.72 * size * em) };
}

function faultsOf({ shapes, regions, width, height, em }) {
  const boxes = shapes
    .filter(({ kind, top }) => kind === "text" && !top)
    .map((text) => boxOf(text, em));
  const outside = [...boxes, ...regions.map(({ box, name }) => ({ ...box, text: name }))].filter(
    ({ x, y, w, h }) => !(x > -2 && y > -2 && w >= 0 && x + w < width + 2 && y + h < height + 2),
  );
  const crowded = boxes.flatMap((box, place) =>
    boxes
      .slice(place + 1)
      .filter((other) => overlap(box, other))
      .map((other) => `${box.text} on ${other.text}`),
  );
  return [...outside.map(({ text }) => `${text} outside`), ...crowded];
}

const answers = [];
for (const { recording, states } of JSON.parse(readFileSync(0, "utf8"))) {
  const run = new Run(await unpack(bytesOf(recording)));
  for (const { screen = [1320, 510, 15], trials, ...state } of states) {
    const scene = new Scene(...screen);
    drawView(scene, new Facts(run, { ...OPENING_STATE, ...state }, trials));
    const texts = scene.shapes.filter(({ kind }) => kind === "text").map(({ text }) => text);
    answers.push({
      readout: scene.readout.trim(),
      lead: scene.lead,
      texts,
      faults: faultsOf(scene),
      votes: Object.fromEntries(
        scene.shapes
          .filter(({ key }) => /^vote |window$/.test(key))
          .map(({ key, x, w }) => [key, [x, x + (w ?? 0)]]),
      ),
    });
  }
}
process.stdout.write(JSON.stringify(answers));
