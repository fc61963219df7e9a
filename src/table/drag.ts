/** A press that moves less than this many pixels is a click. */
const THRESHOLD = 4;

interface DragHandlers {
  move(x: number): void;
  /** Without a position if the drag was cancelled. */
  end(x: number | undefined): void;
  click?(): void;
}

/** Follows the pointer sideways from a press until its release. */
export function followDrag(target: HTMLElement, press: PointerEvent, handlers: DragHandlers): void {
  const following = new AbortController();
  const options = { signal: following.signal };
  let hasMoved = false;
  const onMove = ({ clientX }: PointerEvent): void => {
    hasMoved ||= Math.abs(clientX - press.clientX) >= THRESHOLD;
    if (hasMoved) handlers.move(clientX);
  };
  const onEnd = ({ type, clientX }: PointerEvent): void => {
    following.abort();
    if (hasMoved) handlers.end(type === 'pointerup' ? clientX : undefined);
    else if (type === 'pointerup') handlers.click?.();
  };
  target.setPointerCapture(press.pointerId);
  target.addEventListener('pointermove', onMove, options);
  target.addEventListener('pointerup', onEnd, options);
  target.addEventListener('lostpointercapture', onEnd, options);
}
