// Results as the properties of GeoJSON features: the user's own if they gave any, and otherwise shapes from the positions.
import { offsetsOf } from '../../complex/spinor.ts';
import { DiracError } from '../../errors.ts';
import { type Dataset, type Feature, locator } from '../dataset/dataset.ts';
import { VERTEX_HEADERS } from '../table/grid.ts';

const FEATURES_A_PIECE = 1024;

/** A cell's properties. `sign` is −1 for a feature that runs against it. */
export type Properties = (k: number, index: number, sign: number) => Record<string, unknown>;

/** Refuses a dataset that has no shapes. */
export function checkDrawable({ positions }: Pick<Dataset, 'positions'>): void {
  if (!positions)
    throw new DiracError(
      'invalid-option',
      "GeoJSON needs the nodes' positions; expected --positions, or GeoJSON as input",
    );
}

/** Gives a cell's feature. It has no geometry if one of its nodes was only placed for a picture. */
function featureMaker({
  complex,
  labels,
  positions = new Float64Array(),
  unplaced,
}: Dataset): (k: number, index: number) => Feature {
  const lacking = new Set(unplaced);
  return (k, index) => {
    const nodes = complex.verticesOf(k, index);
    const points = nodes.map((node) => [positions[2 * node], positions[2 * node + 1]]);
    const geometry = {
      type: ['Point', 'LineString', 'Polygon'][k],
      coordinates: [points[0], points, [[...points, points[0]]]][k],
    };
    const ends = nodes.map((node, at) => [VERTEX_HEADERS[k][at] ?? `v${at}`, labels?.[node] ?? String(node)]);
    return {
      type: 'Feature',
      properties: Object.fromEntries(ends),
      geometry: k > 2 || nodes.some((node) => lacking.has(node)) ? null : geometry,
    };
  };
}

/**
 * With `only`, the cells of that dimension. Otherwise the given features, then the links and the cells with a row that have none.
 * The given features keep their other properties.
 */
export function* geojsonPieces(dataset: Dataset, propertiesOf: Properties, only = -1): Generator<string> {
  checkDrawable(dataset);
  const { complex, layer, order, listed = Number.POSITIVE_INFINITY } = dataset;
  const [locate, make, offsets] = [locator(complex), featureMaker(dataset), offsetsOf(complex)];
  const covered = new Uint8Array(offsets[offsets.length - 1]);
  function* features(): Generator<Feature> {
    const withResult = (feature: Feature, k: number, index: number, sign: number): Feature => ({
      ...feature,
      properties: { ...(feature.properties as object), ...propertiesOf(k, index, sign) },
    });
    for (const { feature, code } of layer?.features ?? []) {
      const [k, index] = code < 0 ? [1, -1] : locate(code >> 1);
      if (code >= 0) covered[code >> 1] = 1;
      if (only < 0 || k === only) yield code < 0 ? feature : withResult(feature, k, index, code & 1 ? -1 : 1);
    }
    for (let row = 0; row < covered.length; row++) {
      const [k, index] = locate(order?.[row] ?? row);
      const wanted = only < 0 ? k === 1 || row < listed : k === only;
      if (wanted && k <= 2 && !covered[offsets[k] + index]) yield withResult(make(k, index), k, index, 1);
    }
  }
  let [text, count] = [
    `${JSON.stringify({ type: 'FeatureCollection', ...layer?.members }).slice(0, -1)},"features":[`,
    0,
  ];
  for (const feature of features()) {
    text += `${count > 0 ? ',' : ''}\n${JSON.stringify(feature)}`;
    if (++count % FEATURES_A_PIECE > 0) continue;
    yield text;
    text = '';
  }
  yield `${text}\n]}\n`;
}
