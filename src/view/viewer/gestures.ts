// Pan and zoom by mouse, touch and keyboard.

export interface Gestures {
  /** Scales about a point, and then shifts, in pixels. */
  move(factor: number, x: number, y: number, dx: number, dy: number): void;
  /** The pointer rests at a point, or nowhere. It means what lies within `reach`. */
  point(at?: [number, number], reach?: number): void;
  /** A click or a tap that did not drag, or Enter. */
  pick(at: [number, number], reach: number): void;
}

/** A finger means what lies further off than a mouse does, and may slip a little in a tap. */
const PIXELS = { mouse: 4, finger: 18, keyboard: 60, slip: 8 };

const KEY_MOVES: Record<string, [number, number] | undefined> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};

export function watchGestures(element: HTMLElement, { move, point, pick }: Gestures): void {
  const pointers = new Map<number, [number, number]>();
  let travelled = 0;
  element.onpointerdown = ({ pointerId, offsetX, offsetY }) => {
    element.setPointerCapture(pointerId);
    pointers.set(pointerId, [offsetX, offsetY]);
    travelled = pointers.size > 1 ? Number.POSITIVE_INFINITY : 0;
  };
  element.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
    const before = pointers.get(pointerId);
    if (!before) return point([x, y], PIXELS.mouse);
    travelled += Math.hypot(x - before[0], y - before[1]);
    if (travelled < PIXELS.slip) return void pointers.set(pointerId, [x, y]);
    const other = [...pointers.values()].find((one) => one !== before);
    pointers.set(pointerId, [x, y]);
    if (!other) return move(1, x, y, x - before[0], y - before[1]);
    const [now, then] = [[x, y], before].map(([u, v]) => Math.hypot(u - other[0], v - other[1]) || 1);
    move(now / then, ...other, 0, 0);
  };
  element.onpointerup = ({ pointerId, pointerType, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && travelled < PIXELS.slip)
      pick([offsetX, offsetY], pointerType === 'mouse' ? PIXELS.mouse : PIXELS.finger);
  };
  element.onpointercancel = (event) => pointers.delete(event.pointerId);
  element.onpointerleave = element.onblur = () => point();
  element.onwheel = (event) => {
    event.preventDefault();
    move(2 ** (-event.deltaY / (event.deltaMode ? 10 : 300)), event.offsetX, event.offsetY, 0, 0);
  };
  // The keyboard reads out whatever lies near the centre.
  element.onkeydown = (event) => {
    const centre: [number, number] = [element.clientWidth / 2, element.clientHeight / 2];
    if (event.key === 'Enter') return pick(centre, PIXELS.keyboard);
    const [shift, factor] = [KEY_MOVES[event.key], { '+': 1.4, '=': 1.4, '-': 1 / 1.4 }[event.key]];
    if ((!shift && !factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const [dx, dy] = (shift ?? [0, 0]).map((step) => step / (event.shiftKey ? 10 : 1));
    move(factor ?? 1, ...centre, dx, dy);
    requestAnimationFrame(() => point(centre, PIXELS.keyboard));
  };
}
