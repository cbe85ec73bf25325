// A series in a page: a slider through time, the map at that time, the sensors, and the chart of the chosen one.
import { sensorChart } from '../charts/sensor-chart.ts';
import { atlasAt, type SeriesBook } from '../maps/series-atlas.ts';
import { markup } from '../markup.ts';
import { MapViewer } from './viewer.ts';

const SKELETON = markup`<label class="time">Time <input type="range" min="0" aria-label="Time"><output></output></label><div class="at"></div>
<figure class="sensor"><figcaption></figcaption><div class="chart"></div><p></p></figure>`;

export class SeriesViewer {
  private readonly root: HTMLElement;
  private readonly viewer: MapViewer;
  private readonly slider: HTMLInputElement;
  private book?: SeriesBook;
  private sheets: SeriesBook['sheet'][] = [];
  private sensor = 0;

  constructor(root: HTMLElement) {
    this.root = root;
    root.innerHTML = SKELETON.text;
    this.slider = this.part('input') as HTMLInputElement;
    this.viewer = new MapViewer(this.part('.at'), (sensor) => this.choose(sensor));
    this.slider.oninput = () => this.draw();
    let width = 0;
    new ResizeObserver(([{ contentRect }]) => {
      if (width !== contentRect.width) requestAnimationFrame(() => this.drawChart());
      width = contentRect.width;
    }).observe(this.part('.chart'));
  }

  private part = (selector: string): HTMLElement => this.root.querySelector(selector) as HTMLElement;

  /** It opens on the worst sensor. */
  show(book: SeriesBook): void {
    [this.book, this.sheets] = [book, [book.sheet]];
    [this.slider.max, this.slider.value] = [String(book.times.length - 1), '0'];
    const { opening } = book.sheet;
    this.choose([...opening.keys()].reduce((worst, at) => (opening[at] > opening[worst] ? at : worst)));
  }

  /** The time moves into a sensor's longest fault, unless it is in one already. */
  private choose(sensor: number): void {
    const [{ episodes }, time] = [(this.book as SeriesBook).sensors[sensor], this.slider.valueAsNumber];
    const [longest] = episodes.toSorted((a, b) => b.last - b.first - (a.last - a.first));
    if (longest && !episodes.some(({ first, last }) => first <= time && time <= last))
      this.slider.valueAsNumber = (longest.first + longest.last) >> 1;
    this.sensor = sensor;
    this.draw();
  }

  private draw(): void {
    const [book, time] = [this.book as SeriesBook, this.slider.valueAsNumber];
    this.part('output').textContent = book.times[time];
    this.slider.setAttribute('aria-valuetext', book.times[time]);
    this.viewer.show(atlasAt(book, time, this.sheets));
    this.drawChart();
  }

  private drawChart(): void {
    const [{ book }, sensor, chart] = [this, this.sensor, this.part('.chart')];
    if (!book || chart.clientWidth === 0) return;
    const { label, episodes } = book.sensors[sensor];
    this.part('figcaption').textContent = `Sensor ${label}`;
    this.part('.sensor p').textContent =
      episodes.length > 0 ? `Faults: ${episodes.map(({ text }) => text).join('; ')}.` : 'No fault was found.';
    chart.innerHTML = sensorChart(
      { document, width: chart.clientWidth, height: 260 },
      book,
      sensor,
      this.slider.valueAsNumber,
    ).text;
  }
}
