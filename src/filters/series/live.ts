// A model of a series: learned from the end of a history, stored, and then stepped through later readings.

import type { CellComplex } from '../../complex/complex.ts';
import { keyOf, listOf, pluralOf, readDimensions } from '../../complex/dimensions.ts';
import { copySpinor, formOf, inForm } from '../../complex/spinor.ts';
import { DiracError } from '../../errors.ts';
import { SERIES } from '../../model/priors.ts';
import { LawSolver } from '../../model/series/laws.ts';
import { OnlineFilter } from '../../model/series/live.ts';
import { fitOnline } from '../../model/series/online-model.ts';
import { Space } from '../../solvers/sector/space.ts';
import { runNow, type Steps, within } from '../../steps.ts';
import { borrowing, Scope } from '../../wasm/scope.ts';
import { optionsOf } from '../measured/fit.ts';
import { describeComplex, type Stored, type StoredSeries, store } from '../measured/stored.ts';
import { type SeriesJob, type StepResult, takeReadings } from '../series-options.ts';
import { readSettings } from '../settings.ts';
import { SensorSet } from './sensors.ts';
import { fitWindow, openSeries, stretchOf } from './window.ts';

export function fitSeriesSteps(space: Space, job: SeriesJob): Steps<Stored> {
  const { length } = job.signals;
  if (length < SERIES.enoughReadings)
    throw new DiracError(
      'invalid-signal',
      `the history has ${length} times; expected at least ${SERIES.enoughReadings} to fit a series on`,
    );
  if (length < 2 * job.period)
    throw new DiracError(
      'invalid-signal',
      `the history has ${length} times; expected two cycles of ${job.period}, or the period 0`,
    );
  return borrowing(space.arena, function* (scope) {
    const opened = openSeries(space, job, scope);
    const { layout, network } = opened.set;
    const given = stretchOf(space.arena, opened, Math.max(0, length - opened.width), length);
    const { stretch, laws } = yield* within(fitWindow(space.arena, opened, given), 0, 0.6);
    const memory = yield* within(fitOnline(space.arena, stretch), 0.6, 1);
    yield { stage: 'done', fraction: 1 };
    return store({
      complex: describeComplex(space.complex),
      observed: layout.flatMap((sensors, k) => (sensors ? pluralOf(k) : [])),
      options: optionsOf(space.complex, job.settings),
      noiseGiven: [],
      fits: [],
      series: {
        period: opened.period,
        further: layout.map((cells) => (cells ? Array.from(cells) : null)),
        noise: Array.from(network.noise, (level) => (Number.isNaN(level) ? null : level)),
        memory,
        laws,
      },
    });
  });
}

/** Takes the time after the history, and then each next one. Its memory is freed with it. */
export function openStepper(complex: CellComplex, stored: Stored): (signal: unknown, further?: unknown) => StepResult {
  const { further: layout, noise, memory, laws } = stored.series as StoredSeries;
  const [space, settings] = [Space.open(complex), readSettings(stored.options)];
  const scope = new Scope(space.arena);
  const set = new SensorSet(space, layout, settings, scope);
  set.network.noise.set(noise.map((level) => level ?? Number.NaN));
  const [filter, solver] = [
    new OnlineFilter(memory, set.network.noise, scope),
    runNow(LawSolver.open(set.network, laws, scope)),
  ];
  return (signal, further = {}) => {
    const [own, others] = [copySpinor(complex, signal), readDimensions(further, 'further readings')];
    const stranger = listOf(own).findIndex((values, k) => !layout[k] && values.some((value) => !Number.isNaN(value)));
    if (stranger >= 0)
      throw new DiracError(
        'invalid-signal',
        `the signal has values on ${pluralOf(stranger)}; expected them only on ${stored.observed.join(' and ')}, as the model was fitted on`,
      );
    const readings = new Float64Array(set.count);
    const lists = others.map((list, k) =>
      list === undefined ? undefined : takeReadings(list, layout[k]?.length ?? 0, `further.${keyOf(k)}`),
    );
    set.gather(own, lists, 'signal', readings);
    const { frame, alarms } = runNow(filter.step(readings, Boolean(settings.stated?.keep)));
    const { mean, variance } = runNow(solver.apply(frame));
    return {
      signal: inForm(formOf(complex, signal), set.scatter(mean, own)),
      deviation: inForm(formOf(complex, signal), set.scatter(variance.map(Math.sqrt), copySpinor(complex, {}))),
      alarms: [...alarms].sort(([a], [b]) => a - b).map(([sensor, kind]) => ({ ...set.locate(sensor), kind })),
      converged: solver.converged,
    };
  };
}
