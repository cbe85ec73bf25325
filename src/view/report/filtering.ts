import { spectralDensity } from '../../analysis/index.ts';
import { sizeOf } from '../../complex/complex.ts';
import { listOf, namedOf, pluralOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { DenoiseOptions } from '../../filters/options.ts';
import type { DenoiseResult, SectorResult } from '../../filters/result.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { chartedSector, learningChart, spectrumChart } from '../charts/filter-charts.ts';
import { resultAtlas } from '../maps/atlases.ts';
import { brief } from '../maps/colours.ts';
import { groundOf } from '../maps/ground.ts';
import { type Markup, markup } from '../markup.ts';
import { type Findings, isByLaws } from '../words/findings.ts';
import { accountOf } from '../words/sentences.ts';
import { MOST_DRAWN, mapOf, renderPage, tooLargeToDraw } from './page.ts';

type Entry = Findings & {
  name: string;
  error?: string;
  errors?: { before?: number; after: number };
};

/** A signal that gets pictures. */
export interface Shown {
  entry: Entry;
  input: Spinor;
  result: DenoiseResult;
}

export interface Run {
  dataset: ReadResult;
  files: string[];
  /** As they were given. */
  options: Pick<DenoiseOptions, 'normalized'>;
  entries: Entry[];
  shown: Shown[];
}

const MOST = { rows: 500 };

const figure = (caption: string, content: Markup): Markup =>
  markup`<figure><figcaption>${caption}</figcaption><div class="chart">${content}</div></figure>`;
const sectorName = ({ sector }: SectorResult): string =>
  `Sector ${sector} (${pluralOf(sector - 1)} and ${pluralOf(sector)})`;

async function charts(
  { dataset, options }: Run,
  { entry, input, result: { signal: output } }: Shown,
  document: Document,
): Promise<Markup> {
  const frame = { document, width: 540, height: 270 };
  const filled = listOf(output).map((values, k) =>
    listOf(input)[k].map((value, at) => (Number.isNaN(value) ? values[at] : value)),
  );
  const whole = filled.reduce((sum, values) => values.reduce((part, value) => part + value ** 2, sum), 0);
  const [spectra, learning]: Markup[][] = [[], []];
  for (const result of entry.sectors) {
    const densityOf = (signal: Spinor) =>
      spectralDensity(dataset.complex, { signal, sector: result.sector, normalized: options.normalized, bins: 81 });
    const density = await densityOf(namedOf(filled));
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
    'Regularisation τ',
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
  const { dataset, entries, shown, files } = run;
  const size = sizeOf(dataset.complex);
  const ground = size <= MOST_DRAWN && groundOf(dataset);
  const warnings = entries.flatMap(({ name, error, warnings: own }) =>
    [...(error ? [`failed: ${error}`] : []), ...own].map((text) => `${name}: ${text}`),
  );
  const [maps, spectra]: Markup[][] = [[], []];
  for (const one of shown) {
    const { entry, input, result } = one;
    const lead = Object.entries(accountOf(entry, input, result)).map(
      ([head, sentences]) => markup`<p class="lead"><strong>${head}.</strong> ${sentences.join(' ')}</p>`,
    );
    maps.push(
      markup`<h2>${entry.name}</h2>${lead}${ground ? mapOf(dataset, resultAtlas(ground, input, result)) : tooLargeToDraw(size)}`,
    );
    if (entry.sectors.length > 0)
      spectra.push(markup`<h2>Spectra of ${entry.name}</h2>${await charts(run, one, document)}`);
  }
  const more =
    entries.length > shown.length &&
    markup`<p class="quiet">Shown in full: the first ${counted(shown.length, 'signal')} with a result.</p>`;
  const page = { title: 'Denoising report', dataset, files, extent: counted(entries.length, 'signal'), warnings };
  return renderPage(page, markup`${more}${maps}${spectra}${parameters(run)}`);
}
