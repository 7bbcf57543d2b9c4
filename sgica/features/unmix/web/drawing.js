// A signal as a picture or a spectrogram, and a source's histogram.

const WINDOW = 256; // samples; a power of two
const FRAMES = 216;
const DECIBELS = [-14, 17]; // drawn darkest and lightest, against white noise as loud as the tile
const GLOW = [
  [12, 14, 34],
  [38, 52, 120],
  [150, 60, 130],
  [240, 140, 50],
  [255, 244, 190],
];

/** @type {(width: number, height: number, colourAt: (pixel: number) => number[]) => HTMLCanvasElement} */
function canvasOf(width, height, colourAt) {
  const image = new ImageData(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [red, green, blue] = colourAt(pixel);
    image.data[4 * pixel] = red;
    image.data[4 * pixel + 1] = green;
    image.data[4 * pixel + 2] = blue;
    image.data[4 * pixel + 3] = 255;
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** @type {(samples: Float32Array, tile: any, view: any) => HTMLCanvasElement} */
export function greyPicture(samples, { tones: [black, white] }, { width, height }) {
  return canvasOf(width, height, (pixel) => {
    const grey = white > black ? (255 * (samples[pixel] - black)) / (white - black) : 128;
    return [grey, grey, grey];
  });
}

/** Time runs to the right, and pitch upwards. */
/** @type {(samples: Float32Array, tile: any) => HTMLCanvasElement} */
export function spectrogram(samples, { spread }) {
  const hop = (samples.length - WINDOW) / (FRAMES - 1);
  const hann = Float32Array.from(
    { length: WINDOW },
    (_, t) => Math.sin((Math.PI * t) / WINDOW) ** 2,
  );
  const powers = Array.from({ length: FRAMES }, (_, frame) => {
    const start = Math.floor(frame * hop);
    return powerSpectrum(hann.map((weight, t) => weight * samples[start + t]));
  });
  const whiteNoise = (3 / 8) * WINDOW * (spread || 1) ** 2;
  const [low, high] = DECIBELS;
  return canvasOf(FRAMES, WINDOW / 2, (pixel) => {
    const power = powers[pixel % FRAMES][WINDOW / 2 - 1 - Math.floor(pixel / FRAMES)];
    const share = (10 * Math.log10(power / whiteNoise) - low) / (high - low);
    const place = Math.min(Math.max(share, 0), 0.999) * (GLOW.length - 1);
    const from = GLOW[Math.floor(place)];
    const to = GLOW[Math.floor(place) + 1];
    return from.map((channel, k) => channel + (place % 1) * (to[k] - channel));
  });
}

/** A radix-2 Fourier transform, in Stockham's order, which needs no reversal of bits. */
/** @type {(frame: Float32Array<ArrayBuffer>) => Float32Array} */
function powerSpectrum(frame) {
  const half = frame.length / 2;
  let re = frame;
  let im = frame.map(() => 0);
  let nextRe = re.slice();
  let nextIm = im.slice();
  for (let span = 1; span <= half; span *= 2) {
    for (let k = 0; k < span; k++) {
      const angle = (-Math.PI * k) / span;
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      for (let at = k; at < half; at += span) {
        const to = 2 * at - k;
        const turnedRe = cos * re[at + half] - sin * im[at + half];
        const turnedIm = sin * re[at + half] + cos * im[at + half];
        nextRe[to] = re[at] + turnedRe;
        nextIm[to] = im[at] + turnedIm;
        nextRe[to + span] = re[at] - turnedRe;
        nextIm[to + span] = im[at] - turnedIm;
      }
    }
    [re, nextRe] = [nextRe, re];
    [im, nextIm] = [nextIm, im];
  }
  return re.map((real, k) => real ** 2 + im[k] ** 2);
}

/** @type {(density: number[], bell: number[]) => SVGElement} */
export function histogram(density, bell) {
  /** @type {(tag: string, attributes: Record<string, string>) => SVGElement} */
  const shape = (tag, attributes) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  };
  const top = Math.max(...density, 1.5 * Math.max(...bell));
  const bars = density.map((height, bin) => `V${top - height}H${bin + 1}`).join("");
  const curve = bell.map((height, bin) => `${bin + 0.5},${top - height}`).join(" ");
  const svg = shape("svg", {
    viewBox: `0 0 ${density.length} ${top}`,
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": "The histogram of its values, under the curve of a Gaussian",
  });
  svg.append(
    shape("path", { d: `M0,${top}${bars}V${top}Z` }),
    shape("polyline", { points: curve }),
  );
  return svg;
}
