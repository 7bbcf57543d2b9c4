// A lesson's dial and question. The page holds the words for every setting and every guess.

import {
  address,
  byId,
  followAddress,
  numberInAddress,
  recordOf,
  writeAddress,
} from "../../../site/web/page.js";
import { RotationPicture } from "./rotation.js";

const lesson = recordOf("lesson");
const rotation =
  lesson.rotation &&
  new RotationPicture(byId("rotation"), lesson.rotation, (turn) => writeAddress({ turn }));
let answered = false;

/** @type {(selector: string) => any[]} */
const every = (selector) => [...document.querySelectorAll(selector)];

/** @type {(group: string, value: number) => void} */
function choose(group, value) {
  for (const radio of every(`input[name="${group}"]`)) radio.checked = radio.value === `${value}`;
  for (const part of every(`[data-${group}]`)) part.hidden = part.dataset[group] !== `${value}`;
}

function showSetting() {
  const dial = numberInAddress("dial", lesson.settings - 1) ?? 0;
  const turn = numberInAddress("turn", 90);
  choose("dial", dial);
  byId("to-answer").hidden = !answered || (dial === lesson.answer && turn === null);
  if (!rotation) return;
  rotation.goTo(turn ?? lesson.rotation.angles[dial]);
  // A link to a step of this lesson's run shows that, in the rotation's place.
  const ofRun = numberInAddress("step", Infinity) !== null;
  [byId("rotation").hidden, byId("lesson-stage").hidden] = [ofRun, !ofRun];
}

/** The stage comes back from wherever the student has taken it. @param {number} dial */
function turnDial(dial) {
  const forgotten = [...address().keys()].map((name) => [name, null]);
  writeAddress({ ...Object.fromEntries(forgotten), dial });
  dispatchEvent(new Event("sgica-reopen"));
}

for (const [dial, radio] of every('input[name="dial"]').entries()) {
  radio.onchange = () => turnDial(dial);
}
for (const [guess, radio] of every('input[name="guess"]').entries()) {
  radio.onchange = () => {
    answered = true;
    choose("guess", guess);
    for (const afterword of every(".afterword")) afterword.hidden = false;
    turnDial(lesson.answer);
  };
}
byId("to-answer").onclick = () => turnDial(lesson.answer);
followAddress(showSetting);
