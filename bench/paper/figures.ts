// The twelve figures. Each function returns the text of one SVG file.
import { signalError, signalToNoise, sweep } from '../../src/analysis/index.ts';
import { createEngine, denoise, generateNgf } from '../../src/index.ts';
import type { Dataset } from '../../src/io/index.ts';
import { type Axes, HEAT, heatMap, lineChart, PALETTE, type Series } from '../../src/view/charts/charts.ts';
import { composeFigure, type Panel } from '../../src/view/figure.ts';
import { layOut } from '../../src/view/layouts/layout.ts';
import { brief } from '../../src/view/maps/colours.ts';
import { fittedExponent, timed } from '../measure.ts';
import { reachOf } from './colours.ts';
import { drawLegend, drawSignal, signalLegend } from './drawing.ts';
import { evenly, FRAME, filterDraw, noisyDraw, overDraws, SHAPES, type Subject, subjectOf } from './experiment.ts';
import { QUOTED, type Quoted } from './means.ts';

const RATIO = 'Δs(m) / Δs(0)';
const compose = (title: string, columns: number, panels: Panel[]): string =>
  composeFigure(title, panels, { ...FRAME, columns });
const panel = (caption: string, series: Series[], x: Axes['x'], y: Axes['y']): Panel => ({
  caption,
  picture: lineChart(FRAME, caption, series, { x, y }),
});
const level = (name: string, x: number[], y: number): Series => ({
  name,
  x: [x[0], x[x.length - 1]],
  y: [y, y],
  style: 'dashed',
  colour: PALETTE[5],
});

export function kernels(): string {
  const x = evenly(-1, 1, 101);
  const shapes: Record<string, (lambda: number) => number> = {
    'Hodge: Q = D²': (lambda) => lambda ** 2,
    'Dirac: Q = (D − 0.5)²': (lambda) => (lambda - 0.5) ** 2,
    'Cubic: Q = D̂² − 0.99 D̂³': (lambda) => lambda ** 2 - 0.99 * lambda ** 3,
  };
  return compose(
    '1. What each regulariser charges for a mode',
    3,
    Object.entries(shapes).map(([name, q]) =>
      panel(name, [{ x, y: x.map(q) }], { label: 'eigenvalue λ' }, { label: 'Q(λ)', domain: [0, 2.3] }),
    ),
  );
}

async function againstMass(
  caption: string,
  subject: Subject,
  alpha: number,
  tau: number,
  draws: number,
  reach = 4,
): Promise<Panel> {
  const { dataset, sector, truth } = subject;
  const x = evenly(0, reach, 101);
  const curve = await overDraws(subject, alpha, draws, async (noisy) => {
    const [errors] = await sweep(dataset.complex, noisy, { truth, sector, mass: x, tau, tolerance: 1e-6 });
    return errors.map((error) => error / errors[0]);
  });
  const top = 1.05 * Math.max(...curve.y.map((mean, k) => mean + curve.spread[k]));
  const trueMass: Series = {
    name: `true m = ${brief(subject.mass)}`,
    x: [subject.mass, subject.mass],
    y: [0, top],
    style: 'dashed',
  };
  return panel(
    caption,
    [{ name: 'mean ± deviation', x, ...curve }, trueMass],
    { label: 'mass m' },
    { label: RATIO, domain: [0, top] },
  );
}

export async function florentineSweeps(families: Dataset): Promise<string> {
  const panels: Panel[] = [];
  for (const shape of SHAPES) panels.push(await againstMass(shape, await subjectOf(families, 1, shape), 0.6, 10, 500));
  return compose('2. Florentine: the error against the mass (α = 0.6, τ = 10, 500 draws)', 3, panels);
}

/** The mass, and the error, along the steps of one draw. */
async function learning(dataset: Dataset, { sector, shape, alpha, tau, initialMass }: Quoted): Promise<[Panel, Panel]> {
  const subject = await subjectOf(dataset, sector, shape);
  const noisy = await noisyDraw(subject, alpha, 1);
  const { masses, errors } = await filterDraw(subject, noisy, { tau, initialMass });
  const hodge = (await filterDraw(subject, noisy, { tau, mass: 0 })).error;
  const x = [...errors.keys()];
  const caption = `${shape === 'lift' ? `sector ${sector}` : shape}, τ = ${tau}, m₀ = ${initialMass}`;
  return [
    panel(
      caption,
      [{ name: 'learned', x, y: masses }, level('true m', x, subject.mass)],
      { label: 'learning step' },
      { label: 'mass m', zero: true },
    ),
    panel(
      caption,
      [{ name: 'Dirac', x, y: errors.map((error) => error / hodge) }, level('Hodge', x, 1)],
      { label: 'learning step' },
      { label: RATIO, zero: true },
    ),
  ];
}

export async function florentineLearning(families: Dataset): Promise<string> {
  const pairs = await Promise.all(QUOTED.slice(0, 3).map((quoted) => learning(families, quoted)));
  return compose(
    '3. Florentine: learning the mass (α = 0.5, one draw)',
    3,
    [0, 1].flatMap((row) => pairs.map((pair) => pair[row])),
  );
}

export async function beforeAndAfter(
  title: string,
  dataset: Dataset,
  { sector, shape, alpha, tau, initialMass, eta }: Quoted,
): Promise<string> {
  const subject = await subjectOf(dataset, sector, shape);
  const { truth } = subject;
  const noisy = await noisyDraw(subject, alpha, 1);
  const { signal, error, mass } = await filterDraw(subject, noisy, { tau, initialMass, eta });
  const scene = { ...dataset, sector, positions: dataset.positions ?? layOut(dataset.complex) };
  const reach = reachOf([truth, noisy]);
  const captions = [
    'true',
    `noisy: Δs = ${signalError(noisy, truth).toFixed(2)}, snr = ${signalToNoise(noisy, truth).toFixed(2)}`,
    `filtered: Δs = ${error.toFixed(2)}, m = ${mass.toFixed(2)}`,
  ];
  const panels = [truth, noisy, signal].map((shown, k) => ({
    caption: captions[k],
    picture: drawSignal(scene, shown, reach, captions[k], 340),
  }));
  return composeFigure(`${title} (α = ${alpha}, τ = ${tau}, m₀ = ${initialMass}, one draw)`, panels, {
    columns: 3,
    width: 340,
    height: 340,
    legend: signalLegend(reach),
  });
}

export async function heatMaps(ngf: Dataset, name: string): Promise<string> {
  const [taus, alphas] = [evenly(1, 15, 15), evenly(0.1, 1.1, 11)];
  const engine = await createEngine(ngf.complex);
  const panels: Panel[] = [];
  for (const sector of [1, 2] as const) {
    for (const [k, shape] of SHAPES.entries()) {
      const subject = await subjectOf(ngf, sector, shape);
      const initialMass = [1, 3, 2][k];
      const rows: number[][] = [];
      for (const alpha of alphas)
        rows.push(
          (
            await overDraws(subject, alpha, 10, async (noisy) =>
              taus.map((tau) => signalError(engine.denoise(noisy, { tau, initialMass, sector }).signal, subject.truth)),
            )
          ).y,
        );
      const caption = `sector ${sector}, ${shape}, m₀ = ${initialMass}`;
      panels.push({
        caption,
        picture: heatMap(FRAME, caption, ['regularisation τ', taus], ['noise α', alphas], rows, 0.8),
      });
    }
  }
  engine.dispose();
  return composeFigure(`7. ${name}: the error with a learned mass (10 draws)`, panels, {
    ...FRAME,
    columns: 3,
    legend: drawLegend(HEAT, ['Δs = 0', '0.4', '≥ 0.8']),
  });
}

export async function drifterSweeps(buoys: Dataset): Promise<string> {
  const panels: Panel[] = [];
  const cases = QUOTED.slice(4, 6);
  for (const { sector, tau } of cases)
    panels.push(
      await againstMass(`sector ${sector}, τ = ${tau}, 10 draws`, await subjectOf(buoys, sector, 'lift'), 0.6, tau, 10),
    );
  for (const quoted of cases) panels.push((await learning(buoys, quoted))[1]);
  return compose('10. Drifters: fixed and learned masses (α = 0.6)', 2, panels);
}

export async function startingMass(ngf: Dataset, name: string): Promise<string> {
  const subject = await subjectOf(ngf, 1, 'lowest mode');
  const engine = await createEngine(ngf.complex);
  const x = evenly(0, 4, 41);
  const panels: Panel[] = [];
  for (const [k, alpha] of [0.6, 1.5].entries()) {
    const series: Series[] = [];
    for (const tau of [2, 10]) {
      const missOf = async (noisy: Subject['truth']): Promise<number[]> =>
        x.map((initialMass) =>
          Math.abs(engine.denoise(noisy, { tau, initialMass, sector: 1 }).sectors[0].mass - subject.mass),
        );
      series.push({ name: `τ = ${tau}`, x, y: (await overDraws(subject, alpha, 20, missOf)).y });
    }
    panels[k] = await againstMass(`α = ${alpha}, τ = 10`, subject, alpha, 10, 20);
    panels[2 + k] = panel(
      `α = ${alpha}`,
      series,
      { label: 'starting mass m₀' },
      { label: '|learned m − true m|', domain: [0, 2] },
    );
  }
  engine.dispose();
  return compose(`11. ${name}, lowest mode: the start matters (20 draws)`, 2, panels);
}

/** The paper's sizes end at 1,600 nodes; these go on. Returns the figure, and the exponent from there on. */
export async function runningTime(): Promise<[string, number]> {
  const points: [number, number][] = [];
  for (const nodeCount of [25, 50, 100, 200, 400, 800, 1600, 5000, 16_000, 50_000, 160_000]) {
    const complex = generateNgf({ nodeCount, seed: 1 });
    const subject = await subjectOf({ complex, signals: [] }, 1, 'band at 1');
    const { y } = await overDraws(subject, 0.6, nodeCount > 2e4 ? 5 : 20, async (noisy) => [
      (await timed(() => denoise(complex, noisy, { tau: 10, sector: 1, threads: 1 })))[0],
    ]);
    points.push([nodeCount + complex.linkCount, y[0]]);
  }
  const large = points.slice(6);
  const exponent = fittedExponent(large);
  const [[size, seconds], end] = [large[0], points[points.length - 1][0]];
  const series: Series[] = [
    {
      name: `dirac-sp: exponent ${exponent.toFixed(2)} from 1,600 nodes`,
      x: points.map(([at]) => at),
      y: points.map(([, time]) => time),
      style: 'dots',
    },
    {
      name: 'the paper’s slope, 2.38',
      x: [size, end / 10],
      y: [seconds, seconds * (end / 10 / size) ** 2.38],
      style: 'dashed',
    },
  ];
  const frame = { ...FRAME, width: 560, height: 340 };
  const picture = lineChart(frame, 'Time against size', series, {
    x: { label: 'N + L', type: 'log' },
    y: { label: 'seconds', type: 'log' },
  });
  return [
    composeFigure(
      '12. The time to learn and filter',
      [{ caption: 'NGF of flavor −1, a band at 1, α = 0.6, τ = 10', picture }],
      { ...frame, columns: 1 },
    ),
    exponent,
  ];
}
