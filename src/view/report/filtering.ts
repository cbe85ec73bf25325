// One self-contained page that shows what a run did. It holds no script and loads nothing.
import { spectralDensity } from '../analysis/index.ts';
import { sizeOf } from '../complex/complex.ts';
import { DIMENSIONS, type Spinor } from '../complex/spinor.ts';
import { counted } from '../errors.ts';
import type { DenoiseOptions } from '../filters/options.ts';
import type { SectorResult } from '../filters/result.ts';
import type { ReadResult } from '../io/dataset/dataset.ts';
import { chartedSector, learningChart, spectrumChart } from './charts/filter-charts.ts';
import { drawSignal, HOW_TO_READ, signalLegend } from './drawing.ts';
import { brief, INK, reachOf, removedPart } from './maps/colours.ts';
import { layOut } from './maps/layout.ts';
import type { Scene } from './marks.ts';
import { Markup, markup } from './markup.ts';
import { type Findings, isByLaws, sentencesOf } from './words.ts';

type Entry = Findings & {
  name: string;
  error?: string;
  errors?: { before?: number; after: number };
};

/** A signal that gets pictures. */
export interface Shown {
  entry: Entry;
  input: Spinor;
  output: Spinor;
}

export interface Run {
  dataset: ReadResult;
  files: string[];
  options: DenoiseOptions;
  entries: Entry[];
  shown: Shown[];
}

const MOST = { simplices: 20_000, rows: 500 };

const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, sans-serif; color: ${INK}; max-width: 1160px; margin: 0 auto; padding: 12px 20px 40px; overflow-wrap: anywhere }
h1 { font-size: 26px; margin-bottom: 2px } h2 { font-size: 19px; margin: 32px 0 10px; border-bottom: 1px solid #d9dee3 }
figure { margin: 0 } figcaption { font-weight: 600 } svg { max-width: 100%; height: auto } .quiet { color: #5b6772; margin: 4px 0 }
.row { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); gap: 16px; margin: 12px 0 }
.signal svg { width: 100%; border: 1px solid #d9dee3; border-radius: 8px; box-sizing: border-box }
.scroll { overflow-x: auto } table { border-collapse: collapse; overflow-wrap: normal } th, td { text-align: left; padding: 3px 20px 3px 0; border-bottom: 1px solid #e8ebee }
.warnings { background: #fff5df; border-left: 4px solid #c48a00; padding: 10px 14px 10px 32px }`);

const figure = (caption: string, content: Markup, kind = 'chart'): Markup =>
  markup`<figure class="${kind}"><figcaption>${caption}</figcaption>${content}</figure>`;
const sectorName = ({ sector }: SectorResult): string =>
  sector === 1 ? 'Sector 1 (nodes and links)' : 'Sector 2 (links and triangles)';

function removedShare(input: Spinor, output: Spinor): number {
  const squares = (part: (value: number, filtered: number) => number): number =>
    DIMENSIONS.reduce(
      (sum, key) => input[key].reduce((inner, value, at) => inner + (part(value, output[key][at]) ** 2 || 0), sum),
      0,
    );
  return Math.sqrt(squares((value, filtered) => value - filtered) / squares((value) => value)) || 0;
}

function pictures(scene: Scene, { entry, input, output }: Shown): Markup {
  const reach = reachOf([input, output]);
  const panels = [
    { title: 'Input', signal: input, reach },
    { title: 'Output', signal: output, reach },
    removedPart(input, output, reach),
  ];
  return markup`<div class="row">${panels.map((panel) => figure(panel.title, drawSignal(scene, panel.signal, panel.reach, panel.title), 'signal'))}</div>
${signalLegend(reach, entry.unobserved > 0)}<p class="quiet">The filter removed ${brief(100 * removedShare(input, output))}% of the observed values’ norm. ${HOW_TO_READ} Point at a simplex for its label and value.</p>`;
}

async function charts({ dataset, options }: Run, { entry, input, output }: Shown, document: Document): Promise<Markup> {
  const frame = { document, width: 540, height: 270 };
  const [nodes, links, triangles] = DIMENSIONS.map((key) =>
    input[key].map((value, at) => (Number.isNaN(value) ? output[key][at] : value)),
  );
  const whole = [nodes, links, triangles].reduce(
    (sum, values) => values.reduce((part, value) => part + value ** 2, sum),
    0,
  );
  const [spectra, learning]: Markup[][] = [[], []];
  for (const result of entry.sectors) {
    const densityOf = (signal: Spinor) =>
      spectralDensity(dataset.complex, { signal, sector: result.sector, normalized: options.normalized, bins: 81 });
    const density = await densityOf({ nodes, links, triangles });
    const empty = density.energy.reduce((sum, value) => sum + value) <= 1e-20 * whole;
    const chart = empty
      ? markup`<p class="quiet">The input has nothing in this sector.</p>`
      : spectrumChart(
          frame,
          density,
          chartedSector(result, entry.method, result.sector),
          (await densityOf(output)).energy,
        );
    spectra.push(figure(`${sectorName(result)}: spectrum and filter`, chart));
    if (result.iterations > 0)
      learning.push(figure(`${sectorName(result)}: learning curve`, learningChart(frame, result.masses)));
  }
  const searched = entry.sectors.every(({ iterations }) => iterations === 0);
  return markup`<div class="row">${spectra}</div><div class="row">${learning}</div>
${entry.unobserved > 0 && markup`<p class="quiet">The input’s spectrum includes the ${counted(entry.unobserved, 'value')} that were inferred.</p>`}
${searched && markup`<p class="quiet">There is no learning curve, as the filter was given or found by a search. A numeric --tau runs the learning loop.</p>`}`;
}

function parameters({ entries, options }: Run): Markup {
  const flags = Object.entries(options).map(([key, value]) => `${key} ${value}`);
  const measured = entries.some(({ errors }) => errors);
  const heads = [
    'Signal',
    'Sector',
    'Mass m',
    'Strength τ',
    'Noise',
    'Steps',
    'Solver',
    'Residual',
    'Converged',
    ...(measured ? ['Error before', 'Error after'] : []),
  ];
  const known = (value: number | undefined): string => (value === undefined ? '–' : brief(value, 4));
  const rows = entries
    .slice(0, MOST.rows)
    .flatMap(({ name, sectors, errors }) =>
      sectors.map(({ sector, mass, tau, noise, iterations, solver, residual, converged, bands }) => [
        ...[
          name,
          String(sector),
          bands ? `bands: ${bands.map(({ center }) => brief(center)).join(', ') || 'none'}` : known(mass),
          known(bands ? undefined : tau),
        ],
        ...[
          known(noise),
          String(iterations),
          solver,
          residual ? residual.toExponential(1) : '0',
          converged ? 'yes' : 'NO',
          ...(measured ? [known(errors?.before), known(errors?.after)] : []),
        ],
      ]),
    );
  return markup`<h2>Parameters</h2><p class="quiet">Method: ${[...new Set(entries.flatMap(({ method }) => method ?? []))].join(', ')}. Options given: ${flags.join('; ') || 'none'}.${entries.some(({ method, sectors }) => isByLaws(method) && sectors.length > 0) && ' Where the laws were used, the table has the best Dirac filter.'}</p>
<div class="scroll"><table><tr>${heads.map((head) => markup`<th>${head}</th>`)}</tr>${rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</table></div>
${entries.length > MOST.rows && markup`<p class="quiet">These are the first ${counted(MOST.rows, 'signal')}; --summary lists all.</p>`}`;
}

export async function renderReport(run: Run, document: Document): Promise<string> {
  const { dataset, entries, shown } = run;
  const { complex, labels, notices } = dataset;
  const size = sizeOf(complex);
  const scene = size <= MOST.simplices && { complex, labels, positions: dataset.positions ?? layOut(complex) };
  const warnings = entries.flatMap(({ name, error, warnings: own }) =>
    [...(error ? [`failed: ${error}`] : []), ...own].map((text) => `${name}: ${text}`),
  );
  const sections: Markup[] = [];
  for (const one of shown)
    sections.push(
      markup`<h2>Signal: ${one.entry.name}</h2><p>${sentencesOf(one.entry).join(' ')}</p>${scene && pictures(scene, one)}${await charts(run, one, document)}`,
    );
  const files = run.files.map((name) => (name === '-' ? 'standard input' : name)).join(', ') || 'standard input';
  const sizes = [
    counted(complex.nodeCount, 'node'),
    counted(complex.linkCount, 'link'),
    counted(complex.triangleCount, 'triangle'),
    counted(entries.length, 'signal'),
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:"><link rel="icon" href="data:,">
<title>dirac-sp report: ${files}</title><style>${STYLE}</style></head><body>
<h1>Denoising report</h1><p class="quiet">${files}: ${sizes.join(', ')}.</p>
${warnings.length > 0 && markup`<ul class="warnings">${warnings.slice(0, MOST.rows).map((text) => markup`<li>${text}</li>`)}${warnings.length > MOST.rows && markup`<li>… and more, which --summary lists.</li>`}</ul>`}
${!scene && markup`<p>The complex is not drawn: it has ${counted(size, 'simplex', 'simplices')}, and a page stays readable up to ${counted(MOST.simplices, 'simplex', 'simplices')}. The charts cover all of it.</p>`}
${entries.length > shown.length && markup`<p class="quiet">Shown in full: the first ${counted(shown.length, 'signal')} with a result.</p>`}
${sections}${parameters(run)}
${notices.length > 0 && markup`<h2>How the files were read</h2><ul>${notices.map((text) => markup`<li>${text}</li>`)}</ul>`}
</body></html>
`.text;
}
