// Areas and lengths in a drawing.

/** Twice the area of a triangle of nodes, positive if it runs anticlockwise. `xy` holds x and y for each node. */
export function turnOf(xy: ArrayLike<number>, a: number, b: number, c: number): number {
  return (
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a])
  );
}

export const squaredLength = (xy: Float64Array, a: number, b: number): number =>
  (xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2;
