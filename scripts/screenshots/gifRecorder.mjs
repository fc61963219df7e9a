import gifenc from 'gifenc';
import { PNG } from 'pngjs';
import { pictureAtRest } from './demoWindow.mjs';

const { GIFEncoder, applyPalette, quantize } = gifenc;
/** The last of a GIF's 256 colours. */
const UNCHANGED = 255;
const GLIDE = { steps: 5, delay: 50 };

/** Records screenshots of a page, with a caption. A screenshot has no pointer, so a ring is drawn where it is. */
export function createGifRecorder(page) {
  const frames = [];
  let caption = '';
  let pointer;

  async function hold(delay) {
    await page.evaluate(drawOverlay, { caption, pointer });
    frames.push({ picture: await pictureAtRest(page), delay });
  }

  return {
    hold,
    setCaption: (text) => void (caption = text),
    /** Glides to the target, rests on it for `delay` milliseconds, and clicks. */
    async click(target, delay) {
      const { x, y, width, height } = await target.boundingBox();
      const to = { x: x + width / 2, y: y + height / 2 };
      const from = pointer;
      for (let step = 1; from && step < GLIDE.steps; step++) {
        const share = step / GLIDE.steps;
        pointer = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
        await hold(GLIDE.delay);
      }
      pointer = to;
      await target.hover();
      await hold(delay);
      await target.click();
    },
    hidePointer: () => void (pointer = undefined),
    toGif: () => encodeGif(frames),
  };
}

/** Runs in the page. The caption covers the status bar. */
function drawOverlay({ caption, pointer }) {
  const { document } = globalThis;
  for (const [id, text, style] of [
    [
      'caption',
      caption,
      'inset: auto 0 0; font: 16px/32px sans-serif; text-align: center; color: #fff; background: #0060b0',
    ],
    [
      'pointer',
      '',
      pointer
        ? `left: ${pointer.x - 17}px; top: ${pointer.y - 17}px; padding: 14px; border: 3px solid #ffcc00; border-radius: 50%`
        : 'display: none',
    ],
  ]) {
    const element = document.getElementById(id) ?? document.body.appendChild(document.createElement('div'));
    Object.assign(element, { id, textContent: text });
    element.style.cssText = `position: fixed; z-index: 100000; pointer-events: none; ${style}`;
  }
}

/** Makes a looping GIF of `{ picture, delay }`: PNGs of one size, and milliseconds. A frame holds only what has changed. */
function encodeGif(frames) {
  const images = frames.map(({ picture }) => PNG.sync.read(picture));
  const { width, height } = images[0];
  const pixels = images.map(({ data }) => new Uint8Array(data));
  const palette = quantize(new Uint8Array(Buffer.concat(pixels)), UNCHANGED);
  const padded = Array.from({ length: 256 }, (_, index) => palette[index] ?? [0, 0, 0]);
  const gif = GIFEncoder();
  let shown;
  pixels.forEach((rgba, frame) => {
    const colours = applyPalette(rgba, palette);
    const changes = colours.map((colour, pixel) => (colour === shown?.[pixel] ? UNCHANGED : colour));
    gif.writeFrame(changes, width, height, {
      palette: shown ? undefined : padded,
      delay: frames[frame].delay,
      transparent: true,
      transparentIndex: UNCHANGED,
      // Leaves the frame in place, under the next one.
      dispose: 1,
    });
    shown = colours;
  });
  gif.finish();
  return gif.bytes();
}
