import gifenc from 'gifenc';
import { PNG } from 'pngjs';

const { GIFEncoder, applyPalette, quantize } = gifenc;
/** The last of a GIF's 256 colours. */
const UNCHANGED = 255;

/** Makes a looping GIF of `{ picture, delay }`: PNGs of one size, and milliseconds. A frame holds only what has changed. */
export function encodeGif(frames) {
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
