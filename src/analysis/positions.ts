// Cells from where the nodes lie.
import { type CellComplex, SimplicialComplex, structureOf } from '../complex/complex.ts';
import { type Connection, checkConnection, connectPoints } from '../complex/geometry/connect.ts';
import { facesOfDrawing, type PlanarFaces } from '../complex/geometry/planar.ts';
import { DiracError } from '../errors.ts';
import { flattened, type NodeVectors } from './vector-flow.ts';

function pointsOf(positions: NodeVectors, nodeCount: number): Float64Array {
  const xy = nodeCount === 0 ? new Float64Array() : flattened('positions', positions, nodeCount);
  const lacking = xy.findIndex(Number.isNaN);
  if (xy.length === 2 * nodeCount && lacking < 0) return xy;
  const found = lacking < 0 ? `have ${xy.length / nodeCount} coordinates` : `lack a coordinate of node ${lacking >> 1}`;
  throw new DiracError('invalid-signal', `the positions ${found}; expected x and y for each node`);
}

/** The faces of a network that is drawn with straight links, such as a city's blocks, for the `polygons` of `CellComplex.from`. */
export function planarFaces(complex: CellComplex, positions: NodeVectors): PlanarFaces {
  return facesOfDrawing(structureOf(complex).links, pointsOf(positions, complex.nodeCount));
}

/** A complex on points in the plane: Delaunay's triangles, or a link from each point to so many nearest neighbours. */
export function connectPositions(positions: NodeVectors, rule: Connection = 'delaunay'): SimplicialComplex {
  const { length = 0, 0: first } = Object(positions) as ArrayLike<unknown>;
  const nodeCount = typeof first === 'number' ? Math.ceil(length / 2) : length;
  return SimplicialComplex.from({
    nodeCount,
    ...connectPoints(pointsOf(positions, nodeCount), checkConnection('the rule', rule)),
  });
}
