// EPANET's input files (Rossman and others, EPANET 2.2 User Manual, appendix C). They describe a network, and hold no flows.
import { counted, show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import { checkWhole, eachLine } from '../text/text.ts';
import type { Format, InputFile } from './format.ts';
import { type Graph, readGraph } from './graph.ts';

interface Item {
  words: string[];
  line: number;
}

function sectionsOf({ text }: InputFile): Map<string, Item[]> {
  checkWhole(text, 'the EPANET file');
  const sections = new Map<string, Item[]>();
  let [items, ended] = [[] as Item[], false];
  eachLine(text, (whole, line) => {
    const title = /^\s*\[(\w+)\]/.exec(whole)?.[1].toUpperCase();
    const words = whole.replace(/;.*/, '').match(/"[^"]*"|\S+/g);
    ended ||= title === 'END';
    if (ended || !words) return;
    if (title) items = sections.set(title, sections.get(title) ?? []).get(title) as Item[];
    else items.push({ words: words.map((word) => word.replace(/^"(.*)"$/, '$1')), line });
  });
  return sections;
}

/** Head loss over a power of the flow, up to a factor that all pipes share. Darcy-Weisbach's friction is that of fully rough flow. */
function resistanceOf(formula: string, metric: boolean, length: number, diameter: number, roughness: number): number {
  if (formula === 'C-M') return (roughness ** 2 * length) / diameter ** 5.333;
  if (formula !== 'D-W') return length / (roughness ** 1.852 * diameter ** 4.871);
  // Roughness is in millimetres or thousandths of a foot, and diameter in millimetres or inches.
  const relative = Math.max(1e-7, (metric ? roughness : 0.012 * roughness) / diameter);
  return length / (diameter ** 5 * Math.log10(relative / 3.7) ** 2);
}

function read(file: InputFile): void {
  const [{ name, role, collector }, sections] = [file, sectionsOf(file)];
  const itemsOf = (title: string): Item[] => sections.get(title) ?? [];
  const numberAt = ({ words, line }: Item, at: number, what: string): number => {
    if (Number.isFinite(Number(words[at] || Number.NaN))) return Number(words[at]);
    throw fileError(
      name,
      line,
      `found ${words[at] ? show(words[at]) : 'nothing'} for the ${what} of ${show(words[0])}; expected a number`,
    );
  };
  const option = (key: RegExp): Item | undefined =>
    itemsOf('OPTIONS').findLast(({ words }) => key.test(words.slice(0, 2).join(' ')));
  const [formula, units] = [/^headl/i, /^unit/i].map((key) => option(key)?.words[1]?.toUpperCase() ?? '');
  const scaling = option(/^demand mult/i);
  const multiplier = scaling ? numberAt(scaling, 2, 'multiplier') : 1;

  const nodes = new Map<string, Graph['nodes'][number]>();
  for (const title of ['JUNCTIONS', 'RESERVOIRS', 'TANKS'])
    for (const item of itemsOf(title)) {
      const [{ words, line }, elevation] = [item, numberAt(item, 1, 'elevation')];
      if (nodes.has(words[0]))
        throw fileError(name, line, `the id ${show(words[0])} is repeated; expected one for each node`);
      // What a reservoir or a tank gives is not known beforehand.
      const demand = title !== 'JUNCTIONS' ? '' : words.length > 2 ? multiplier * numberAt(item, 2, 'demand') : 0;
      nodes.set(words[0], { vertices: [words[0]], attributes: { demand, elevation }, line });
    }
  const nodeAt = ({ words, line }: Item, at: number): Graph['nodes'][number] => {
    const node = nodes.get(words[at]);
    if (node) return node;
    throw fileError(
      name,
      line,
      words[at] ? `there is no junction, reservoir or tank ${show(words[at])}` : 'expected an id and two nodes',
    );
  };
  // A junction's categories of demand replace the one beside its elevation.
  const categories = itemsOf('DEMANDS').filter(
    (item) => !/^multiply$/i.test(item.words[0]) && nodeAt(item, 0).attributes.demand !== '',
  );
  for (const item of categories) nodeAt(item, 0).attributes.demand = 0;
  for (const item of categories) {
    const { attributes } = nodeAt(item, 0);
    attributes.demand = Number(attributes.demand) + multiplier * numberAt(item, 1, 'demand');
  }
  for (const item of itemsOf('COORDINATES').filter(({ words }) => nodes.has(words[0])))
    Object.assign(nodeAt(item, 0).attributes, { x: numberAt(item, 1, 'x'), y: numberAt(item, 2, 'y') });

  const pipes = itemsOf('PIPES').map((item) => {
    const [length, diameter, roughness] = ['length', 'diameter', 'roughness'].map((what, k) =>
      numberAt(item, 3 + k, what),
    );
    return {
      length,
      diameter,
      roughness,
      weight: 1 / resistanceOf(formula, /^(?:L|M[LD]D|CM)/.test(units), length, diameter, roughness),
    };
  });
  const weights = Float64Array.from(pipes, ({ weight }) => weight).sort();
  const typical = weights[weights.length >> 1] ?? 1;
  const links = ['PIPES', 'PUMPS', 'VALVES'].flatMap((title) =>
    itemsOf(title).map((item, at) => {
      const own = title === 'PIPES' ? { ...pipes[at], weight: pipes[at].weight / typical } : { weight: 1 };
      const attributes = { id: item.words[0], type: title.slice(0, -1).toLowerCase(), ...own };
      return { vertices: [1, 2].map((end) => nodeAt(item, end).vertices[0]), attributes, line: item.line };
    }),
  );
  if (nodes.size === 0) throw fileError(name, 0, 'it has no junctions');
  if (role === 'nodes' || role === 'table')
    collector.notices.push(
      `${name}: its demands are base demands in ${units || 'GPM'}, without their patterns in time.`,
    );
  if (links.length > pipes.length && collector.options.weightColumn === 'weight')
    collector.notices.push(
      `${name}: gave ${counted(links.length - pipes.length, 'pump or valve', 'pumps and valves')} the weight of the median pipe.`,
    );
  readGraph(file, { nodes: [...nodes.values()], links, directed: true, parallel: true, usual: [['demand'], []] });
}

export const epanet: Format = {
  recognises: ({ head }) =>
    /^(?:\s|;.*\n)*\[[a-z]+\]/i.test(head.slice(0, 20_000)) && /^[ \t]*\[(?:TITLE|JUNCTIONS|PIPES)\]/im.test(head),
  read(file) {
    // SWMM's files of sewers look alike, with other columns under the same titles.
    if (/^[ \t]*(?:\[(?:CONDUITS|SUBCATCHMENTS)\]|FLOW_ROUTING\b)/im.test(file.head))
      throw fileError(
        file.name,
        0,
        'this is a SWMM model, which is not read. Export its conduits as a table with the columns id, from and to',
      );
    read(file);
  },
};
