// A layer as a PNG with the palette's colours, for a complex with too many simplices to draw one by one.
import crc from 'crc-32';
import { zlibSync } from 'fflate';
import { joinBytes } from '../../io/text/source.ts';
import { type Atlas, type Layer, toBase64 } from './atlas.ts';
import { channelsOf, PALETTE } from './colours.ts';
import { drawLayer, type View } from './flow-map.ts';
import { Raster } from './raster.ts';

const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: Uint8Array): Uint8Array {
  const body = joinBytes([new TextEncoder().encode(type), data]);
  return joinBytes([Uint8Array.from(word(data.length)), body, Uint8Array.from(word(crc.buf(body)))]);
}

/** As a data URL, with `density` pixels to each of the view's. */
export function layerImage(atlas: Atlas, layer: Layer, view: View, density: number): string {
  const raster = new Raster(view.width, view.height, density);
  drawLayer(atlas, layer, view, raster);
  const { width, height, colours } = raster;
  const rows = new Uint8Array((width + 1) * height);
  for (let row = 0; row < height; row++)
    rows.set(colours.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  const bytes = joinBytes([
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10),
    chunk('IHDR', Uint8Array.from([...word(width), ...word(height), 8, 3, 0, 0, 0])),
    chunk('PLTE', Uint8Array.from(PALETTE.flatMap(channelsOf))),
    chunk('IDAT', zlibSync(rows)),
    chunk('IEND', new Uint8Array()),
  ]);
  return `data:image/png;base64,${toBase64(bytes)}`;
}
