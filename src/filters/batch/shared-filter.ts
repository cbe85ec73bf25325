// One Dirac filter for the rest of a batch, from what was fitted to its first signals.
import { checkNumber, refuse, wholeFrom } from '../../checks.ts';
import type { Counts } from '../../complex/complex.ts';
import { DiracError } from '../../errors.ts';
import type { BatchResult } from '../result.ts';
import { type Namer, noEffect, type SectorSettings, type Settings } from '../settings.ts';

export function readFitFirst(value: unknown, settings: Settings, name: Namer = String): number | undefined {
  if (value === undefined) return undefined;
  const { method, perSector, errorBars, harmonic, noise } = settings;
  const label = name('fitFirst');
  if (settings.stated || settings.model)
    throw noEffect(label, 'beside a model or a statement about the data, which the Dirac filter cannot take');
  if (method === 'laws' || method === 'wiener') refuse(name('method'), method, `auto, dirac or hodge beside ${label}`);
  if (perSector.every(({ tau, mass }) => tau !== 'auto' && mass !== undefined))
    throw noEffect(label, `beside a fixed ${name('tau')} and ${name('mass')}`);
  if (errorBars || typeof noise === 'object' || (harmonic === 'shrink' && method !== 'auto'))
    refuse(label, value, 'none beside error bars, uneven noise or a shrunk harmonic part, which each signal must fit');
  return checkNumber(label, value, wholeFrom(1));
}

/** Each sector gets the τ and mass of the fitted signal whose mass is the median. */
export function sharedFilter(
  { counts }: Counts,
  settings: Settings,
  fitted: BatchResult[],
): { settings: Settings; warnings: string[] } {
  const good = fitted.filter(({ converged }) => converged);
  if (good.length === 0)
    throw new DiracError('invalid-signal', 'none of the first signals could be fitted; expected at least one good one');
  const filterOf = (number: number): SectorSettings => {
    const all = good.flatMap(({ sectors = [] }) => sectors.filter(({ sector }) => sector === number));
    const { tau = 1, mass = 0 } = all.sort((a, b) => a.mass - b.mass)[all.length >> 1] ?? {};
    return { tau, mass, initialMass: undefined };
  };
  const byLaws = good.filter(({ method }) => method === 'laws').length > good.length / 2;
  const auto = settings.method === 'auto';
  return {
    settings: {
      ...settings,
      ...(auto && { method: 'dirac', harmonic: 'keep' }),
      noise: undefined,
      perSector: counts.slice(1).map((_, k) => filterOf(k + 1)),
    },
    warnings: byLaws ? ['The laws suited the first signals better than the Dirac filter that this one shares.'] : [],
  };
}
