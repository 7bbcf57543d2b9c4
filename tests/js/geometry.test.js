import assert from "node:assert/strict";
import { test } from "node:test";
import {
  axisBetween,
  evenAxis,
  indexAt,
  indexBeside,
  runsOf,
  startOf,
  upTo,
} from "../../sgica/drawing/web/axis.js";
import { cellTexts, inkOn, luminance, numberPlan } from "../../sgica/drawing/web/cells.js";
import { motionBetween } from "../../sgica/features/stage/web/paint/motion.js";
import {
  bandWidth,
  distanceFromLine,
  fannedOut,
  inCone,
  nearestCone,
  Plane,
} from "../../sgica/features/stage/web/scene/geometry.js";
import {
  levelsOf,
  SlopeAxis,
  stackedVotes,
} from "../../sgica/features/stage/web/scene/vote_stacks.js";

const near = (a, b) => assert.ok(Math.abs(a - b) < 1e-9, `${a} is not ${b}`);

test("a ratio lies in just two cones, and one is the nearest", () => {
  for (const ratio of [0.07, 0.5, 1.001, -1.25, 5, -40]) {
    const slopes = upTo(81).flatMap((m) => [1, -1].map((sign) => sign * Math.exp(0.2 * (m - 40))));
    assert.equal(slopes.filter((slope) => inCone(ratio, slope, 0.2)).length, 2);
    assert.ok(inCone(ratio, nearestCone(ratio, 0.2), 0.2));
  }
});

test("with ε = 0 a cone is a line", () => {
  assert.ok(inCone(0.1 + 0.2, 0.3, 0));
  assert.ok(!inCone(0.301, 0.3, 0));
});

test("a band is ε wide once the rows are divided by their units", () => {
  const [units, slope, epsilon] = [[2, 5], 1.5, 0.1];
  const standard = (slope * units[0]) / units[1];
  const edge = [0, epsilon * Math.hypot(1, standard) * units[1]];
  near(distanceFromLine(edge, slope), bandWidth(slope, epsilon, units));
});

test("the plane keeps a point's slope, however far out it is", () => {
  const plane = new Plane({ x: 10, y: 20, w: 200, h: 200 }, [5, 4]);
  assert.deepEqual(plane.toScreen([5, 5]), [210, 20]);
  const [x, y] = plane.inside([-30, 60]);
  assert.ok(y > 20);
  near(plane.slopeAt(x, y), -2);
  near(plane.slopeAt(...plane.along(7, 0.5)), 7);
});

test("a much weaker row gets a scale of its own, and slopes are still read truly", () => {
  const plane = new Plane({ x: 0, y: 0, w: 200, h: 200 }, [10, 1]);
  assert.deepEqual(plane.toScreen([10, 1]), [200, 0]);
  near(plane.slopeAt(200, 0), 0.1);
  near(plane.bandOnScreen(0, 0.5), 50);
});

test("points that coincide part along their ray, and others stay", () => {
  const places = new Map([
    [5, [-40, -20]],
    [10, [-40, -20]],
    [6, [60, 30]],
  ]);
  const fanned = fannedOut(places, [0, 0], 8);
  const [first, second] = [fanned.get(5), fanned.get(10)];
  near(Math.hypot(first[0] - second[0], first[1] - second[1]), 8);
  near(first[1] / first[0], 0.5);
  assert.deepEqual(fanned.get(6), [60, 30]);
});

test("each point is one vote, on the stack of its slope and sign", () => {
  const axis = new SlopeAxis({ x: 0, y: 0, w: 442, h: 200 }, 2, 10);
  const slopes = new Map([0.5, 0.51, -0.5, 1e9, 0.5].entries());
  const votes = stackedVotes(slopes, axis, 0.2);
  assert.deepEqual(levelsOf(votes), [0, 1, 0, 0, 2]);
  near(votes[1].x, 221 - 70);
  near(votes[3].x, 221 + 200 + 10);
  assert.deepEqual(levelsOf(stackedVotes(slopes, axis, 0)), [0, 0, 0, 0, 1]);
});

test("sorting an axis moves its cells, and a pixel finds them again", () => {
  const axis = evenAxis([0, 1, 2, 3], 100, 40, [2, 0, 3, 1]);
  assert.deepEqual(
    upTo(4).map((slot) => indexAt(axis, 105 + 10 * slot)),
    [1, 3, 0, 2],
  );
  assert.deepEqual([indexBeside(axis, 3, 1), indexBeside(axis, 1, -1)], [0, 1]);
  assert.deepEqual(runsOf(axis, [1, 2, 3, 9]), [
    [100, 20],
    [130, 10],
  ]);
  assert.equal(startOf(axisBetween(evenAxis([0, 1, 2, 3], 100, 40), axis, 0.5), 0), 110);
});

test("a shape with a key moves, a new one comes from its origin, and an old one fades", () => {
  const mark = (key, x, more) => ({ kind: "mark", key, x, ...more });
  const after = [mark("a", 10), mark("c", 50, { from: { x: 30 } })];
  const [old, moved, born] = motionBetween([mark("a", 2), mark("b", 0)], after)(0.25);
  assert.deepEqual([old.key, old.alpha, moved.x, born.x], ["b", 0.5, 4, 35]);
});

test("numbers get the decimals that fit, and a half is never shown as a whole", () => {
  assert.deepEqual(cellTexts([-1.5, 0.444, 0.004, 123.4], 2), ["−1.5", "0.44", "", "123"]);
  assert.equal(numberPlan([-1.234, 2], 60, 30).decimals, 2);
  assert.equal(numberPlan([-1.234, 2], 22, 30).decimals, 1);
  assert.equal(numberPlan([-1.5, 2], 15, 15), null);
  assert.ok(numberPlan([-6, 2], 15, 15));
});

test("a cell's number has a contrast of 4.5 to 1 on every shade, light or dark", () => {
  for (const hue of [
    [224, 138, 0],
    [43, 131, 214],
  ]) {
    for (const dark of [false, true]) {
      for (let alpha = 0; alpha <= 255; alpha += 5) {
        const page = dark ? 18 : 255;
        const cell = luminance(hue.map((byte) => page + ((byte - page) * alpha) / 255)) + 0.05;
        const ink = inkOn([...hue, alpha], dark) === "#000" ? 0.05 : 1.05;
        assert.ok(Math.max(cell / ink, ink / cell) >= 4.5);
      }
    }
  }
});
