// The rotation Q of lesson 1 and of the tour.

/** The rows times Q, which turns pairs of columns, then pairs of pairs: see model/turning.py. */
/** @type {(rows: number[][], degrees: number) => number[][]} */
export function timesRotation(rows, degrees) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  return rows.map(([...row]) => {
    for (let stride = 1; stride < row.length; stride *= 2) {
      for (let j = 0; j + stride < row.length; j++) {
        if (j & stride) continue;
        const [x, y] = [row[j], row[j + stride]];
        [row[j], row[j + stride]] = [cos * x + sin * y, cos * y - sin * x];
      }
    }
    return row;
  });
}
