import { encodeGif } from './gif.mjs';
import { pictureAtRest } from './studio.mjs';

const GLIDE = { steps: 5, delay: 50 };

/** Records a page as stills, under a caption. A screenshot has no pointer, so a ring is drawn where it is. */
export function filmOf(page) {
  const frames = [];
  let caption = '';
  let pointer;

  async function hold(delay) {
    await page.evaluate(drawOverlay, { caption, pointer });
    frames.push({ picture: await pictureAtRest(page), delay });
  }

  return {
    hold,
    say: (text) => void (caption = text),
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
