// The report of a series.

import { counted } from '../../errors.ts';
import type { SeriesResult } from '../../filters/series-options.ts';
import { SERIES_SCRIPT } from '../generated/series-script.ts';
import { pack } from '../maps/atlas.ts';
import { bookOf, type ShownSeries } from '../maps/series-book.ts';
import { Markup, markup } from '../markup.ts';
import { renderPage } from './page.ts';

/** It keeps the page under 10 MB. */
const MOST_VALUES = 1.4e6;

/** `lines` are those that the command prints. */
export function renderSeries(
  series: ShownSeries & { notices: string[] },
  result: SeriesResult,
  files: string[],
  lines: string[],
): string {
  const { book, notes } = bookOf(series, result, MOST_VALUES);
  const dataset = { complex: series.complex, notices: [...series.notices, ...notes] };
  const page = {
    title: 'Series report',
    dataset,
    files,
    extent: counted(series.signals.length, 'time'),
    warnings: result.warnings,
  };
  const viewer = book && markup`<div></div><script type="application/json">${new Markup(pack(book, true))}</script>`;
  const body = markup`${lines.map((line) => markup`<p class="lead${line.startsWith(' ') && ' item'}">${line}</p>`)}${viewer}`;
  return renderPage(page, body, SERIES_SCRIPT);
}
