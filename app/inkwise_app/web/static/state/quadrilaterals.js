// Pages on a scan, each given by its four corners, clockwise from the top left.

const next = (index) => (index + 1) % 4;
const middle = (corners, edge) => [0, 1].map((axis) => (corners[edge][axis] + corners[next(edge)][axis]) / 2);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const wholeFrame = ([width, height]) => [
  [0, 0],
  [width, 0],
  [width, height],
  [0, height],
];

export const isConvex = (corners) =>
  corners.every(([x, y], index) => {
    const [b, c] = [corners[next(index)], corners[next(next(index))]];
    return (b[0] - x) * (c[1] - b[1]) - (b[1] - y) * (c[0] - b[0]) > 0;
  });

/** Maps each of the two corners of `own` at the gutter to the corner of `other` that faces it. */
export function facingCorners(own, other) {
  const pairs = [0, 1, 2, 3].flatMap((mine) => [0, 1, 2, 3].map((theirs) => [mine, theirs]));
  const gap = ([mine, theirs]) => distance(middle(own, mine), middle(other, theirs));
  const [mine, theirs] = pairs.sort((a, b) => gap(a) - gap(b))[0];
  return new Map([
    [mine, next(theirs)],
    [next(mine), theirs],
  ]);
}

/** With the corners at `indices` moved, and kept inside a scan of `size`. */
export const moved = (corners, indices, step, size) =>
  corners.map((corner, index) =>
    indices.includes(index)
      ? corner.map((value, axis) => Math.max(0, Math.min(size[axis], Math.round(value + step[axis]))))
      : corner,
  );

/** With the edge between the corners at `ends` moved across the page. Each end slides along its own side. */
export function slid(corners, ends, [across, down], size) {
  const [a, b] = ends.map((index) => corners[index]);
  const normal = [b[1] - a[1], a[0] - b[0]];
  const along = ([x, y]) => x * normal[0] + y * normal[1];
  return ends.reduce((result, end) => {
    const outer = corners[ends.includes(next(end)) ? (end + 3) % 4 : next(end)];
    const side = corners[end].map((value, axis) => value - outer[axis]);
    const step = side.map((value) => (value * along([across, down])) / along(side));
    return moved(result, [end], step, size);
  }, corners);
}
