// Shows what the worker found.
import { barChart, type Frame, PALETTE } from '../view/charts/charts.ts';
import { chartedSector, learningChart, spectrumChart } from '../view/charts/filter-charts.ts';
import { signalLegend } from '../view/drawing.ts';
import { brief, reachOf, removedPart } from '../view/maps/colours.ts';
import { markup } from '../view/markup.ts';
import { isByLaws } from '../view/words.ts';
import { byId, fill } from './dom.ts';
import type { Filtered, Prepared } from './messages.ts';
import type { Panels } from './panels.ts';

const frameOf = (id: string): Frame => ({ document, width: Math.max(260, byId(id).clientWidth), height: 240 });

export class Results {
  private readonly panels: Panels;
  private readonly prepared: Prepared;
  private readonly sector: number;
  private readonly reach: number;
  private filtered?: Filtered;

  constructor(panels: Panels, prepared: Prepared, sector: number) {
    const { truth, noisy } = prepared;
    [this.panels, this.prepared, this.sector, this.reach] = [panels, prepared, sector, reachOf([noisy])];
    if (truth) panels.show(0, 'True', truth, this.reach);
    panels.show(truth ? 1 : 0, truth ? 'Noisy' : 'Input', noisy, this.reach);
    fill(
      'legend',
      signalLegend(
        this.reach,
        Object.values(noisy).some((values) => values.includes(Number.NaN)),
      ),
    );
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

  show(filtered: Filtered): void {
    const { truth, noisy } = this.prepared;
    this.filtered = filtered;
    this.panels.show(truth ? 2 : 1, 'Filtered', filtered.signal, this.reach);
    const removed = truth ? undefined : removedPart(noisy, filtered.signal, this.reach);
    if (removed) this.panels.show(2, removed.title, removed.signal, removed.reach);
    byId('findings').textContent = filtered.sentences.join(' ');
    fill('warnings', markup`${filtered.warnings.map((text) => markup`<li>${text}</li>`)}`);
    this.drawCharts();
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
