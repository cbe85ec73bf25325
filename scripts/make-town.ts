// Writes the made-up town of the examples: its junctions, its true flows, and counts with noise, gaps and bad sensors, for one hour and for a week.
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

const roads: { from: string; to: string; time: number; flow: number; trips: number[] }[] = [];
for (let column = 0; column < COLUMNS; column++)
  for (let row = 0; row < ROWS; row++)
    for (const across of [true, false]) {
      const [from, to] = [codeOf(column, row), across ? codeOf(column + 1, row) : codeOf(column, row + 1)];
      const main = isMain(column, row, across);
      // A river runs east of column I, and only main roads cross it.
      const missing = !main && !PLACES[from] && !PLACES[to] && (random() < 0.12 || (across && column === 8));
      if (places.has(from) && places.has(to) && !missing)
        roads.push({ from, to, time: main ? 0.62 : 1, flow: 0, trips: TRIPS.map(() => 0) });
    }

/** Sends cars along the quickest way, as one driver judges the times. */
function drive(trip: number, start: string, end: string, cars: number): void {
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
    road.trips[trip] += road.to === at ? cars : -cars;
    at = road.to === at ? road.from : road.to;
  }
}
for (const [trip, [start, end, cars]] of TRIPS.entries())
  for (let group = 0; group < 50; group++) drive(trip, start, end, cars / 50);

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

// A week and one more day of the main roads' counters, hour by hour. Each trip has a morning rush, and one back in the evening.
const counted = roads.filter(({ time, flow }) => time < 1 && Math.abs(flow) >= 50);
const idOf = (counter: number): string => `c${counter + 1}`;
const rush = (hour: number, peak: number): number => Math.exp(-(((hour - peak) / 2.2) ** 2));
const moods = TRIPS.map(() => 0);
const hours = Array.from({ length: 8 * 24 }, (_, t) => {
  const [day, hour] = [Math.floor(t / 24), t % 24];
  const volumes = moods.map((mood, trip) => {
    moods[trip] = 0.8 * mood + 0.12 * normal();
    const peaks =
      day === 5 || day === 6 ? 0.4 * rush(hour, 12) : rush(hour, 7 + (trip % 3)) - 0.6 * rush(hour, 17 + (trip % 2));
    return (0.25 + peaks) * Math.exp(moods[trip]);
  });
  const counts = counted.map(({ trips }) =>
    Math.round(trips.reduce((sum, cars, trip) => sum + cars * volumes[trip], 0) + 10 * normal()),
  );
  return [`2024-05-${String(6 + day).padStart(2, '0')} ${String(hour).padStart(2, '0')}:00`, ...counts];
});
/** A counter, the hours from and to, and what it then reads. */
const SPELLS: [number, number, number, (count: number, first: number) => number | string][] = [
  [4, 30, 54, () => 0],
  [17, 80, 100, (_, first) => first],
  [30, 103, 127, (count) => -count],
  [41, 48, 96, () => ''],
  [9, 175, 182, () => 0],
];
for (const [counter, from, to, read] of SPELLS) {
  const first = Number(hours[from][counter + 1]);
  for (const row of hours.slice(from, to)) row[counter + 1] = read(Number(row[counter + 1]), first);
}
const table = hours.map((row) => row.map((cell, column) => (column > 0 && random() < 0.03 ? '' : cell)));
const header = ['time', ...counted.map((_, counter) => idOf(counter))].join();
write(
  'counters',
  'id,from,to',
  counted.map(({ from, to }, counter) => [idOf(counter), nameOf(from), nameOf(to)]),
);
write('week', header, table.slice(0, 7 * 24));
write('monday', header, table.slice(7 * 24));
