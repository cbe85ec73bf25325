// Shows what the worker found.
import { counted } from '../errors.ts';
import { barChart, type Frame, PALETTE } from '../view/charts/charts.ts';
import { chartedSector, learningChart, spectrumChart } from '../view/charts/filter-charts.ts';
import type { Atlas } from '../view/maps/atlas.ts';
import { bareAtlas, partsAtlas, resultAtlas } from '../view/maps/atlases.ts';
import { brief } from '../view/maps/colours.ts';
import type { Ground } from '../view/maps/ground.ts';
import { markup } from '../view/markup.ts';
import { SeriesViewer } from '../view/viewer/series-viewer.ts';
import { MapViewer } from '../view/viewer/viewer.ts';
import { isByLaws } from '../view/words/findings.ts';
import { METHODS } from '../view/words/sentences.ts';
import { byId, fill } from './dom.ts';
import { inPageWords } from './fields.ts';
import {
  type Filtered,
  LIMITS,
  type Loaded,
  type Prepared,
  type SignalChoice,
  type Tasks,
  type Told,
} from './messages.ts';

/** While a slider moves, the charts follow at most this often, in milliseconds. */
const CHART_PAUSE = 250;

const frameOf = (id: string): Frame => ({ document, width: Math.max(260, byId(id).clientWidth), height: 240 });
const listOf = (id: string, texts: string[]): void =>
  fill(id, markup`${texts.map((text) => markup`<li>${inPageWords(text)}</li>`)}`);

/** A signal that has been prepared, on what was loaded. */
export interface Subject extends Prepared {
  loaded: Loaded;
  choice: SignalChoice;
}

/** The result of the sector that the charts and the sliders are about. */
export const ownSector = ({ sectors, method }: Filtered, { sector }: SignalChoice): Filtered['sectors'][number] =>
  chartedSector(sectors.find((one) => one.sector === sector) ?? sectors[0], method, sector);

/** Nothing on the page changes until there is a whole result to show. */
export class Results {
  private readonly viewer = new MapViewer(byId('map'));
  private readonly seriesViewer = new SeriesViewer(byId('series'));
  private charted?: [Subject, Filtered];
  private charting?: ReturnType<typeof setTimeout>;

  private present(
    loaded: Loaded,
    outcome: string,
    told: Told,
    warnings: string[],
    atlasOn?: (ground: Ground) => Atlas,
  ): void {
    const { ground, sizes, notices } = loaded;
    const undrawn = `The complex is not drawn, as it has over ${counted(LIMITS.drawn, 'simplex', 'simplices')}.`;
    const paragraphs = Object.entries(told).map(
      ([head, sentences]) => markup`<p><strong>${head}.</strong> ${inPageWords(sentences.join(' '))}</p>`,
    );
    [byId('outcome').textContent, byId('sizes').textContent] = [outcome, sizes];
    fill('findings', markup`${paragraphs}`);
    listOf('warnings', warnings);
    listOf('notices', atlasOn && !ground ? [undrawn, ...notices] : notices);
    [byId('map').hidden, byId('series').hidden, byId('charts').hidden] = [!(ground && atlasOn), true, true];
    this.charted = undefined;
    if (ground && atlasOn) this.viewer.show(atlasOn(ground));
  }

  showNetwork(loaded: Loaded): void {
    const told = { 'No values': ['Add a file of values, or choose a made-up test signal under “Signal”.'] };
    this.present(loaded, 'The network', told, [], bareAtlas);
  }

  show(subject: Subject, filtered: Filtered): void {
    const { loaded, choice, truth, noisy, errors } = subject;
    const [own, again] = [ownSector(filtered, choice), this.charted?.[0] === subject];
    const found = own.bands
      ? `, with bands at ${own.bands.map(({ center }) => brief(center)).join(', ') || 'no λ'}`
      : `, with m = ${brief(own.mass)} and τ = ${brief(own.tau)}`;
    const method = `${METHODS[filtered.method].split(',')[0]}${isByLaws(filtered.method) ? '' : found}`;
    const made = typeof choice.kind === 'number' ? undefined : [choice.sector === 1, true, choice.sector === 2];
    const outcome = truth
      ? `Error ${brief(errors[0])} → ${brief(filtered.error)} with made-up noise. ${method}`
      : method;
    this.present(loaded, outcome, filtered.told, filtered.warnings, (ground) =>
      resultAtlas(ground, noisy, filtered, truth, made),
    );
    [this.charted, byId('charts').hidden] = [[subject, filtered], false];
    if (!again || noisy.links.length < 10_000) this.drawCharts();
    else this.charting ??= setTimeout(() => this.drawCharts(), CHART_PAUSE);
  }

  showParts({ loaded, noisy }: Subject, { parts, account }: Awaited<ReturnType<Tasks['decompose']>>): void {
    const told = { 'What was found': account.sentences };
    this.present(loaded, 'Gradient, curl and harmonic parts', told, parts.warnings, (ground) =>
      partsAtlas(ground, noisy, parts, account),
    );
  }

  showSeries(loaded: Loaded, { book, lines, warnings }: Awaited<ReturnType<Tasks['series']>>): void {
    const sentences = lines.map((line) => (line.startsWith(' ') ? `${line.trim()}.` : line));
    this.present(loaded, 'Filtered by its history', { 'What was found': sentences }, warnings);
    byId('series').hidden = !book;
    if (book) this.seriesViewer.show(book);
  }

  drawCharts(): void {
    clearTimeout(this.charting);
    this.charting = undefined;
    if (!this.charted) return;
    const [{ truth, density, masses, errors, choice }, filtered] = this.charted;
    const [own, frames] = [ownSector(filtered, choice), ['spectrum', 'learning', 'errors'].map(frameOf)];
    const bars = ['Noisy', 'Hodge', 'Dirac', 'Wiener'].map((name, k) => ({
      name,
      value: errors[k],
      colour: k === 0 ? '#aab4be' : PALETTE[0],
    }));
    bars.push({ name: 'As shown', value: filtered.error, colour: PALETTE[1] });
    byId('spectrum-title').textContent = `Energy and the filter in sector ${choice.sector}`;
    byId('errors-title').textContent = truth ? 'Error of each filter' : 'What each filter removes';
    fill('spectrum', spectrumChart(frames[0], filtered.spectra?.[0] ?? density, own, filtered.spectra?.[1]));
    fill(
      'learning',
      own.iterations > 0
        ? learningChart(frames[1], own.masses)
        : learningChart(frames[1], masses, own.bands ? undefined : own.mass),
    );
    fill(
      'errors',
      barChart(
        frames[2],
        truth ? 'distance from the true signal' : 'norm of what is removed',
        bars.slice(truth ? 0 : 1),
      ),
    );
  }
}
