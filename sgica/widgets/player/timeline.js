// The whole run behind the scrubber: the nonzeros left or the density, and each attempt's outcome.

import { Panel } from "./panel.js";

// Outcomes differ in height as well as in colour. The rarer ones are drawn last, on top.
const OUTCOME_HEIGHTS = { rejected: 0.1, accepted: 0.2, wrong: 0.34 };

export class Timeline extends Panel {
  draw() {
    const { width, height, colours } = this;
    const levels = this.recording.steps.level;
    const x = (/** @type {number} */ step) => (step / Math.max(levels.length - 1, 1)) * width;
    const most = levels.reduce((a, b) => Math.max(a, b), 1);
    const y = (/** @type {number} */ count) => 1 + (1 - count / most) * 0.75 * height;

    const staircase = [0, y(levels[0])];
    levels.forEach((count, step) => {
      if (step && count !== levels[step - 1])
        staircase.push(x(step), y(levels[step - 1]), x(step), y(count));
    });
    staircase.push(width, y(levels[levels.length - 1]));
    this.fill(colours.muted, 0.18, [...staircase, width, y(0), 0, y(0)]);
    this.stroke(colours.muted, 1.2, staircase);

    for (const [outcome, share] of Object.entries(OUTCOME_HEIGHTS)) {
      for (const attempt of this.recording.attempts) {
        if (attempt.outcome !== outcome) continue;
        const length = Math.max(x(attempt.last) - x(attempt.first), 1);
        this.box(colours[outcome], 1, x(attempt.first), height, length, -share * height);
      }
    }
  }
}
