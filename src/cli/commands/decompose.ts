// dirac-sp decompose

import { basename } from 'node:path';
import type { Command } from 'commander';
import { listOf, namedOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { DiracError, show } from '../../errors.ts';
import type { CommonOptions } from '../../filters/options.ts';
import type { Decomposition } from '../../filters/result.ts';
import { readCommon } from '../../filters/settings.ts';
import { createEngine } from '../../index.ts';
import type { NamedSignal } from '../../io/dataset/dataset.ts';
import type { Decomposed } from '../../view/report/parts.ts';
import { percent } from '../../view/words/numbers.ts';
import { sizesOf } from '../../view/words/phrases.ts';
import { topLines } from '../../view/words/standings.ts';
import { checkObserved, type InputFlags, inputFiles, loadDataset, requireSignals } from '../files/inputs.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { destinationsOf, type OutputFlags, writeSignals } from '../files/signal-sink.ts';
import { addInputFlags, addOutputFlags, flagOf, NORMALIZED, onlyOnce, TOLERANCE, withExamples } from '../flags.ts';
import { markNotConverged, say, showProgress } from '../terminal.ts';

interface Flags extends InputFlags, OutputFlags, CommonOptions {
  outputPotential?: string;
  outputCurl?: string;
  report?: string;
}

/** The parts, the potential and the curl each go to their own files, and each file has these columns for a signal. */
function tablesOf(flags: Flags): {
  destinations: ReturnType<typeof destinationsOf>;
  withGroups?: true;
  columns(parts: Decomposition): Record<string, Spinor>;
}[] {
  const { outputPotential, outputCurl, output, outputNodes, outputLinks, outputTriangles } = flags;
  const onlyOthers =
    (outputPotential ?? outputCurl ?? flags.report) !== undefined &&
    (output ?? outputNodes ?? outputLinks ?? outputTriangles) === undefined;
  const own = (key: keyof OutputFlags, name?: string) =>
    name === undefined ? [] : destinationsOf({ format: flags.format, [key]: name });
  return [
    {
      destinations: onlyOthers ? [] : destinationsOf(flags),
      columns: ({ sector1, sector2, higher = [], harmonic }) => ({
        ...Object.fromEntries([sector1, sector2, ...higher].map((part, k) => [`sector${k + 1}`, part])),
        harmonic,
      }),
    },
    {
      destinations: own('outputNodes', outputPotential),
      withGroups: true,
      columns: ({ harmonic, potential, divergence }) => ({
        potential: { ...harmonic, nodes: potential },
        divergence: { ...harmonic, nodes: divergence },
      }),
    },
    {
      destinations: own('outputTriangles', outputCurl),
      columns: ({ harmonic, curl }) => ({ curl: { ...harmonic, triangles: curl } }),
    },
  ];
}

async function run(flags: Flags): Promise<void> {
  const options = readCommon(flags, flagOf);
  const tables = tablesOf(flags).filter(({ destinations }) => destinations.length > 0);
  checkOutputs(
    [...tables.flatMap(({ destinations }) => destinations.map(({ name }) => name)), flags.report],
    inputFiles(flags),
  );
  const dataset = await loadDataset(flags, requireSignals);
  const given = requireSignals(dataset);
  const engine = await createEngine(dataset.complex, { threads: 1 });
  const signals = tables.map((): NamedSignal[] => []);
  const lines = [sizesOf(dataset.complex)];
  const drawn = flags.report === undefined ? 0 : (await import('../../view/report/page.ts')).mapsFor(dataset);
  const [shown, warnings]: [Decomposed[], string[]] = [[], []];
  const { accountOfParts, groupSentences, groupsIn } = await import('../../view/words/parts.ts');
  const grouped: NamedSignal[] = [];
  for (const { name, signal } of given) {
    // Blank links are left out, and the cells on them too.
    const last = signal.links.some(Number.isNaN) ? Number.POSITIVE_INFINITY : 1;
    const gapless = namedOf(listOf(signal).map((values, k) => (k > 0 && k <= last ? values.map(() => 0) : values)));
    checkObserved(dataset, { name, signal: gapless }, true);
    if ((flags.outputPotential ?? flags.outputCurl) !== undefined && signal.links.every(Number.isNaN))
      throw new DiracError(
        'invalid-signal',
        `the signal ${show(name)} has no values on links; expected some, for a potential or a curl`,
      );
    const parts = engine.decompose(signal, { ...options, onProgress: showProgress });
    for (const [k, table] of tables.entries())
      for (const [column, values] of Object.entries(table.columns(parts)))
        signals[k].push({ name: given.length > 1 ? `${name}_${column}` : column, signal: values });
    const { sector1, sector2, higher = [], harmonic } = parts.shares;
    const later = higher.map((share, k) => `sector ${k + 3} ${percent(share)}, `).join('');
    lines.push(
      `${name}: sector 1 (gradient) ${percent(sector1)}, sector 2 (curl) ${percent(sector2)}, ${later}harmonic ${percent(harmonic)} of the energy`,
    );
    const account = accountOfParts(dataset, signal, parts);
    if (!signal.links.every(Number.isNaN)) {
      const groups = groupsIn(dataset.complex, parts);
      lines.push(
        ...[...topLines(account.standings, dataset.labels, parts.potential), ...account.disagreements].map(
          (line) => `  ${line}`,
        ),
      );
      lines.push(
        ...groupSentences(groups).map(
          (sentence) => `note: ${name}: ${sentence} --output-potential has each node's group.`,
        ),
      );
      const nodes = Float64Array.from(groups, (group) => group + 1);
      if (flags.outputPotential !== undefined)
        grouped.push({ name: given.length > 1 ? `${name}_group` : 'group', signal: { ...signal, nodes } });
    }
    lines.push(...parts.warnings.map((warning) => `warning: ${name}: ${warning}`));
    if (flags.outputNodes !== undefined && signal.nodes.every(Number.isNaN))
      lines.push(
        `note: ${name} has no values on nodes, so their parts are empty. --output-potential writes the links' potential.`,
      );
    if (shown.length < drawn) shown.push({ name, signal, parts, account });
    warnings.push(...parts.warnings.map((warning) => `${name}: ${warning}`));
    if (!parts.converged) markNotConverged();
  }
  // The groups follow all other columns, which so keep their places.
  const apart = grouped.some(({ signal }) => signal.nodes.includes(2));
  for (const [k, { destinations, withGroups }] of tables.entries())
    await writeSignals(destinations, { ...dataset, signals: [...signals[k], ...(withGroups && apart ? grouped : [])] });
  if (flags.report !== undefined) {
    const page = { dataset, files: inputFiles(flags).map((file) => basename(file)), signals: given.length, warnings };
    await writeOutput(flags.report, [(await import('../../view/report/parts.ts')).renderParts(page, shown)]);
  }
  commitOutputs();
  for (const line of lines) say(line);
}

export function addDecompose(program: Command): void {
  const command = program
    .command('decompose')
    .summary('split signals into the sectors and the harmonic part')
    .description(
      'Writes the columns sector1, sector2, any later sectors, and harmonic. On links they are the gradient, curl and harmonic flows.',
    );
  addInputFlags(command)
    .optionsGroup('Projection:')
    .option(...NORMALIZED)
    .option(...TOLERANCE);
  addOutputFlags(command)
    .option(
      '--output-potential <file>',
      "each node's potential (its score, in a ranking), divergence and group",
      onlyOnce,
    )
    .option('--output-curl <file>', 'the curl of each triangle or polygon', onlyOnce)
    .option('--report <file>', 'one HTML page with a map of each part, the potential and the ranking', onlyOnce)
    .action((table: string | undefined, flags: Flags) => run({ ...flags, table }));
  withExamples(
    command,
    'decompose --links flows.csv --fill-triangles --output-links parts.csv',
    'decompose --links games.csv --weight-column games --link-values differences --fill-triangles --output-potential scores.csv',
  );
}
