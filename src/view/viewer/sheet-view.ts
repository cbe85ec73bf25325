// The table beside a map. It can be searched, sorted and filtered, and holds only the rows that are shown.
import { counted } from '../../errors.ts';
import { csvCell } from '../../io/write/cell.ts';
import { type Atlas, type Column, nameAt, type Sheet, type Spot, scaleAt, spotAt, verticesAt } from '../maps/atlas.ts';
import { type Markup, markup } from '../markup.ts';
import { precise, rounded, withBar } from '../words/numbers.ts';
import { save } from './save.ts';

const ROWS = { page: 50, printed: 2000 };
/** What the rows may be sorted by, besides a column. */
const [OPENING, NAME, STATUS] = [-3, -2, -1];

const SKELETON = markup`<div class="bar"><div class="tabs" role="group" aria-label="Which table"></div><button type="button" class="save">CSV</button></div>
<div class="bar finder"><input type="search" aria-label="Find by name" placeholder="Find by name"><select aria-label="Status"></select></div>
<div class="rows"><table><caption></caption><thead></thead><tbody></tbody></table></div>
<p class="count"><span role="status"></span> <button type="button" class="more">Show more</button></p>`;

const folded = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\p{M}\u200e]/gu, '')
    .toLowerCase();

function textOf({ values, scale, bars, digits }: Column, key: number): string {
  if (Number.isNaN(values[key])) return '–';
  const text = bars?.[key]
    ? withBar(values[key], bars[key])
    : digits
      ? rounded(values[key], digits)
      : precise(values[key], scaleAt(scale, key));
  return text.replace(/^-/, '−').replace('± ', '±\u00a0');
}

/** The first `most` in an order, without sorting the others. */
function firstOf(keys: Int32Array, most: number, compare: (a: number, b: number) => number): number[] {
  let [kept, last]: [number[], number?] = [[]];
  for (let at = 0; at < keys.length; at++) {
    if ((last !== undefined && compare(keys[at], last) >= 0) || kept.push(keys[at]) < 2 * most) continue;
    kept = kept.sort(compare).slice(0, most);
    last = kept[most - 1];
  }
  return kept.sort(compare).slice(0, most);
}

export class SheetView {
  private readonly root: HTMLElement;
  private atlas?: Atlas;
  private current = 0;
  private order = { by: OPENING, sign: 1 };
  private shown = ROWS.page;
  private chosen = -1;
  private readonly names = new Map<number, string>();

  constructor(root: HTMLElement, onChoose: (spot: Spot, key: number) => void) {
    this.root = root;
    root.innerHTML = SKELETON.text;
    const numberAt = ({ target }: Event): number =>
      Number((target as Element).closest<HTMLElement>('[data-number]')?.dataset.number);
    const on = (selector: string, act: (number: number) => void): void => {
      this.part(selector).onclick = (event) => Number.isNaN(numberAt(event)) || act(numberAt(event));
    };
    on('.tabs', (sheet) => this.open(sheet));
    on('thead', (by) => {
      const first = by === NAME || /^(?:Rank|Group)$/.test(this.sheet.columns[by]?.head) ? 1 : -1;
      // A third click gives the order that the table opened with.
      this.order =
        by !== this.order.by
          ? { by, sign: first }
          : this.order.sign === first
            ? { by, sign: -first }
            : { by: OPENING, sign: 1 };
      this.render();
      this.root.querySelector<HTMLElement>(`thead [data-number="${by}"]`)?.focus();
    });
    on('tbody', (key) => {
      this.mark(key);
      onChoose(this.spotOf(key), key);
    });
    this.part('.finder').oninput = () => {
      this.shown = ROWS.page;
      this.render();
    };
    this.part('.more').onclick = () => {
      this.shown *= 4;
      this.render();
    };
    this.part('.save').onclick = () => this.save();
    addEventListener(
      'beforeprint',
      () => this.atlas && this.render(this.sheet.printsAll ? Math.max(this.shown, ROWS.printed) : this.shown),
    );
    addEventListener('afterprint', () => this.atlas && this.render());
  }

  private part = <Kind extends HTMLElement = HTMLElement>(selector: string): Kind =>
    this.root.querySelector(selector) as Kind;

  private fill(selector: string, content: Markup): void {
    this.part(selector).innerHTML = content.text;
  }

  private get sheet(): Sheet {
    return this.atlas?.sheets?.[this.current] as Sheet;
  }

  private spotOf = (key: number): Spot => this.sheet.spots?.[key] ?? spotAt(this.atlas as Atlas, key);

  private nameOf(key: number): string {
    if (!this.names.has(key)) this.names.set(key, this.sheet.spots?.[key].label ?? nameAt(this.atlas as Atlas, key));
    return this.names.get(key) as string;
  }

  /** The search and the order stay while the tables are of the same kinds, on the same complex. */
  show(atlas: Atlas): void {
    const [before, kindsOf] = [
      this.atlas,
      (one?: Atlas): string => String(one?.sheets?.map(({ title, columns }) => title + columns.length)),
    ];
    this.atlas = atlas.sheets?.length ? atlas : undefined;
    this.root.hidden = !this.atlas;
    if (!this.atlas || before?.sheets === atlas.sheets) return;
    if (before?.positions !== atlas.positions || kindsOf(before) !== kindsOf(atlas)) this.open(0);
    else {
      if (this.sheet.spots) this.names.clear();
      this.render();
    }
  }

  private open(sheet: number): void {
    [this.current, this.order, this.shown, this.chosen] = [sheet, { by: OPENING, sign: 1 }, ROWS.page, -1];
    this.names.clear();
    for (const selector of ['input', 'select']) this.part<HTMLInputElement>(selector).value = '';
    const tabs = this.atlas?.sheets?.map(
      ({ title }, k) =>
        markup`<button type="button" data-number="${k}" aria-pressed="${String(k === sheet)}">${title}</button>`,
    );
    this.fill('.tabs', markup`${tabs}`);
    this.part('.save').setAttribute('aria-label', `Save the ${this.sheet.title.toLowerCase()} as CSV`);
    this.render();
  }

  /** Each word of the search must be in the name. */
  private matching(): Int32Array {
    const [{ keys, status }, wanted] = [this.sheet, this.part<HTMLSelectElement>('select').value];
    const words = folded(this.part<HTMLInputElement>('input').value)
      .split(/\s*(?:→|->)\s*|\s+/)
      .filter(Boolean);
    const own = status && wanted ? keys.filter((key) => status.names[status.codes[key]] === wanted) : keys;
    if (words.length === 0) return own;
    return own.filter((key) => {
      const name = folded(this.nameOf(key));
      return words.every((word) => name.includes(word));
    });
  }

  private comparer(): (a: number, b: number) => number {
    const [{ by, sign }, { opening, columns, status }] = [this.order, this.sheet];
    const usual = (a: number, b: number): number => opening[b] - opening[a] || a - b;
    if (by === OPENING) return usual;
    const { compare } = new Intl.Collator(undefined, { numeric: true });
    if (by === NAME) return (a, b) => sign * compare(this.nameOf(a), this.nameOf(b)) || a - b;
    const values = by === STATUS && status ? status.codes : columns[by].values;
    const isBlank = (key: number): number => Number(Number.isNaN(values[key]));
    return (a, b) => isBlank(a) - isBlank(b) || sign * (values[a] - values[b]) || usual(a, b);
  }

  private offerStatuses({ keys, status }: Sheet): void {
    const select = this.part<HTMLSelectElement>('select');
    const [before, counts] = [select.value, new Int32Array(status?.names.length ?? 0)];
    for (let at = 0; status && at < keys.length; at++) counts[status.codes[keys[at]]]++;
    const options = status?.names.map(
      (name, k) =>
        (counts[k] > 0 || name === before) && markup`<option value="${name}">${name} (${counts[k]})</option>`,
    );
    this.fill('select', markup`<option value="">any status</option>${options}`);
    [select.value, select.hidden] = [before, !status];
  }

  private render(most = this.shown): void {
    const { sheet, order } = this;
    const { columns, status, caption, keys } = sheet;
    this.offerStatuses(sheet);
    const matching = this.matching();
    const rows = firstOf(matching, most, this.comparer());
    const count = rows.length;
    // What was chosen on the map stays in sight, wherever it stands in the order.
    if (!rows.includes(this.chosen) && matching.includes(this.chosen)) rows.unshift(this.chosen);
    const rings = new Map(this.atlas?.outliers.map(({ simplex: index }, k) => [index, k + 1]));
    const head = (by: number, text: string): Markup =>
      markup`<th${order.by === by && markup` aria-sort="${order.sign > 0 ? 'ascending' : 'descending'}"`}><button type="button" data-number="${by}">${text}</button></th>`;
    const statusOf = (key: number): string => {
      const name = status?.names[status.codes[key]] ?? '';
      return name === 'outlier' ? `${name}\u00a0${rings.get(sheet.spots?.[key].simplex ?? key) ?? ''}` : name;
    };
    this.part('caption').textContent = order.by === OPENING ? caption : '';
    this.fill(
      'thead',
      markup`<tr>${head(NAME, 'Name')}${columns.map((one, k) => head(k, one.head))}${status && head(STATUS, 'Status')}</tr>`,
    );
    const lines = rows.map(
      (key) =>
        markup`<tr data-number="${key}"${key === this.chosen && markup` aria-current="true"`}><td><button type="button" dir="ltr">${this.nameOf(key)}</button></td>${columns.map((one) => markup`<td>${textOf(one, key)}</td>`)}${status && markup`<td>${statusOf(key)}</td>`}</tr>`,
    );
    this.fill('tbody', markup`${lines}`);
    const among = matching.length < keys.length ? ` that match, among ${keys.length}` : '';
    this.part('.count span').textContent =
      `${count < matching.length ? `${count} of ` : ''}${counted(matching.length, 'row')}${among}.`;
    this.part('.more').hidden = count === matching.length;
  }

  private mark(key: number): void {
    this.chosen = key;
    for (const row of this.root.querySelectorAll<HTMLElement>('tbody tr'))
      if (Number(row.dataset.number) === key) row.setAttribute('aria-current', 'true');
      else row.removeAttribute('aria-current');
  }

  /** Shows the row of a simplex that was chosen on the map, and returns its key, or −1. */
  reveal(simplex: number): number {
    if (!this.atlas) return -1;
    const { spots, keys } = this.sheet;
    this.chosen =
      simplex < 0
        ? -1
        : spots
          ? spots.findIndex((spot) => spot.simplex === simplex)
          : keys.includes(simplex)
            ? simplex
            : -1;
    this.render();
    const [box, row] = [this.part('.rows'), this.root.querySelector<HTMLElement>('tr[aria-current]')];
    if (row) box.scrollTop = row.offsetTop - box.clientHeight / 2;
    return this.chosen;
  }

  /** All rows that match, in their order and with all digits. */
  private save(): void {
    const [{ columns, status, title, spots }, atlas] = [this.sheet, this.atlas as Atlas];
    const keys = [...this.matching()].sort(this.comparer());
    const namesOf = (key: number): string[] =>
      spots ? [spots[key].label.replaceAll('\u200e', '')] : verticesAt(atlas, key).map((node) => atlas.labels[node]);
    const width = keys.reduce((most, key) => Math.max(most, namesOf(key).length), 1);
    const numbers = columns.flatMap(({ head, values, bars }) => [
      [head.toLowerCase(), values] as const,
      ...(bars ? [['error_bar', bars] as const] : []),
    ]);
    const vertices = spots
      ? ['name']
      : ([['node'], ['source', 'target']][width - 1] ?? Array.from({ length: width }, (_, k) => `v${k}`));
    const digitsOf = (values: Column['values'], key: number): string =>
      Number.isNaN(values[key]) ? '' : values instanceof Float32Array ? rounded(values[key], 7) : String(values[key]);
    const lines = keys.map((key) => [
      ...vertices.map((_, k) => csvCell(namesOf(key)[k] ?? '')),
      ...numbers.map(([, values]) => digitsOf(values, key)),
      ...(status ? [csvCell(status.names[status.codes[key]])] : []),
    ]);
    const header = [...vertices, ...numbers.map(([name]) => name), ...(status ? ['status'] : [])];
    save(`${title.toLowerCase()}.csv`, `${[header, ...lines].join('\n')}\n`);
  }
}
