import Delaunator from 'delaunator';
import FLORENTINE from '../../examples/data/florentine.csv?raw';
import TOWN_NODES from '../../examples/data/town-nodes.csv?raw';
import TOWN from '../../examples/data/town-roads.csv?raw';
import { checkNumber, wholeFrom } from '../checks.ts';
import { SimplicialComplex } from '../complex/complex.ts';
import { generateNgf } from '../index.ts';
import { type Dataset, readDataset, type Source, type Sources } from '../io/index.ts';
import { checkBytes, LIMITS as FILE_LIMITS } from '../io/text/source.ts';
import { seededRandom } from '../random.ts';
import { type ComplexChoice, LIMITS } from './messages.ts';

/** A triangulated disc of evenly scattered points. */
function makeMesh(nodeCount: number, seed: number): Dataset {
  const random = seededRandom(seed);
  const positions = new Float64Array(2 * nodeCount);
  const rim = Math.min(nodeCount, Math.round(3.4 * Math.sqrt(nodeCount)));
  for (let node = 0; node < nodeCount; node++) {
    const [radius, angle] =
      node < rim
        ? [Math.sqrt(nodeCount - rim) + 1.1, (2 * Math.PI * node) / rim]
        : [Math.sqrt(node - rim + 0.5), 2.399963 * node];
    const jitter = node < rim ? 0 : 0.8;
    positions.set(
      [radius * Math.cos(angle) + jitter * (random() - 0.5), radius * Math.sin(angle) + jitter * (random() - 0.5)],
      2 * node,
    );
  }
  return {
    complex: SimplicialComplex.from({ nodeCount, triangles: new Delaunator(positions).triangles }),
    positions,
    signals: [],
  };
}

export async function openDataset(choice: ComplexChoice): Promise<Dataset & { notices?: string[] }> {
  const sourceOf = (text: string): Source => ({ name: 'the example', bytes: new TextEncoder().encode(text) });
  if (choice.kind === 'town') return readDataset({ links: sourceOf(TOWN), positions: sourceOf(TOWN_NODES) });
  if (choice.kind === 'florentine') return readDataset({ complex: sourceOf(FLORENTINE) });
  if (choice.kind !== 'files') {
    const { flavor, seed } = choice;
    const nodeCount = checkNumber('the number of nodes', choice.nodeCount, wholeFrom(3, LIMITS.generated));
    return choice.kind === 'mesh'
      ? makeMesh(nodeCount, seed)
      : { complex: generateNgf({ nodeCount, flavor, seed }), signals: [] };
  }
  const sources: Sources = {};
  for (const { file, role } of choice.uploads) {
    checkBytes(file.name, file.size, FILE_LIMITS.bytes, 'the file');
    const source = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
    if (role === 'complex') sources.complex = [sources.complex ?? [], source].flat();
    else if (sources[role])
      throw new Error(
        `${file.name} and ${sources[role].name} are both given as ${role}; change the role of one, or remove it`,
      );
    else sources[role] = source;
  }
  return readDataset(sources, choice.options);
}
