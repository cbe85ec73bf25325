// The charts of one sector's filtering, which reports and the playground share.
import * as Plot from '@observablehq/plot';
import type { SectorResult } from '../../filters/result.ts';
import type { SpectralDensity } from '../../spectrum/density.ts';
import { brief } from '../maps/colours.ts';
import type { Markup } from '../markup.ts';
import { type Findings, isByLaws } from '../words/findings.ts';
import { type Frame, lineChart, PALETTE, type Series } from './charts.ts';

const INPUT = '#939faa';
const diracGain = ({ mass, tau }: SectorResult, lambda: number): number => 1 / (1 + tau * (lambda - mass) ** 2);

/** A sector as the charts take it. The laws have no formula along λ, so their gain is measured, as that of bands is. */
export function chartedSector(
  result: SectorResult | undefined,
  method: Findings['method'],
  sector: 1 | 2,
): SectorResult {
  const blank = { sector, mass: 0, masses: [0], tau: 0, iterations: 0, converged: true, residual: 0 };
  return result && !isByLaws(method) ? result : { ...blank, solver: 'direct', bands: [] };
}

/**
 * The input's energy against λ, the output's, and the filter's gain. The Wiener filter has no formula along λ, so its
 * gain is measured from `output`, the output's energy. For the others, `output` follows from the gain if left out.
 */
export function spectrumChart(
  frame: Frame,
  { lambda, energy }: SpectralDensity,
  result: SectorResult,
  output?: Float64Array,
): Markup {
  // What was inferred may give the output more energy than the input had.
  const total = Math.max(...[energy, output ?? energy].map((own) => own.reduce((sum, value) => sum + value))) || 1;
  const top = (1.08 * Math.max(...energy, ...(output ?? []))) / total || 1;
  const reach = 1.5 * lambda[lambda.length - 1] - 0.5 * lambda[lambda.length - 2];
  const kept = output ?? energy.map((value, k) => value * diracGain(result, lambda[k]) ** 2);
  const filled = [...energy.keys()].filter((k) => energy[k] > 1e-5 * total);
  const curve = result.bands
    ? filled.map((k) => [lambda[k], Math.min(1, Math.sqrt(kept[k] / energy[k]))])
    : [result.mass, ...Array.from({ length: 401 }, (_, k) => reach * (k / 200 - 1))]
        .sort((a, b) => a - b)
        .map((at) => [at, diracGain(result, at)]);
  // On the square-root scale, the square of a gain is drawn in proportion to the gain.
  const series: Series[] = [
    { name: 'input', x: lambda, y: energy.map((value) => value / total), style: 'bars', colour: INPUT },
    { name: 'filtered', x: lambda, y: kept.map((value) => value / total), style: 'bars', colour: PALETTE[0] },
    {
      name: 'filter’s gain',
      x: curve.map(([at]) => at),
      y: curve.map(([, gain]) => top * gain ** 2),
      colour: PALETTE[1],
      style: curve.length < 40 ? 'dots' : 'line',
    },
  ];
  const ticks = [0, 0.5, 1].map((gain) => top * gain ** 2);
  return lineChart(frame, `Energy against λ in sector ${result.sector}`, series, {
    x: { label: 'eigenvalue λ', domain: [-1.03 * reach, 1.03 * reach] },
    y: { type: 'sqrt', domain: [0, top], grid: false },
    marginRight: 36,
    marks: [
      Plot.axisY(
        [0, 0.07, 0.3, 0.7].map((share) => Number((share * top).toPrecision(1))).filter((share) => share <= top),
        {
          label: 'share of the energy',
          labelAnchor: 'center',
          labelArrow: 'none',
          tickFormat: (share) => `${brief(100 * share)}%`,
        },
      ),
      Plot.axisY(ticks, {
        anchor: 'right',
        label: null,
        color: PALETTE[1],
        tickFormat: (value) => brief(Math.sqrt(value / top)),
      }),
    ],
  });
}

/** m along the learning steps, with the mass in use if that is another. */
export function learningChart(frame: Frame, masses: number[], inUse?: number): Markup {
  const stride = Math.ceil(masses.length / 500);
  const steps = [...masses.keys()].filter((step) => step % stride === 0 || step === masses.length - 1);
  const series: Series[] = [
    {
      name: `learned: ${brief(masses.at(-2) ?? masses[0], 4)}`,
      x: steps,
      y: steps.map((step) => masses[step]),
      colour: PALETTE[0],
    },
  ];
  if (masses.length < 60) series.push({ ...series[0], name: undefined, style: 'dots' });
  if (inUse !== undefined)
    series.push({
      name: `in use: ${brief(inUse, 4)}`,
      x: [0, masses.length - 1],
      y: [inUse, inUse],
      style: 'dashed',
      colour: PALETTE[1],
    });
  return lineChart(frame, 'The mass along the learning steps', series, {
    x: { label: 'learning step', ticks: Math.min(6, masses.length - 1), inset: 5 },
    y: { label: 'mass m', inset: 5 },
  });
}
