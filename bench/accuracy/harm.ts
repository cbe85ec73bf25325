// No harm: on each of a few hundred varied cases, the default against doing nothing.
// CASES is held-out (the default), fresh, review or development, and COUNT their number. NOISE=given tells the model each noisy case's
// level, and has it keep outliers. PRIORS changes numbers of src/model/priors.ts for an ablation, as in PRIORS=caution=0,chance=0.
import { PRIORS } from '../../src/model/priors.ts';
import { median, printHeader, printRow } from '../measure.ts';
import { detailOf } from './detail.ts';
import { atMost, between, brief, DRAWS, draws, mean, note } from './scores.ts';
import { tryVaried } from './trials.ts';
import { dimensionsOf, SETS, type Tally, variedCase } from './varied-cases.ts';

const SET = (process.env.CASES ?? 'held-out') as keyof typeof SETS;
if (!(SET in SETS)) throw new Error(`CASES is ${SET}; expected one of ${Object.keys(SETS).join(', ')}`);
const TOLD = process.env.NOISE === 'given';
const COUNT = Number(process.env.COUNT ?? 300);
/** The guarantee is statistical, so it is held to dimensions of so many observed values. */
const LEAST_VALUES = 50;
for (const [name, value] of process.env.PRIORS?.split(',').map((pair) => pair.split('=')) ?? []) {
  if (!(name in PRIORS)) throw new Error(`${name} is no prior; expected one of ${Object.keys(PRIORS).join(', ')}`);
  PRIORS[name as keyof typeof PRIORS] = Number(value);
}

const all: { detail: string; tally: Tally }[] = [];
printHeader(
  `No harm, ${SET} cases: errors over ${TOLD ? 1.05 : 2}, in means of ${DRAWS} draws`,
  'Case',
  'Dimension',
  'Truth',
  'Methods',
  'Error',
);
for (let index = 0; index < COUNT; index++) {
  const one = await variedCase(SET, index);
  const isLarge = (values: Float64Array = new Float64Array()): boolean =>
    values.length * (1 - one.gaps) >= LEAST_VALUES;
  if (TOLD && (one.noise === 0 || !dimensionsOf(one.truth).some(([, values]) => isLarge(values)))) continue;
  const { methods, dimensions } = await tryVaried(one, draws, TOLD);
  for (const { key, tally } of dimensions.filter((own) => !TOLD || isLarge(one.truth[own.key]))) {
    const detail = detailOf(one, key);
    all.push({ detail, tally });
    if (tally.error > (TOLD ? 1.05 : 2))
      printRow(`${index}: ${one.name}`, key, detail, [...methods].join(', '), brief(tally.error));
  }
}

const valuesOf = (key: 'error' | 'gapError' | 'change' | 'coverage', detail?: string): number[] =>
  all.flatMap((one) =>
    one.detail === (detail ?? one.detail) && Number.isFinite(one.tally[key]) ? one.tally[key] : [],
  );
const measures = {
  "error over the input's, plain truths": valuesOf('error', 'plain'),
  'the same, with lone spikes': valuesOf('error', 'lone spikes'),
  'the same, with white detail': valuesOf('error', 'white detail'),
  'the same, all': valuesOf('error'),
  'error in gaps over that of zeros or the mean': valuesOf('gapError'),
  'change of a clean signal': valuesOf('change'),
};
printHeader(`No harm, ${SET} cases`, 'Measure', 'Count', 'Mean', 'Median', 'Worst');
for (const [name, values] of Object.entries(measures))
  if (values.length > 0)
    printRow(name, values.length, ...[mean(values), median(values), Math.max(...values)].map(brief));

const [plain, coverage] = [valuesOf('error', 'plain'), valuesOf('coverage')];
if (TOLD) atMost("With the noise given: the worst error over the input's", Math.max(...valuesOf('error')), 1.05);
else {
  atMost("Plain truths: the mean error over the input's", mean(plain), 0.85);
  atMost("Plain truths: the worst error over the input's", Math.max(...plain), 2);
}
between('Varied cases: mean coverage of the 95% intervals', [mean(coverage)], 0.85, 0.99);
note('Varied cases: coverage under 85%', `${coverage.filter((share) => share < 0.85).length} of ${coverage.length}`);
