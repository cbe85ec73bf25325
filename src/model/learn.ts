// Fits the rival hypotheses on a sample, and weighs them by their scores.
import type { Steps } from '../steps.ts';
import { type Arena, MEMORY_LIMIT, tooLarge } from '../wasm/arena.ts';
import { borrowing, type Scope } from '../wasm/scope.ts';
import { type Data, readingCount } from './data.ts';
import type { Fitted } from './fit/fitted.ts';
import { type Point, Search } from './fit/search.ts';
import { FactoredGaussian } from './gaussian/factored.ts';
import { type AllUnits, openRelations, type Premises, statedHypothesis, withRelation } from './hypotheses.ts';
import { EFFORT } from './priors.ts';
import { buildModel, type Hypothesis } from './rows/model.ts';
import { cellCount, type Sample } from './sample.ts';

/** What there is to learn from. */
export interface TrainingData {
  /** A sample of about so many cells. */
  draw(budget: number): Sample;
  /** One whole signal, and the units of all. */
  data: Data;
  units: AllUnits;
  /** Whether the fits are for that signal alone. */
  single: boolean;
}

interface Trial {
  search: Search;
  point: Point;
  /** The best fit in which no law is exact. */
  loose?: Point;
}

const netOf = ({ point }: Trial): number => point.score - point.price;

/** Shares in proportion to the exponentials of the scores. Those that are hopeless get none. */
export function weightsOf(scores: number[]): number[] {
  const best = Math.max(...scores);
  const odds = scores.map((score) =>
    score === best ? 1 : score > best - EFFORT.hopeless ? Math.exp(score - best) : 0,
  );
  const total = odds.reduce((sum, one) => sum + one);
  return odds.map((one) => one / total);
}

function* begin(data: Data, hypothesis: Hypothesis, workLimit: number, scope: Scope): Steps<Trial | undefined> {
  const gaussian = yield* FactoredGaussian.open(buildModel(data, hypothesis, scope, true), workLimit, scope);
  const search = gaussian && new Search(gaussian, scope);
  return search && { search, point: yield* search.start() };
}

/** Undefined if the sample's factor would be too dear. */
function* learnOn(sample: Data, training: TrainingData, premises: Premises, scope: Scope): Steps<Fitted[] | undefined> {
  const { data, units } = training;
  const first = yield* begin(sample, statedHypothesis(data, units, premises), EFFORT.sampleWork, scope);
  if (!first) return undefined;
  const trials = [first];
  for (const [k, relations] of openRelations(data, premises)) {
    const { hypothesis } = trials.reduce((a, b) => (netOf(b) > netOf(a) ? b : a)).search.gaussian.model;
    for (const relation of relations) {
      const trial = yield* begin(sample, withRelation(hypothesis, units, k, relation), Number.POSITIVE_INFINITY, scope);
      if (trial) trials.push(trial);
    }
  }
  yield { stage: 'fitting', fraction: 0.3 };
  const least = Math.max(...trials.map(netOf)) - EFFORT.hopeless - EFFORT.hopelessEach * readingCount(sample);
  const rivals = trials.filter((trial) => netOf(trial) >= least);
  for (const trial of rivals) ({ best: trial.point, loose: trial.loose } = yield* trial.search.finish(trial.point));
  yield { stage: 'fitting', fraction: 0.8 };
  const fits: Fitted[] = [];
  for (const [k, weight] of weightsOf(rivals.map(netOf)).entries()) {
    if (weight === 0) continue;
    const { search, point, loose = point } = rivals[k];
    const proven = yield* search.provenShares(point, loose);
    const pruned = cellCount(data) > EFFORT.sampleCells ? yield* search.prune(point) : { point, without: [] };
    fits.push(search.fittedAt(pruned.point, weight, proven, pruned.without));
  }
  const whole = training.single && cellCount(sample) === cellCount(data);
  return fits.map((one) => (whole ? one : { ...one, rows: undefined })).sort((a, b) => b.weight - a.weight);
}

/** The fits, the one with the most weight first. */
export function* learn(arena: Arena, training: TrainingData, premises: Premises, budget: number): Steps<Fitted[]> {
  for (let cells = budget; cells >= 1; cells /= 2) {
    const fits = yield* borrowing(arena, (work) => learnOn(training.draw(cells).build(work), training, premises, work));
    if (fits) return fits;
  }
  throw tooLarge('this job', MEMORY_LIMIT + 2 ** 20);
}
