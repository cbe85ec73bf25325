// The report of a decomposition.
import { sizeOf } from '../../complex/complex.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { Decomposition } from '../../filters/result.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { partsAtlas } from '../maps/atlases.ts';
import { groundOf } from '../maps/ground.ts';
import { markup } from '../markup.ts';
import type { PartsAccount } from '../words/parts.ts';
import { MOST_DRAWN, mapOf, type Page, renderPage, tooLargeToDraw } from './page.ts';

export interface Decomposed {
  name: string;
  signal: Spinor;
  parts: Decomposition;
  account: PartsAccount;
}

export function renderParts(
  page: Pick<Page, 'files' | 'warnings'> & { dataset: ReadResult; signals: number },
  shown: Decomposed[],
): string {
  const { dataset, signals } = page;
  const size = sizeOf(dataset.complex);
  const ground = size <= MOST_DRAWN && groundOf(dataset);
  const sections = shown.map(
    ({ name, signal, parts, account }) => markup`<h2>${name}</h2><p class="lead">${account.sentences.join(' ')}</p>
${ground ? mapOf(dataset, partsAtlas(ground, signal, parts, account)) : tooLargeToDraw(size)}`,
  );
  const more =
    signals > shown.length && markup`<p class="quiet">Shown: the first ${counted(shown.length, 'signal')}.</p>`;
  return renderPage(
    { ...page, title: 'Decomposition', extent: counted(signals, 'signal') },
    markup`${more}${sections}`,
  );
}
