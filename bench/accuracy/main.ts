// The errors of denoising with no option. Everything is seeded. Usage: [DRAWS=10] main.ts [PART...]
import { printScores } from './scores.ts';

const PARTS = [
  'flows',
  'meters',
  'two-way',
  'spinors',
  'weights',
  'fields',
  'spectral',
  'harm',
  'coverage',
  'gradients',
  'grid',
  'football',
];
const asked = process.argv.slice(2);
for (const part of asked.length > 0 ? asked : PARTS) {
  if (!PARTS.includes(part))
    throw new Error(`${part} is no part of this benchmark; expected one of ${PARTS.join(', ')}`);
  await import(`./${part}.ts`);
}
printScores();
