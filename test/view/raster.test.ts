import { expect, test } from 'vitest';
import { Raster } from '../../src/view/maps/raster.ts';

test.each([
  [5, 20, 35, 20],
  [20, 35, 20, 5],
  [5, 5, 35, 30],
  [35, 18, 5, 21],
  [-10, 50, 30, 10],
  [20, 20, 20, 20],
])('a wide line from (%i, %i) to (%i, %i) sets the pixels within half its width', (ax, ay, bx, by) => {
  const raster = new Raster(40, 40, 2);
  raster.line(1, 0, ax, ay, bx, by, 5);
  const wrong = [...raster.colours.entries()].filter(([at, colour]) => {
    const [x, y] = [((at % 80) + 0.5) / 2 - ax, (Math.floor(at / 80) + 0.5) / 2 - ay];
    const along = Math.max(0, Math.min(1, (x * (bx - ax) + y * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0));
    const distance = Math.hypot(x - along * (bx - ax), y - along * (by - ay));
    return Math.abs(distance - 2.5) > 0.01 && colour !== Number(distance < 2.5);
  });
  expect(wrong).toEqual([]);
});
