// dirac-sp draw

import { type Command, InvalidArgumentError } from 'commander';
import { checkNumber, wholeFrom } from '../../checks.ts';
import { sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS } from '../../complex/dimensions.ts';
import { viewSpinor } from '../../complex/spinor.ts';
import { counted, DiracError } from '../../errors.ts';
import { sizesOf } from '../../view/words/phrases.ts';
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
  const probe = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text y="8">A</text></svg>';
  if (!new Resvg(probe).innerBBox())
    say('warning: this machine has no fonts, so the PNG has no text. An SVG keeps it.');
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: DENSITY } }).render().asPng();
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
