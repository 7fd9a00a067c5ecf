// Boxes in a report: x, y, width and height.

const area = (box) => box[2] * box[3];

function shared([x, y, w, h], [X, Y, W, H]) {
  const overlap = (from, size, FROM, SIZE) =>
    Math.max(0, Math.min(from + size, FROM + SIZE) - Math.max(from, FROM));
  return overlap(x, w, X, W) * overlap(y, h, Y, H);
}

export const likeness = (a, b) => shared(a, b) / (area(a) + area(b) - shared(a, b));

export const isMostlyIn = (box, other) => 2 * shared(box, other) > area(box);

/** The operator's edits of one kind, but for those that are cropped away. */
export const editsOf = (report, kind) => (report.edits?.[kind] ?? []).filter((place) => area(place.box));
