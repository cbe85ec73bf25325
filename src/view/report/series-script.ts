// The program in the report of a series. The build bundles it into one text.
import { unpack } from '../maps/atlas.ts';
import type { SeriesBook } from '../maps/series-atlas.ts';
import { SeriesViewer } from '../viewer/series-viewer.ts';

for (const data of document.querySelectorAll('script[type="application/json"]'))
  new SeriesViewer(data.previousElementSibling as HTMLElement).show(unpack<SeriesBook>(data.textContent));
