// MATPOWER's case files, of format 1 and 2. The matrices are read as they are written; no code is run.
import { counted, show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import { checkWhole, eachLine } from '../text/text.ts';
import type { Format, InputFile } from './format.ts';
import { type Graph, readGraph } from './graph.ts';

/** The columns that are used, from 1, as the manual's appendix B numbers them. */
const BUS = { id: 1, type: 2, load: 3, conductance: 5, voltage: 8, angle: 9 };
const GENERATOR = { bus: 1, power: 2, status: 8 };
const BRANCH = { from: 1, to: 2, resistance: 3, reactance: 4, rating: 6, ratio: 9, status: 11 };
const ISOLATED = 4;

interface MatrixRow {
  words: string[];
  line: number;
}

/** The rows of bus, gen and branch, and the lines of code that would change them afterwards. */
function parse({ name, text }: InputFile): { matrices: Map<string, MatrixRow[]>; changes: number[] } {
  checkWhole(text, 'the case file');
  const [matrices, changes] = [new Map<string, MatrixRow[]>(), [] as number[]];
  let open: { title: string; line: number; rows: MatrixRow[] } | undefined;
  let [commented, carried] = [false, ''];
  eachLine(text, (whole, line) => {
    if (/^\s*%[{}]\s*$/.test(whole)) commented = whole.includes('{');
    let code = carried + (commented ? '' : whole.replace(/[%#].*/, ''));
    carried = code.includes('...') ? `${code.slice(0, code.indexOf('...'))} ` : '';
    if (carried) return;
    const start = open ? null : /^\s*(?:\w+\.)?(bus|gen|branch)\s*=\s*\[/.exec(code);
    if (start) [open, code] = [{ title: start[1], line, rows: [] }, code.slice(start[0].length)];
    if (!open) {
      if (/^\s*(?:\w+\.)?(?:bus|gen|branch)\s*(?:\(.*\))?\s*=/.test(code)) changes.push(line);
      return;
    }
    const { title, rows } = open;
    for (const row of code.replace(/\].*/, '').split(';')) {
      const words = row.split(/[\s,]+/).filter(Boolean);
      if (words.length > 0 && rows.push({ words, line }) > 1 && words.length !== rows[0].words.length)
        throw fileError(
          name,
          line,
          `this row of ${title} has ${counted(words.length, 'entry', 'entries')}; expected ${rows[0].words.length}, as in the first`,
        );
    }
    if (!code.includes(']')) return;
    matrices.set(title, rows);
    open = undefined;
  });
  if (open) throw fileError(name, open.line, `the matrix ${open.title} is never closed; the file may be cut short`);
  return { matrices, changes };
}

function read(file: InputFile): void {
  const [{ name, head, collector }, { matrices, changes }] = [file, parse(file)];
  function rowsOf<Key extends string>(
    title: string,
    columns: Record<Key, number>,
  ): (Record<Key, number> & { line: number })[] {
    const rows = matrices.get(title);
    if (!rows) throw fileError(name, 0, `it has no matrix ${title}; expected mpc.${title} = [ … ]`);
    return rows.map(({ words, line }) => {
      const entries = Object.entries<number>(columns).map(([key, column]) => {
        const value = Number(words[column - 1]?.replace(/^([-+]?)inf$/i, '$1Infinity'));
        if (!Number.isNaN(value)) return [key, value];
        throw fileError(
          name,
          line,
          `found ${words[column - 1] ? show(words[column - 1]) : 'nothing'} in column ${column} of ${title}; expected a number`,
        );
      });
      return { ...Object.fromEntries(entries), line };
    });
  }
  // A solved case has the flows after the branch's data, of which format 2 has two more columns.
  const flow = /^\s*function\s*\[/m.test(head) ? 12 : 14;
  const solved = (matrices.get('branch')?.[0]?.words.length ?? 0) >= flow + 3;
  const [buses, branches] = [
    rowsOf('bus', BUS),
    rowsOf('branch', { ...BRANCH, sent: solved ? flow : 1, returned: solved ? flow + 2 : 1 }),
  ];
  const generation = new Map<number, number>();
  for (const { id, line } of buses)
    if (generation.size === generation.set(id, 0).size)
      throw fileError(name, line, `the bus ${id} is repeated; expected one row for each`);
  const checkBus = (id: number, line: number): number => {
    if (generation.has(id)) return id;
    throw fileError(name, line, `there is no bus ${id}`);
  };
  for (const { bus, power, status, line } of rowsOf('gen', GENERATOR))
    generation.set(checkBus(bus, line), (generation.get(bus) ?? 0) + (status > 0 ? power : 0));
  // The flow is that at a branch's first bus, so what is lost on the way leaves the network at the second.
  const losses = new Map<number, number>();
  for (const { to, sent, returned, status } of solved ? branches : [])
    if (status > 0) losses.set(to, (losses.get(to) ?? 0) + sent + returned);
  const nodes = buses.map(({ id, type, load, conductance, voltage, angle, line }) => {
    const made = generation.get(id) ?? 0;
    const demand = type === ISOLATED ? 0 : load + conductance * voltage ** 2 - made;
    return {
      vertices: [id],
      attributes: {
        demand,
        ...(solved && { demand_and_losses: demand + (losses.get(id) ?? 0) }),
        load,
        generation: made,
        angle,
        voltage,
      },
      line,
    };
  });
  const links = branches.flatMap(
    ({ from, to, resistance, reactance, rating, ratio, status, sent, returned, line }, at) => {
      const weight = 1 / (reactance * (ratio || 1));
      const attributes = {
        branch: at + 1,
        ...(solved && { flow: sent, loss: sent + returned }),
        weight,
        reactance,
        resistance,
        rating,
      };
      return status > 0 ? { vertices: [checkBus(from, line), checkBus(to, line)], attributes, line } : [];
    },
  );
  if (links.length < branches.length)
    collector.notices.push(
      `${name}: left out ${counted(branches.length - links.length, 'branch', 'branches')} out of service.`,
    );
  if (changes.length > 0)
    collector.notices.push(
      `${name}, line ${changes[0]}: code changes the matrices here, often their units, and is not run. To have it applied, use savecase(NEW, loadcase(FILE)).`,
    );
  const balanced = solved && file.role === 'table';
  if (balanced && !collector.options.valueColumns)
    collector.notices.push(
      `${name}: each bus's demand includes the losses of the branches that end there, so that the flows balance.`,
    );
  const usual: Graph['usual'] = [[balanced ? 'demand_and_losses' : 'demand'], ['flow']];
  readGraph(file, { nodes, links, directed: true, parallel: true, usual });
}

export const matpower: Format = {
  recognises: ({ head }) =>
    /^[ \t]*(?:function[ \t]+(?:mpc\b|\[[ \t]*baseMVA\b)|\w+\.(?:baseMVA[ \t]*=|bus[ \t]*=[ \t]*\[))/m.test(head),
  read,
};
