// A whole series, in windows of time that overlap. Each is fitted by itself, and the result takes the place of the job's signals.
import { copySpinor, type Spinor } from '../../complex/spinor.ts';
import { ContradictionError, counted } from '../../errors.ts';
import { SERIES } from '../../model/priors.ts';
import { openErrorBars } from '../../model/series/bars.ts';
import { LawSolver } from '../../model/series/laws.ts';
import { unreadPhases } from '../../model/series/outages.ts';
import { type Stretch, summarize } from '../../model/series/stretch.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrowing } from '../../wasm/scope.ts';
import type { Episode, SensorReport, SeriesJob, SeriesResult } from '../series-options.ts';
import { blend, filterSnapshots } from './snapshots.ts';
import { fitWindow, frameAt, type Opened, openSeries, stretchOf, type WindowFit } from './window.ts';

/** What the windows have found so far. Its lists run by sensor, and its sums over the readings. */
class Findings {
  converged = true;
  filled = 0;
  /** The most steps of the cycle that a window never read. */
  unread = 0;
  readonly episodes: Episode[] = [];
  /** The simplices' own sensors that had no history in some window. */
  readonly strangers = new Set<number>();
  /** The sensors that gave one reading, again and again, in some window. */
  readonly steady = new Set<number>();
  private readonly sums: Record<'readings' | 'faulty' | 'sizes' | 'noise' | 'bias' | 'checked', Float64Array>;
  private readonly latest = new Map<number, Episode>();
  private readonly opened: Opened;

  constructor(opened: Opened) {
    const [readings, faulty, sizes, noise, bias, checked] = [...Array(6)].map(() => new Float64Array(opened.set.count));
    [this.opened, this.sums] = [opened, { readings, faulty, sizes, noise, bias, checked }];
  }

  /** The window starts at the time `from`, and owns its indices [begin, end). */
  add(
    arena: Arena,
    { readings, length }: Stretch,
    { faults, smoothed, laws }: WindowFit,
    from: number,
    begin: number,
    end: number,
  ): void {
    const [{ set }, { sums }] = [this.opened, this];
    const { counts, squares } = summarize(arena, { readings, length }, begin, end);
    const countOf = (sensor: number, first: number, last: number): number =>
      readings
        .subarray(sensor * length + first, sensor * length + last)
        .reduce((sum, value) => sum + Number(!Number.isNaN(value)), 0);
    for (let sensor = 0; sensor < set.count; sensor++) {
      const [count, bias] = [counts[sensor], laws.checked?.[sensor] ? (laws.bias?.[sensor] ?? 0) : undefined];
      const apart = bias === undefined ? 0 : Math.max(0, (laws.discrepancy?.[sensor] ?? 0) ** 2 - bias ** 2);
      sums.readings[sensor] += count;
      sums.noise[sensor] += count * (smoothed.noise[sensor] ** 2 + apart);
      sums.bias[sensor] += count * (bias ?? 0);
      sums.checked[sensor] += bias === undefined ? 0 : count;
      sums.sizes[sensor] += squares[sensor];
      if (smoothed.counts[sensor] >= SERIES.enoughReadings && smoothed.scales[sensor] === 0) this.steady.add(sensor);
      if (set.network.sensors.own[sensor] === sensor) this.filled += end - begin - count;
    }
    for (const sensor of laws.lacking) if (smoothed.counts[sensor] < SERIES.leastReadings) this.strangers.add(sensor);
    for (const { sensor, kind, ...span } of faults) {
      const [first, last] = [Math.max(begin, span.begin), Math.min(end, span.end)];
      if (first >= last) continue;
      sums.faulty[sensor] += countOf(sensor, first, last);
      const before = this.latest.get(sensor);
      if (before?.kind === kind && before.last === from + first - 1) before.last = from + last - 1;
      else
        this.latest.set(
          sensor,
          this.episodes[
            this.episodes.push({ ...set.locate(sensor), kind, first: from + first, last: from + last - 1 }) - 1
          ],
        );
    }
  }

  /** The worst first: by the share of faulty readings, plus the error as a share of the readings' size. */
  sensors(): SensorReport[] {
    const { readings, faulty, sizes, noise, bias, checked } = this.sums;
    // An idle sensor is judged beside a small one of its dimension.
    const { dimension } = this.opened.set.network.sensors;
    const totals: number[][] = [];
    for (const [k, count] of readings.entries()) {
      const [squares = 0, all = 0] = totals[dimension[k]] ?? [];
      totals[dimension[k]] = [squares + sizes[k], all + count];
    }
    const floors = totals.map(([squares, count]) => (SERIES.idleSize ** 2 * squares) / count);
    const rated = [...readings.keys()]
      .filter((k) => readings[k] > 0)
      .map((k): [number, SensorReport] => {
        const errors = {
          noise: Math.sqrt(noise[k] / readings[k]),
          ...(checked[k] > 0 && { bias: bias[k] / checked[k] }),
        };
        const error = Math.hypot(errors.noise, errors.bias ?? 0);
        const share = error / Math.hypot(error, Math.sqrt(sizes[k] / readings[k] + floors[dimension[k]])) || 0;
        const report = { ...this.opened.set.locate(k), readings: readings[k], faulty: faulty[k], ...errors };
        return [faulty[k] / readings[k] + share ** 2, report];
      });
    return rated.sort((a, b) => b[0] - a[0]).map(([, report]) => report);
  }
}

/** Writes the estimate of the window's indices [begin, end). */
function writeWindow(
  space: Space,
  opened: Opened,
  windowFit: WindowFit,
  range: number[],
  deviations?: Spinor[],
): Steps<boolean> {
  const [{ job, set }, { stretch, smoothed, laws }, [from, begin, end]] = [opened, windowFit, range];
  return borrowing(space.arena, function* (scope) {
    const bars = deviations && (yield* within(openErrorBars(stretch, scope), 0, 0.8));
    const solver = yield* within(LawSolver.open(set.network, laws, scope), 0.8, 0.8);
    for (let t = begin; t < end; t++, yield) {
      const { mean, variance } = yield* at(from + t, solver.apply(frameAt(smoothed, stretch.length, t)));
      set.scatter(mean, job.signals[from + t]);
      if (deviations && bars) deviations[from + t] = set.scatter(bars(t, variance), copySpinor(space.complex, {}));
    }
    return solver.converged && smoothed.converged;
  });
}

/** Names the time of a contradiction. */
function* at<Result>(time: number, steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof ContradictionError) error.message = `series[${time}]: ${error.message}`;
    throw error;
  }
}

function warningsOf({ job, period }: Opened, { strangers, steady, unread, converged }: Findings): string[] {
  const { length } = job.signals;
  return [
    ...(converged ? [] : ['The series did not converge: some gaps could not be solved for as exactly as is needed.']),
    ...(period < job.period
      ? [`The series holds fewer than two cycles of ${job.period} steps, so none was used.`]
      : []),
    ...(length < SERIES.enoughReadings
      ? [`${counted(length, 'time is', 'times are')} little history, so faults that last were not sought.`]
      : []),
    ...(unread > 0
      ? [
          `Nothing was ever read at ${unread} of the cycle's ${period} steps, so the values there are guesses, and their error bars may be too narrow.`,
        ]
      : []),
    ...(steady.size > 0
      ? [
          `${counted(steady.size, 'sensor')} never changed. A dead one cannot be told from an idle one, unless a stated law or a second sensor checks it.`,
        ]
      : []),
    ...(strangers.size > 0 && length >= SERIES.shortSeries
      ? [
          `${counted(strangers.size, 'simplex has', 'simplices have')} no history, so only the others at the same time tell of ${strangers.size > 1 ? 'them' : 'it'}.`,
        ]
      : []),
  ];
}

export function seriesSteps(space: Space, job: SeriesJob): Steps<SeriesResult> {
  return borrowing(space.arena, function* (scope) {
    const opened = openSeries(space, job, scope);
    const { signals, settings } = job;
    const [{ length }, findings] = [signals, new Findings(opened)];
    const windows = Math.ceil(length / opened.width);
    const margin = Math.max(opened.period, SERIES.enoughReadings);
    const rangeOf = (k: number): number[] => {
      const [begin, end] = [k, k + 1].map((one) => Math.floor((one * length) / windows));
      return [Math.max(0, begin - margin), begin, end, Math.min(length, end + margin)];
    };
    let next = stretchOf(space.arena, opened, 0, rangeOf(0)[3]);
    const snapshots = yield* within(filterSnapshots(space, opened), 0, 0.9);
    const deviations: Spinor[] | undefined = settings.errorBars || snapshots.length > 0 ? [] : undefined;
    const start = snapshots.length > 0 ? 0.9 : 0;
    const done = (share: number): number => start + ((1 - start) * share) / windows;
    for (let k = 0; k < windows; k++) {
      const [given, [from, begin, end]] = [next, rangeOf(k)];
      const middle = k + (deviations ? 0.55 : 0.95);
      const windowFit = yield* within(fitWindow(space.arena, opened, given), done(k), done(middle));
      findings.unread = Math.max(findings.unread, unreadPhases(space.arena, given));
      findings.add(space.arena, given, windowFit, from, begin - from, end - from);
      // The next window reads what this one is about to overwrite.
      if (k + 1 < windows) next = stretchOf(space.arena, opened, rangeOf(k + 1)[0], rangeOf(k + 1)[3]);
      const writing = writeWindow(space, opened, windowFit, [from, begin - from, end - from], deviations);
      findings.converged = (yield* within(writing, done(middle), done(k + 1))) && findings.converged;
    }
    const sensors = findings.sensors();
    const warnings = new Set(warningsOf(opened, findings));
    for (const [t, snapshot] of snapshots.entries()) {
      if (!snapshot || !deviations || blend(snapshot, length, signals[t], deviations[t]) < 0.5) continue;
      findings.episodes.push(...snapshot.outliers);
      for (const sensor of sensors)
        sensor.noise = Math.max(sensor.noise, snapshot.result.noiseLevels?.[sensor.dimension] ?? 0);
      findings.converged &&= snapshot.result.converged;
      for (const warning of snapshot.result.warnings) warnings.add(warning);
    }
    yield { stage: 'done', fraction: 1 };
    return {
      signals,
      ...(settings.errorBars && { deviations }),
      period: opened.period,
      filled: findings.filled,
      episodes: findings.episodes.sort((a, b) => a.first - b.first),
      sensors,
      converged: findings.converged,
      warnings: [...warnings],
    };
  });
}
