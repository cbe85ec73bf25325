// The orientation of a triangle in a drawing.

/** Twice the area of a triangle of nodes, positive if it runs anticlockwise. `xy` holds x and y for each node. */
export function turnOf(xy: ArrayLike<number>, a: number, b: number, c: number): number {
  return (
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a])
  );
}
