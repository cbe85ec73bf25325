// The cases on which the filters with no parameter meet the paper's loop.
import { addSignals, generateBand, generateEigenvector, liftSignal } from '../../src/analysis/index.ts';
import { type DenoiseOptions, generateNgf, type SimplicialComplex, type Spinor } from '../../src/index.ts';
import { drifters, florentine } from '../data.ts';
import { delaunayMesh, mixed, normOf } from '../inputs.ts';

export interface Case {
  name: string;
  complex: SimplicialComplex;
  sector: 1 | 2;
  truth: Spinor;
  alpha: number;
  /** The paper's loop is run with each, and the best counts. */
  rivals: DenoiseOptions[];
}

/** An eigenvector by its mode and chirality, or bands by their centres and one width. */
type Shape = { mode: number; chirality?: 1 | -1 } | { centers: number[]; width?: number };

async function make(
  name: string,
  complex: SimplicialComplex,
  sector: 1 | 2,
  shape: Shape,
  alpha: number,
  rivals: DenoiseOptions[],
): Promise<Case> {
  const parts =
    'mode' in shape
      ? [await generateEigenvector(complex, { sector, ...shape })]
      : await Promise.all(
          shape.centers.map((center, seed) => generateBand(complex, { sector, center, width: shape.width, seed })),
        );
  const sum = parts.reduce((a, b) => addSignals(a, b));
  const what =
    'mode' in shape
      ? `${shape.mode > 0 ? 'lowest' : 'highest'} mode${shape.chirality ? ', λ < 0' : ''}`
      : `band at ${shape.centers.join(' and ')}`;
  return {
    name: `${name}, sector ${sector}, ${what}`,
    complex,
    sector,
    truth: mixed(1 / normOf(sum), sum, 0, sum),
    alpha,
    rivals,
  };
}

const [LOWEST, HIGHEST, BAND] = [{ mode: 1 }, { mode: -1 }, { centers: [1] }];
const paper = (tau: number, initialMass?: number): DenoiseOptions[] => [{ tau, initialMass }];

/** The paper's kinds of signal, each with the paper's own τ and m₀. */
export async function paperCases(): Promise<Case[]> {
  const families = (await florentine()).complex;
  const ngf = generateNgf({ nodeCount: 400, flavor: -1, seed: 1 });
  const cases = [
    await make('Florentine', families, 1, LOWEST, 0.5, paper(7, 1.5)),
    await make('Florentine', families, 1, HIGHEST, 0.5, paper(7, 3)),
    await make('Florentine', families, 1, BAND, 0.5, paper(2, 3)),
  ];
  for (const sector of [1, 2] as const) {
    cases.push(
      await make('NGF 400', ngf, sector, LOWEST, 0.6, paper(10, 1)),
      await make('NGF 400', ngf, sector, HIGHEST, 0.6, paper(10, 3)),
      await make('NGF 400', ngf, sector, BAND, 0.6, paper(10, 2)),
      await make('NGF 400', ngf, sector, LOWEST, 1.5, paper(10, 1)),
    );
  }
  cases.push(await make('NGF 400', ngf, 2, { centers: [0.8, 2] }, 0.6, paper(10, 2)));
  const buoys = await drifters();
  for (const [sector, alpha, tau, start] of [
    [1, 0.6, 1, 1.1],
    [2, 0.6, 1.5, 3.5],
    [1, 1, 0.5, 1.1],
    [2, 1, 1, 1.6],
  ] as const) {
    if (!buoys) break;
    const truth = await liftSignal(buoys.complex, buoys.signals[0].signal, { sector });
    cases.push({
      name: `drifters, sector ${sector}`,
      complex: buoys.complex,
      sector,
      truth,
      alpha,
      rivals: paper(tau, start),
    });
  }
  return cases;
}

/** Meshes, the other flavors and negative λ, on both sides of the size at which moments replace eigenvectors. */
export async function furtherCases(): Promise<Case[]> {
  const rivals = [{ tau: 1.5 }, { tau: 10 }];
  const complexes: Record<string, SimplicialComplex> = {
    'mesh 200': delaunayMesh(200, 5),
    'mesh 2,000': delaunayMesh(2000, 6),
    'NGF 0, 300': generateNgf({ nodeCount: 300, flavor: 0, seed: 2 }),
    'NGF +1, 1,500': generateNgf({ nodeCount: 1500, flavor: 1, seed: 3 }),
  };
  const cases: Case[] = [];
  for (const [k, [name, complex]] of Object.entries(complexes).entries()) {
    const [one, other] = k % 2 === 0 ? ([1, 2] as const) : ([2, 1] as const);
    cases.push(
      await make(name, complex, one, { mode: 1, chirality: -1 }, 0.6, rivals),
      await make(name, complex, other, HIGHEST, 1, rivals),
      await make(name, complex, one, { centers: [-1.5] }, 0.6, rivals),
      await make(
        name,
        complex,
        other,
        k < 2 ? { centers: [1.8], width: 0.5 } : { centers: [-0.8, 1.8] },
        k % 2 === 0 ? 0.3 : 1,
        rivals,
      ),
    );
  }
  return cases;
}
