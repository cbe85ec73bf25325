// The laws of a series. Learned ones fill the gaps of sensors that have little history. Stated ones hold at every time, and so does
// the agreement of one cell's sensors; each sensor then gives way by its own distance from the truth, which the times together show.
import type { Steps } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import type { Data } from '../data.ts';
import type { Fitted } from '../fit/fitted.ts';
import { measureUnits, type Premises, statedHypothesis } from '../hypotheses.ts';
import { learn } from '../learn.ts';
import { EFFORT, SERIES } from '../priors.ts';
import type { Hypothesis } from '../rows/model.ts';
import { cellCount, Sample } from '../sample.ts';
import { type Frame, FrameSolver, withReadings } from './frames.ts';
import type { Sensors } from './sensors.ts';

export interface Network {
  cells: Data;
  sensors: Sensors;
  premises: Premises;
  /** Each sensor's noise level, or NaN. */
  noise: Float64Array;
}

/** Plain data, which is stored with a model. Its lists run by sensor. */
export interface SeriesLaws {
  hypothesis: Hypothesis;
  /** A time with many readings, with null for none. */
  typical: (number | null)[];
  /** The cells, by their first sensors, of which no sensor has enough history, and the laws that were learned for them. */
  lacking: number[];
  fitted?: Fitted;
  /** Present if a stated law or a second sensor checks any. The discrepancy is a deviation that includes the bias. */
  discrepancy?: number[];
  bias?: number[];
  /** Whether that check says anything of the sensor. */
  checked?: boolean[];
}

const DISCREPANCY_ROUNDS = 8;

/** Applies a series' laws to one time after another. */
export class LawSolver {
  private readonly network: Network;
  private readonly laws: SeriesLaws;
  private learned?: FrameSolver;
  private stated?: FrameSolver;

  private constructor(network: Network, laws: SeriesLaws) {
    [this.network, this.laws] = [network, laws];
  }

  static *open(network: Network, laws: SeriesLaws, scope: Scope): Steps<LawSolver> {
    const [{ cells, sensors }, solver] = [network, new LawSolver(network, laws)];
    const mean = Float64Array.from(laws.typical, (value) => value ?? Number.NaN);
    const typical = loosened({ mean, variance: mean.map(() => 0) }, unitsOf(sensors, laws.hypothesis));
    if (laws.fitted) solver.learned = yield* FrameSolver.learned(cells, sensors, typical, laws.fitted, scope);
    if (laws.discrepancy) solver.stated = yield* FrameSolver.stated(cells, sensors, typical, laws.hypothesis, scope);
    return solver;
  }

  /** Learns from some frames, in each of which a sensor with no history has NaN unless it was read. */
  static *learn(arena: Arena, network: Network, given: Frame[], counts: Float64Array): Steps<SeriesLaws> {
    const { cells, sensors, premises } = network;
    const frames = withEveryDimension(given, sensors);
    const readIn = ({ mean }: Frame): number => mean.reduce((sum, value) => sum + Number(!Number.isNaN(value)), 0);
    const fullest = frames.reduce((best, frame) => (readIn(frame) > readIn(best) ? frame : best));
    const units = borrow(arena, (work) => measureUnits(arena, withReadings(cells, sensors, frames, work)));
    const hypothesis = statedHypothesis(cells, units, premises);
    const typical = Array.from(fullest.mean, (value) => (Number.isNaN(value) ? null : value));
    const isOwn = (sensor: number): boolean => sensors.own[sensor] === sensor;
    const known = new Set(
      [...counts.keys()].filter((one) => counts[one] >= SERIES.enoughReadings).map((one) => sensors.own[one]),
    );
    const lacking = [...counts.keys()].filter((sensor) => isOwn(sensor) && !known.has(sensor));
    const laws: SeriesLaws = { hypothesis, typical, lacking };
    if (lacking.length > 0)
      laws.fitted = yield* borrowing(arena, function* (scope) {
        const dataOf = (frame: Frame): Data =>
          withReadings(cells, sensors, [loosened(frame, unitsOf(sensors, hypothesis))], scope);
        const draw = (budget: number): Sample => {
          const taken = frames
            .toSorted((a, b) => readIn(b) - readIn(a))
            .slice(0, Math.max(1, Math.round(budget / cellCount(cells))));
          return taken.reduce((sample, frame) => sample.add(arena, dataOf(frame), budget), new Sample());
        };
        const [data, values] = [dataOf(fullest), counts.reduce((sum, count) => sum + count)];
        return (yield* learn(
          arena,
          { draw, data, units, single: false },
          premises,
          Math.min(EFFORT.sampleCells, Math.max(SERIES.leastSample, values / SERIES.valuesEach)),
        ))[0];
      });
    if (!hypothesis.balanced && counts.every((_, sensor) => isOwn(sensor))) return laws;
    laws.discrepancy = Array.from(
      counts,
      (_, sensor) => SERIES.firstDiscrepancy * unitsOf(sensors, hypothesis)(sensor),
    );
    yield* borrowing(arena, function* (scope) {
      yield* (yield* LawSolver.open(network, laws, scope)).measureSensors(frames);
    });
    return laws;
  }

  get converged(): boolean {
    return this.stated?.converged ?? true;
  }

  /** Finds each discrepancy by a multiplicative step on the evidence, and each bias as the mean distance from the estimate. */
  private *measureSensors(frames: Frame[]): Steps<void> {
    const { laws, stated } = this;
    const { discrepancy = [] } = laws;
    const filled: Frame[] = [];
    for (const frame of frames) filled.push(yield* this.fill(frame));
    for (let round = 0; stated && round <= DISCREPANCY_ROUNDS; round++) {
      const [squares, precisions, residuals, freedom] = [0, 1, 2, 3].map(() => new Float64Array(discrepancy.length));
      for (const frame of filled.map((one) => this.widened(one))) {
        const { mean: miss, variance: spread } = yield* stated.misses(frame);
        for (let sensor = 0; sensor < miss.length; sensor++) {
          if (Number.isNaN(frame.mean[sensor])) continue;
          squares[sensor] += (miss[sensor] / spread[sensor]) ** 2;
          precisions[sensor] += 1 / spread[sensor];
          residuals[sensor] -= (miss[sensor] * frame.variance[sensor]) / spread[sensor] / frames.length;
          freedom[sensor] += frame.variance[sensor] / spread[sensor] / frames.length;
        }
      }
      for (const sensor of round < DISCREPANCY_ROUNDS ? discrepancy.keys() : [])
        discrepancy[sensor] *= Math.sqrt(squares[sensor] / precisions[sensor]) || 0;
      if (round < DISCREPANCY_ROUNDS) continue;
      laws.bias = [...residuals];
      laws.checked = Array.from(freedom, (share) => share > SERIES.leastDiscrepancy);
    }
  }

  /** The frame with what the learned laws say of the sensors that have little history. */
  private *fill(frame: Frame): Steps<Frame> {
    const { network, laws, learned } = this;
    const units = unitsOf(network.sensors, laws.hypothesis);
    const found = learned && (yield* learned.solve(loosened(frame, units), false));
    const [mean, variance] = [frame.mean.slice(), frame.variance.slice()];
    for (const sensor of laws.lacking) {
      if (!found || (!Number.isNaN(mean[sensor]) && variance[sensor] < found.variance[sensor])) continue;
      [mean[sensor], variance[sensor]] = [found.mean[sensor], found.variance[sensor]];
    }
    return { mean, variance };
  }

  /** Without each sensor's bias, and with its discrepancy. A reading whose noise is 0 stays pinned. */
  private widened({ mean, variance }: Frame): Frame {
    const { network, laws } = this;
    const units = unitsOf(network.sensors, laws.hypothesis);
    const isPinned = (sensor: number): boolean => network.noise[sensor] === 0 && variance[sensor] === 0;
    return {
      mean: mean.map((value, sensor) => (isPinned(sensor) ? value : value - (laws.bias?.[sensor] ?? 0))),
      variance: variance.map((own, sensor) =>
        isPinned(sensor)
          ? 0
          : own + (laws.discrepancy?.[sensor] ?? 0) ** 2 + (SERIES.leastDiscrepancy * units(sensor)) ** 2,
      ),
    };
  }

  /** The estimate of each sensor's cell. */
  *apply(frame: Frame): Steps<Frame> {
    const { network, laws, stated } = this;
    const filled = this.learned ? yield* this.fill(frame) : frame;
    const found = stated ? yield* stated.solve(this.widened(filled), true) : filled;
    for (const k of laws.hypothesis.nonnegative.includes(true) ? found.mean.keys() : [])
      if (laws.hypothesis.nonnegative[network.sensors.dimension[k]]) found.mean[k] = Math.max(0, found.mean[k]);
    return found;
  }
}

/** A frame that lacks a whole dimension borrows it from one that has it. */
function withEveryDimension(frames: Frame[], { dimension }: Sensors): Frame[] {
  const whole = frames.map(({ mean, variance }) => ({ mean: mean.slice(), variance: variance.slice() }));
  for (let begin = 0, end = 0; begin < dimension.length; begin = end) {
    while (dimension[end] === dimension[begin]) end++;
    const has = ({ mean }: Frame): boolean => mean.subarray(begin, end).some((value) => !Number.isNaN(value));
    const donor = frames.find(has) ?? frames[0];
    for (const frame of whole.filter((one) => !has(one)))
      for (const key of ['mean', 'variance'] as const) frame[key].set(donor[key].subarray(begin, end), begin);
  }
  return whole;
}

const unitsOf =
  ({ dimension }: Sensors, { units }: Hypothesis) =>
  (sensor: number): number =>
    units[dimension[sensor]].unit;

/** Sensors disagree by more than their histories show, and learned laws must not take that for their own misfit. */
function loosened({ mean, variance }: Frame, units: (sensor: number) => number): Frame {
  const least = (sensor: number): number =>
    SERIES.firstDiscrepancy ** 2 * Math.hypot(mean[sensor], SERIES.firstDiscrepancy * units(sensor));
  return { mean, variance: variance.map((own, sensor) => own + least(sensor) ** 2) };
}
