// Shows what the worker found.

import type { Decomposition } from '../filters/result.ts';
import { barChart, type Frame, PALETTE } from '../view/charts/charts.ts';
import { chartedSector, learningChart, spectrumChart } from '../view/charts/filter-charts.ts';
import type { Atlas } from '../view/maps/atlas.ts';
import { partsAtlas, resultAtlas } from '../view/maps/atlases.ts';
import { brief } from '../view/maps/colours.ts';
import type { Ground } from '../view/maps/ground.ts';
import { markup } from '../view/markup.ts';
import type { MapViewer } from '../view/viewer/viewer.ts';
import { isByLaws } from '../view/words/findings.ts';
import { byId, fill } from './dom.ts';
import type { Filtered, Prepared, SignalChoice } from './messages.ts';

const frameOf = (id: string): Frame => ({ document, width: Math.max(260, byId(id).clientWidth), height: 240 });

export class Results {
  private readonly viewer: MapViewer;
  private readonly ground?: Ground;
  private readonly prepared: Prepared;
  private readonly sector: number;
  /** The dimensions of a test signal, which lies in one sector. */
  private readonly dimensions?: boolean[];
  private filtered?: Filtered;

  constructor(viewer: MapViewer, ground: Ground | undefined, prepared: Prepared, { sector, kind }: SignalChoice) {
    const { truth } = prepared;
    [this.viewer, this.ground, this.prepared, this.sector] = [viewer, ground, prepared, sector];
    if (typeof kind !== 'number') this.dimensions = [sector === 1, true, sector === 2];
    byId('spectrum-title').textContent = `Energy and the filter in sector ${sector}`;
    byId('errors-title').textContent = truth ? 'Error of each filter' : 'What each filter removes';
  }

  /** The result of the sector that the charts and the sliders are about. */
  own({ sectors, method }: Filtered): Filtered['sectors'][number] {
    return chartedSector(
      sectors.find(({ sector }) => sector === this.sector) ?? sectors[0],
      method,
      this.sector as 1 | 2,
    );
  }

  private present(atlasOn: (ground: Ground) => Atlas, sentences: string[], warnings: string[]): void {
    byId('findings').textContent = sentences.join(' ');
    fill('warnings', markup`${warnings.map((text) => markup`<li>${text}</li>`)}`);
    byId('map').hidden = !this.ground;
    const atlas = this.ground && atlasOn(this.ground);
    if (atlas) this.viewer.show({ ...atlas, dimensions: this.dimensions ?? atlas.dimensions });
  }

  show(filtered: Filtered): void {
    const { truth, noisy } = this.prepared;
    this.filtered = filtered;
    this.present((ground) => resultAtlas(ground, noisy, filtered, truth), filtered.sentences, filtered.warnings);
    this.drawCharts();
  }

  showParts(parts: Decomposition, sentences: string[]): void {
    this.filtered = undefined;
    this.present((ground) => partsAtlas(ground, this.prepared.noisy, parts), sentences, parts.warnings);
    byId('outcome').textContent = 'Gradient, curl and harmonic parts';
  }

  drawCharts(): void {
    const { filtered } = this;
    if (!filtered) return;
    const { truth, density, masses, errors } = this.prepared;
    const own = this.own(filtered);
    const frames = ['spectrum', 'learning', 'errors'].map(frameOf);
    const bars = ['Noisy', 'Hodge', 'Dirac', 'Wiener'].map((name, k) => ({
      name,
      value: errors[k],
      colour: k === 0 ? '#aab4be' : PALETTE[0],
    }));
    bars.push({ name: 'As shown', value: filtered.error, colour: PALETTE[1] });
    fill('spectrum', spectrumChart(frames[0], density, own, filtered.energy));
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
    const found = isByLaws(filtered.method)
      ? `the method ${filtered.method}`
      : own.bands
        ? `bands at ${own.bands.map(({ center }) => brief(center)).join(', ') || 'no λ'}`
        : `m = ${brief(own.mass)}, τ = ${brief(own.tau)}`;
    byId('outcome').textContent =
      `${truth ? `Error ${brief(errors[0])} → ${brief(filtered.error)}` : `Filtered`} with ${found}`;
  }
}
