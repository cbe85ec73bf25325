// dirac-sp draw

import { type Command, InvalidArgumentError } from 'commander';
import { checkNumber, wholeFrom } from '../../checks.ts';
import { sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS } from '../../complex/dimensions.ts';
import { viewSpinor } from '../../complex/spinor.ts';
import { counted, DiracError } from '../../errors.ts';
import { locator, type ReadResult } from '../../io/dataset/dataset.ts';
import { listed, sizesOf } from '../../view/words/phrases.ts';
import { type InputFlags, inputFiles, loadDataset, onlySignal } from '../files/inputs.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { addInputFlags, names, number, onlyOnce, withExamples } from '../flags.ts';
import { say } from '../terminal.ts';

interface Flags extends InputFlags {
  output?: string;
  dimensions?: string[];
  width?: number;
  title?: string;
  labels: boolean;
}

/** Pixels of a PNG, or of an image inside an SVG, to one of the figure's. */
const DENSITY = 2;

function dimensionList(text: string): string[] {
  if (names(text).every((name) => (DIMENSIONS as readonly string[]).includes(name))) return names(text);
  throw new InvalidArgumentError('Expected some of nodes, links and triangles, with commas between.');
}

async function toPng(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js').catch(() => {
    throw new DiracError(
      'invalid-option',
      'the PNG renderer has no build for this machine; expected -o to end in .svg',
    );
  });
  const { lackingGlyphs } = await import('../../view/maps/glyphs.ts');
  const lacking = lackingGlyphs(svg, (probe) => new Resvg(probe).render().pixels);
  if (lacking.includes('A')) say('warning: this machine has no fonts, so the PNG has no text. An SVG keeps it.');
  else if (lacking.length > 0)
    say(
      `warning: no font on this machine has ${lacking.slice(0, 10).join(' ')}, so the PNG shows boxes for them. An SVG keeps the text.`,
    );
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: DENSITY } }).render().asPng();
}

/** denoise writes the given rows first, and then the other dimensions in rising order. So these are those from the first step down. */
function appendedDimensions(dataset: ReadResult): number[] {
  const [locate, runs] = [locator(dataset.complex), [] as number[]];
  for (const simplex of dataset.order.subarray(0, dataset.listed))
    if (runs.at(-1) !== locate(simplex)[0]) runs.push(locate(simplex)[0]);
  const step = runs.findIndex((k, at) => k < runs[at - 1]);
  return step < 0 ? [] : runs.slice(step).filter((k) => !runs.slice(0, step).includes(k));
}

async function run(flags: Flags): Promise<void> {
  const { output = '-', title, labels } = flags;
  if (!/^-$|^\/dev\/|\.(?:svg|png)$/i.test(output))
    throw new DiracError('invalid-option', `${output}: expected a name that ends in .svg or .png`);
  const width = checkNumber('--width', flags.width ?? 900, wholeFrom(300, 4000));
  checkOutputs([output], inputFiles(flags));
  const dataset = await loadDataset(flags);
  const [{ signalAtlas }, { groundOf }, { MOST_SHAPES, mapPicture, viewFor }, { layerImage }] = await Promise.all([
    import('../../view/maps/atlases.ts'),
    import('../../view/maps/ground.ts'),
    import('../../view/maps/picture.ts'),
    import('../../view/maps/png.ts'),
  ]);
  const { complex, signals } = dataset;
  const size = sizeOf(complex);
  if (size === 0) throw new DiracError('invalid-file', 'the input has no rows; expected something to draw');
  const signal =
    signals.length > 0 ? onlySignal(signals, 'draw') : viewSpinor(complex, new Float64Array(size).fill(Number.NaN));
  if (complex.dimension > 2) say('note: a map shows the nodes, links and triangles, and no higher cells.');
  const atlas = signalAtlas(groundOf(dataset), signals[0]?.name ?? 'The complex', signal);
  const lacking = flags.dimensions?.find((name) => !atlas.dimensions[(DIMENSIONS as readonly string[]).indexOf(name)]);
  if (lacking)
    throw new DiracError('invalid-option', `--dimensions asks for ${lacking}, on which the signal has no values`);
  if (flags.dimensions) atlas.dimensions = DIMENSIONS.map((name) => flags.dimensions?.includes(name) === true);
  else {
    const appended = appendedDimensions(dataset).filter((k) => atlas.dimensions[k]);
    for (const k of appended) atlas.dimensions[k] = false;
    if (appended.length > 0)
      say(
        `note: left out the ${listed(appended.map((k) => DIMENSIONS[k]))}, whose rows stand where denoise puts what it inferred; --dimensions draws them.`,
      );
  }
  const [view, [layer]] = [viewFor(atlas, width), atlas.layers];
  const image = size > MOST_SHAPES ? layerImage(atlas, layer, view, DENSITY) : undefined;
  const svg = mapPicture(atlas, layer, view, { title, labels, image });
  await writeOutput(output, [/\.png$/i.test(output) ? await toPng(svg) : svg]);
  commitOutputs();
  say(
    `${sizesOf(complex)}; drew ${counted(signals.length, 'signal')}${dataset.positions ? '' : ' on a layout of its own; --positions gives the real one'}`,
  );
}

export function addDraw(program: Command): void {
  const command = program
    .command('draw')
    .summary('draw a signal as a map, with a legend')
    .description('Draws one signal: links by width, darkness and arrow, and nodes and triangles by colour.');
  addInputFlags(command)
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'ends in .svg or .png (default: SVG on standard output)', onlyOnce)
    .option('--dimensions <list>', 'such as links, or nodes,links (default: those with values)', dimensionList)
    .option('--width <pixels>', 'a PNG has twice as many (default: 900)', number)
    .option('--title <text>', 'set above the map')
    .option('--no-labels', "leave out the nodes' labels")
    .action((table: string | undefined, flags: Flags) => run({ ...flags, table }));
  withExamples(
    command,
    'draw --links flows.csv --positions nodes.csv -o map.svg',
    'draw filtered.csv --dimensions links -o map.png',
  );
}
