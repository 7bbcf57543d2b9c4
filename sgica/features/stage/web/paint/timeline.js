// The whole run behind the scrubber: the nonzeros left or the density, and each attempt's outcome.

import { freshPen } from "../../../../drawing/web/painter.js";

/** @import { Look } from "./paint.js" */
/** @import { Recording } from "../recording/recording.js" */

// Outcomes differ in height as well as in colour. The rarer ones are drawn last, on top.
const OUTCOME_BARS = [
  { outcome: "rejected", tone: "K", share: 0.12, sign: "✗" },
  { outcome: "accepted", tone: "good", share: 0.24, sign: "✓" },
  { outcome: "wrong", tone: "bad", share: 0.4, sign: "!" },
];

/** @type {(canvas: HTMLCanvasElement, recording: Recording, look: Look) => void} */
export function paintTimeline(canvas, { steps, attempts }, { tones, em, family }) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const pen = freshPen(canvas, width, height);
  const levels = steps.level;
  const x = (/** @type {number} */ step) => (step / Math.max(levels.length - 1, 1)) * width;
  const most = levels.reduce((a, b) => Math.max(a, b), 1);
  const y = (/** @type {number} */ count) => 1 + (1 - count / most) * (height - 2);

  pen.beginPath();
  pen.moveTo(0, height);
  for (const [step, count] of levels.entries()) {
    if (step && count === levels[step - 1] && step < levels.length - 1) continue;
    pen.lineTo(x(step), y(levels[step - 1] ?? count));
    pen.lineTo(x(step), y(count));
  }
  pen.lineTo(width, height);
  Object.assign(pen, { fillStyle: tones.K, globalAlpha: 0.16 });
  pen.fill();

  Object.assign(pen, { globalAlpha: 1, font: `600 ${0.8 * em}px ${family}`, textAlign: "center" });
  for (const { outcome, tone, share, sign } of OUTCOME_BARS) {
    pen.fillStyle = tones[tone];
    for (const { first, last } of attempts.filter((attempt) => attempt.outcome === outcome)) {
      const length = Math.max(x(last) - x(first), 1);
      pen.fillRect(x(first), height, length, -share * height);
      if (length > em) pen.fillText(sign, x(first) + Math.min(length / 2, 0.6 * em), 0.35 * height);
    }
  }
}
