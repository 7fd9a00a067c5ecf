// A part of a page's image, set upright on a canvas.

const WIDEST = 1000;

/** `scale` is the image's pixels to one of the box's. Gives the context, whose unit is then the report's pixel. */
export function cutOut(canvas, image, [x, y, w, h], scale, turn, enlargement = 1) {
  const [across, down] = turn % 180 ? [h, w] : [w, h];
  const factor = Math.min(enlargement, WIDEST / across);
  [canvas.width, canvas.height] = [Math.ceil(across * factor), Math.ceil(down * factor)];
  const context = Object.assign(canvas.getContext("2d"), { imageSmoothingQuality: "high" });
  context.translate(canvas.width / 2, canvas.height / 2);
  context.rotate((turn * Math.PI) / 180);
  context.scale(factor, factor);
  context.translate(-x - w / 2, -y - h / 2);
  context.drawImage(image, x * scale, y * scale, w * scale, h * scale, x, y, w, h);
  return context;
}
