// The flags that several commands share, and the parsers of their values.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { HARMONIC_RULES, METHODS } from '../filters/settings.ts';
import { READ_CHOICES } from '../io/options.ts';
import { FORMATS } from '../io/write/write.ts';
import { SOLVER_NAMES } from '../solvers/solver.ts';

/** initialMass → --initial-mass */
export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The entries of `flags` that have one of these keys and were given. */
export function pick<Flags extends object, Key extends string>(
  flags: Flags,
  keys: readonly Key[],
): Pick<Flags, Key & keyof Flags> {
  const given = Object.entries(flags).filter(([key, value]) => keys.includes(key as Key) && value !== undefined);
  return Object.fromEntries(given) as Pick<Flags, Key & keyof Flags>;
}

export function number(text: string): number {
  const plain = text.trim().replace('−', '-');
  if (/^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  throw new InvalidArgumentError('Expected a number, such as 1.5 or 1e-8.');
}

/** One value, or one for each sector with commas between. `word` may stand for a number. */
function perSector(word?: string): (text: string) => unknown {
  return (text) => {
    const values = text.split(',').map((half) => (half.trim() === word ? word : number(half)));
    return values.length === 1 ? values[0] : values;
  };
}

/** Numbers with commas between, or FROM:TO:COUNT for evenly spaced ones. */
export function numberList(text: string): number[] {
  if (!text.includes(':')) return text.split(',').map(number);
  const [from, to, count, extra] = text.split(':').map(number);
  if (extra !== undefined || !Number.isInteger(count) || count < 2 || count > 100_000)
    throw new InvalidArgumentError('Expected FROM:TO:COUNT, with a count from 2 to 100000.');
  return Array.from({ length: count }, (_, k) =>
    Number(((from * (count - 1 - k) + to * k) / (count - 1)).toPrecision(15)),
  );
}

export const names = (text: string): string[] => text.split(',').map((name) => name.trim());

/** A second file for the same role would replace the first without a word. */
export function onlyOnce(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError(`It was already given as ${earlier}.`);
  return text;
}

export const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices);

/** How the cells of a table are read. */
export function addCellFlags(command: Command): Command {
  return command
    .addOption(choice('--delimiter <mark>', 'what parts the cells', READ_CHOICES.delimiter))
    .addOption(choice('--decimal <mark>', 'the decimal mark', READ_CHOICES.decimal))
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--comment <mark>', 'what starts a comment line, or none')
    .option('--sheet <name>', 'the sheet of a workbook, by name or number')
    .option(
      '--vertex-columns <list>',
      'such as from,to or 2,3; may be repeated, once for each dimension',
      (list, all: string[][] = []) => [...all, names(list)],
    )
    .option(
      '--value-columns <list>',
      'the columns that hold signals, by name or number',
      (list, all: string[] = []) => [...all, ...names(list)],
    )
    .option(
      '--score-columns <list>',
      "the two sides' scores, or one column such as 2-1; the signal is their margin",
      names,
    )
    .option(
      '--missing <mark>',
      'a further mark for a gap, such as -9999; may be repeated',
      (mark, all: string[] = []) => [...all, mark],
    );
}

export function addInputFlags(command: Command): Command {
  command
    .argument('[table]', 'a spinor table (v0,v1,v2,value), or - for standard input')
    .optionsGroup('Input:')
    .option('--nodes <file>', 'a table with one vertex column, then values', onlyOnce)
    .option('--links <file>', 'a table with two vertex columns, then values', onlyOnce)
    .option('--triangles <file>', 'a table with three vertex columns, then values', onlyOnce)
    .option('--polygons <file>', 'one ring of nodes a line, a table of them with values, or a mesh', onlyOnce)
    .option('--trajectories <file>', 'one path of nodes a line, summed into link flows', onlyOnce)
    .option(
      '--complex <file>',
      'structure alone: a simplex list, a graph, a matrix or a mesh; may be repeated',
      (file, all: string[] = []) => [...all, file],
    )
    .option('--positions <file>', 'a table of nodes with x and y, for pictures, --fill-faces and --connect', onlyOnce)
    .option('--fill-triangles', 'add a triangle for each 3-clique, and with --max-dimension the larger cliques')
    .option(
      '--max-dimension <number>',
      'keep simplices up to this dimension (default: 2, or all that a table has)',
      number,
    )
    .option('--fill-faces', 'add the faces of the drawing that the positions give, such as city blocks')
    .option('--connect <rule>', 'add links from the positions: delaunay, or so many nearest neighbours', (text) =>
      /^\d+$/.test(text) ? Number(text) : text,
    )
    .option('--weight-column <name>', "the column with each simplex's weight, in any table that has it")
    .addOption(
      choice(
        '--link-values <kind>',
        'what a link with a weight holds: margins or drops, or currents',
        READ_CHOICES.linkValues,
      ),
    )
    .option('--weight-by-count', "average each link's rows, and take their number for its weight")
    .optionsGroup('Reading tables (detected unless given):')
    .addOption(choice('--read-as <kind>', 'for links or a complex with two readings', READ_CHOICES.readAs));
  return addCellFlags(command)
    .addOption(
      choice(
        '--duplicates <rule>',
        'combine the rows of one simplex, keep each as a reading in denoise, or make each a separate link',
        READ_CHOICES.duplicates,
      ),
    )
    .option('--skip-self-loops', 'skip rows that repeat a vertex')
    .option('--id-column <name>', "the column of the network's table by which another table names its links")
    .option('--skip-unmatched', 'skip values whose id no link has');
}

export function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option(
      '-o, --output <file>',
      'ends in .csv, .tsv, .json, .parquet, .geojson, .npz or .npy, and maybe .gz (default: standard output)',
      onlyOnce,
    )
    .addOption(choice('--format <format>', 'the format, where no extension gives it', [...FORMATS, 'npy']))
    .option('--output-nodes <file>', 'a table of the nodes alone', onlyOnce)
    .option('--output-links <file>', 'a table of the links alone', onlyOnce)
    .option('--output-triangles <file>', 'a table of the triangles alone', onlyOnce);
}

export const NORMALIZED = ['--normalized', 'use the normalised operator, whose spectrum lies in [-1, 1]'] as const;
export const TOLERANCE = [
  '--tolerance <number>',
  "the error allowed, relative to the input's norm (default: 1e-8)",
  number,
] as const;
export const TRUTH = [
  '--truth <file>',
  'a spinor table of the true signal, to measure errors against',
  onlyOnce,
] as const;
export const SEED = ['--seed <number>', 'the seed of the random numbers (default: 0)', number] as const;

export function addFilterFlags(command: Command): Command {
  return command
    .optionsGroup('Filter (a list such as 1,1.5 gives one value to each sector):')
    .addOption(
      choice('--method <name>', 'default: auto; or dirac, beside one of its own flags', [...METHODS, 'series']),
    )
    .option('--tau <number>', 'the regularisation parameter, or auto (default: auto)', perSector('auto'))
    .option('--mass <number>', 'the eigenvalue to keep, or learned (default: learned)', perSector('learned'))
    .option('--initial-mass <number>', 'where learning starts (default: the Rayleigh quotient)', perSector())
    .option('--eta <number>', 'the learning rate, in (0, 1] (default: 0.3)', number)
    .option('--delta <number>', 'learning stops at a step this small (default: 1e-4)', number)
    .option('--max-iterations <count>', 'learning gives up after so many steps (default: 10000)', number)
    .option('--noise <number>', "the standard deviation of one value's noise (default: estimated)", number)
    .addOption(
      choice('--harmonic <rule>', 'what the spectral filters do with the harmonic part; default: keep', HARMONIC_RULES),
    )
    .option('--sector <number>', 'filter only nodes and links (1), links and triangles (2), and so on', number)
    .option(...NORMALIZED)
    .addOption(choice('--solver <name>', 'default: auto', ['auto', ...SOLVER_NAMES]))
    .option(...TOLERANCE)
    .option('--threads <count>', 'default: chosen by size', number);
}

/** Ends a command's help with examples. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  dirac-sp ${example}`).join('\n')}`);
}
