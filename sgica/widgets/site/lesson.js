// A lesson's dial and question. The page holds the words for every setting and every guess.

import { showChart } from "../chart/chart.js";
import { followAddress, numberInAddress, onThemeChange, recordOf, writeAddress } from "./page.js";

const settings = recordOf("lesson");

/** @type {(selector: string) => any[]} */
const every = (selector) => [...document.querySelectorAll(selector)];

/** @type {(group: string, value: number) => void} */
function choose(group, value) {
  every(`input[name="${group}"]`)[value].checked = true;
  for (const part of every(`[data-${group}]`)) part.hidden = part.dataset[group] !== `${value}`;
}

function showSetting() {
  const dial = numberInAddress("dial", settings.length - 1) ?? 0;
  choose("dial", dial);
  for (const [place, parentElement] of every(".charts > *").entries()) {
    showChart({ parentElement, data: settings[dial][place] });
  }
}

for (const [dial, radio] of every('input[name="dial"]').entries()) {
  radio.onchange = () => writeAddress({ dial, step: null });
}
for (const [guess, radio] of every('input[name="guess"]').entries()) {
  radio.onchange = () => choose("guess", guess);
}
followAddress(showSetting);
onThemeChange(showSetting);
