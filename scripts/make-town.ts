// Writes the made-up town of the examples: its junctions, its true flows, and counts with noise, gaps and bad sensors.
import { writeFileSync } from 'node:fs';
import { randomNormal } from 'd3-random';
import { seededRandom } from '../src/random.ts';

const [COLUMNS, ROWS] = [19, 13];
const PLACES: Record<string, string> = {
  A4: 'Westgate',
  A10: 'Hillside',
  G13: 'Northfield',
  E2: 'Old Mill',
  S10: 'Airport',
  M7: 'Centre',
  P2: 'Harbour',
};
/** From, to, and cars an hour. */
const TRIPS = [
  ['A4', 'M7', 1100],
  ['A10', 'M7', 600],
  ['A10', 'S10', 500],
  ['G13', 'M7', 700],
  ['G13', 'P2', 500],
  ['E2', 'P2', 400],
  ['E2', 'S10', 300],
] as const;

const random = seededRandom(11);
const normal = randomNormal.source(random)();
const codeOf = (column: number, row: number): string => `${String.fromCharCode(65 + column)}${row + 1}`;
const isMain = (column: number, row: number, across: boolean): boolean => (across ? row % 3 === 0 : column % 6 === 0);

const places = new Map<string, number[]>();
for (let column = 0; column < COLUMNS; column++)
  for (let row = 0; row < ROWS; row++) {
    const bend = [0.55 * Math.sin(row / 2.6), 0.6 * Math.sin(column / 3.1)];
    const outside = Math.hypot((column - 9) / 11, (row - 6) / 7.6) > 1.02;
    if (!outside || PLACES[codeOf(column, row)])
      places.set(
        codeOf(column, row),
        [column, row].map((value, k) => Math.round(400 * (value + bend[k] + 0.3 * (random() - 0.5)))),
      );
  }

const roads: { from: string; to: string; time: number; flow: number }[] = [];
for (let column = 0; column < COLUMNS; column++)
  for (let row = 0; row < ROWS; row++)
    for (const across of [true, false]) {
      const [from, to] = [codeOf(column, row), across ? codeOf(column + 1, row) : codeOf(column, row + 1)];
      const main = isMain(column, row, across);
      // A river runs east of column I, and only main roads cross it.
      const missing = !main && !PLACES[from] && !PLACES[to] && (random() < 0.12 || (across && column === 8));
      if (places.has(from) && places.has(to) && !missing) roads.push({ from, to, time: main ? 0.62 : 1, flow: 0 });
    }

/** Sends cars along the quickest way, as one driver judges the times. */
function drive(start: string, end: string, cars: number): void {
  const times = roads.map(({ time }) => time * Math.exp(0.55 * normal()));
  const best = new Map<string, { time: number; road: number }>([[start, { time: 0, road: -1 }]]);
  for (let changed = true; changed; ) {
    changed = false;
    for (const [road, { from, to }] of roads.entries())
      for (const [a, b] of [
        [from, to],
        [to, from],
      ]) {
        const time = (best.get(a)?.time ?? Number.POSITIVE_INFINITY) + times[road];
        if (!(time < (best.get(b)?.time ?? Number.POSITIVE_INFINITY))) continue;
        best.set(b, { time, road });
        changed = true;
      }
  }
  for (let at = end; at !== start; ) {
    const road = roads[best.get(at)?.road ?? -1];
    road.flow += road.to === at ? cars : -cars;
    at = road.to === at ? road.from : road.to;
  }
}
for (const [start, end, cars] of TRIPS) for (let group = 0; group < 50; group++) drive(start, end, cars / 50);

const nameOf = (code: string): string => PLACES[code] ?? code;
const write = (name: string, header: string, rows: (string | number)[][]): void =>
  writeFileSync(`examples/data/town-${name}.csv`, `${[header, ...rows].join('\n')}\n`);
const used = new Set(roads.flatMap(({ from, to }) => [from, to]));
write(
  'nodes',
  'node,x,y',
  [...places].filter(([code]) => used.has(code)).map(([code, place]) => [nameOf(code), ...place]),
);
write(
  'truth',
  'from,to,cars',
  roads.map(({ from, to, flow }) => [nameOf(from), nameOf(to), flow]),
);
write(
  'roads',
  'from,to,cars',
  roads.map(({ from, to, flow }, road) => {
    const fault = road % 67 === 40 ? (road % 2 ? 1500 : -1500) : 0;
    return [
      nameOf(from),
      nameOf(to),
      !fault && !PLACES[from] && !PLACES[to] && random() < 0.12 ? '' : Math.round(flow + 40 * normal() + fault),
    ];
  }),
);
