// No harm: on each of a few hundred varied cases, the default against doing nothing.
// CASES=development runs the set that the estimator was developed on. NOISE=given tells it each noisy case's level.
import { median, printHeader, printRow } from '../measure.ts';
import { atMost, between, brief, DRAWS, draws, mean, note } from './scores.ts';
import { tryVaried } from './trials.ts';
import { type Tally, variedCase } from './varied-cases.ts';

const SET = process.env.CASES === 'development' ? 'development' : 'held-out';
const TOLD = process.env.NOISE === 'given';
const COUNT = 300;
const LIMITS = { error: 1.1, gapError: 1.05, change: 0.03 } as const;
const WORDS = {
  error: "error over the input's",
  gapError: 'error in gaps over that of zeros or the mean',
  change: 'change of a clean signal',
};
const KEYS = ['error', 'gapError', 'change'] as const;

const tallies: Tally[] = [];
printHeader(
  `No harm, ${SET} cases: those over a limit, in means of ${DRAWS} draws`,
  'Case',
  'Dimension',
  'Methods',
  'Measure',
  'Value',
);
for (let index = 0; index < COUNT; index++) {
  const one = await variedCase(SET, index);
  if (TOLD && one.noise === 0) continue;
  const { methods, dimensions } = await tryVaried(one, draws, TOLD);
  for (const { key, tally } of dimensions) {
    tallies.push(tally);
    for (const measure of KEYS.filter((name) => tally[name] > LIMITS[name]))
      printRow(`${index}: ${one.name}`, key, [...methods].join(', '), measure, brief(tally[measure]));
  }
}
const valuesOf = (key: (typeof KEYS)[number] | 'coverage'): number[] =>
  tallies.map((tally) => tally[key]).filter(Number.isFinite);
for (const key of KEYS) {
  const values = valuesOf(key);
  if (values.length === 0) continue;
  const over = values.filter((value) => value > LIMITS[key]).length;
  atMost(
    `No harm: ${WORDS[key]}, the worst of ${values.length} (mean ${brief(mean(values))}, median ${brief(median(values))}, ${over} over)`,
    Math.max(...values),
    LIMITS[key],
  );
}
const coverage = valuesOf('coverage');
between('Varied cases: mean coverage of the 95% intervals', [mean(coverage)], 0.9, 0.99);
note(
  'Varied cases: coverage under 90%; under 80%',
  `${[0.9, 0.8].map((least) => coverage.filter((share) => share < least).length).join('; ')} of ${coverage.length}`,
);
