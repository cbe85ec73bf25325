// The program in every report. The build bundles it into one text.
import { type Atlas, unpack } from '../maps/atlas.ts';
import { MapViewer } from '../viewer/viewer.ts';

for (const data of document.querySelectorAll('script[type="application/json"]'))
  new MapViewer(data.previousElementSibling as HTMLElement).show(unpack<Atlas>(data.textContent));
