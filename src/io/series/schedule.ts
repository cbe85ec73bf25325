// Gives each row of a series' tables its step.
import { show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import { type Axis, findAxis, instantAt, mayRepeat, stepOf, stepText } from './axis.ts';
import type { SeriesTable } from './table.ts';
import { type DateOrder, HOUR, readTimes, textOf } from './times.ts';

export interface Schedule {
  axis: Axis;
  length: number;
  /** For each table and row: its step, and how many earlier rows of its sensor have that step. */
  steps: Int32Array[];
  repeats: Int32Array[];
  /** The text of each step's time: as a table has it, or else in ISO's form. */
  textAt(step: number): string;
  /** The last step's instant. */
  last: number;
  notices: string[];
}

/** The times between the readings of some sensors. */
function gapsOf({ time, key }: SeriesTable, instants: number[]): number[] {
  const runs = new Map<number, number[]>();
  for (let row = 0; row < time.length; row++) {
    const sensor = key[row] ?? 0;
    if (sensor < 20) (runs.get(sensor) ?? runs.set(sensor, []).get(sensor))?.push(instants[time[row]]);
  }
  return [...runs.values()].flatMap((run) =>
    run
      .sort((a, b) => a - b)
      .slice(1)
      .map((instant, at) => instant - run[at]),
  );
}

function countRepeats({ key, keys }: SeriesTable, steps: Int32Array, length: number): Int32Array {
  const counts = new Uint16Array((key.length > 0 ? keys.length : 1) * length);
  return steps.map((step, row) => counts[(key[row] ?? 0) * length + step]++);
}

/** The first and last step of each hour that came twice. None if any row repeats at another time, as that is no clock's doing. */
function repeatedHours(steps: Int32Array[], repeats: Int32Array[], axis: Axis): [number, number][] {
  const twice = new Set(steps.flatMap((own, k) => [...own.filter((_, row) => repeats[k][row] > 0)]));
  const hours: [number, number][] = [];
  for (const step of [...twice].sort((a, b) => a - b)) {
    const hour = hours.at(-1);
    if (!mayRepeat(instantAt(step, axis), axis)) return [];
    if (hour && (step - hour[0]) * axis.step < HOUR) hour[1] = step;
    else if (hour && (step - hour[0]) * axis.step < 24 * 200 * HOUR) return [];
    else hours.push([step, step]);
  }
  return repeats.some((own) => own.some((count) => count > 1)) ? [] : hours;
}

/** `checkLength` refuses a number of steps that is too large. */
export function scheduleOf(
  tables: SeriesTable[],
  order: DateOrder | undefined,
  checkLength: (length: number) => void,
): Schedule {
  const locations = tables.flatMap(({ layout, times, timeLines }) =>
    times.map((text, at) => ({ text, name: layout.name, line: timeLines[at] })),
  );
  const fault = (at: number, cause: string): Error => fileError(locations[at].name, locations[at].line, cause);
  const { spelling, instants } = readTimes(
    locations.map(({ text }) => text),
    order,
    fault,
  );
  const rest = instants.slice();
  const own = tables.map(({ times }) => rest.splice(0, times.length));
  const sorted = [...new Set(instants)].sort((a, b) => a - b);
  const gaps = tables.flatMap((table, k) => gapsOf(table, own[k]));
  const { axis, stray } = findAxis(
    sorted,
    gaps.some((gap) => gap > 0) ? gaps : sorted.slice(1).map((one, at) => one - sorted[at]),
    spelling,
  );
  if (stray !== undefined) {
    const at = instants.indexOf(stray);
    throw fault(
      at,
      `the times are unevenly spaced: most are ${stepText(axis)} apart, and ${show(locations[at].text)} lies between two steps; expected even steps, of which any may be missing. Give the times their zones if a clock change moved them, or number separate events`,
    );
  }
  const plainLength = stepOf(sorted[sorted.length - 1], axis) + 1;
  checkLength(plainLength);
  const steps = tables.map(({ time }, k) => {
    const ofText = own[k].map((instant) => stepOf(instant, axis));
    return time.map((text) => ofText[text]);
  });
  const repeats = tables.map((table, k) => countRepeats(table, steps[k], plainLength));
  const hours = repeatedHours(steps, repeats, axis);
  const texts = new Map(instants.map((instant, at) => [stepOf(instant, axis), locations[at].text]));
  const plain = Array.from({ length: plainLength }, (_, step) => step);
  for (const [begin, end] of hours.toReversed()) {
    plain.splice(end + 1, 0, ...plain.slice(begin, end + 1));
    for (const [k, list] of steps.entries())
      for (let row = 0; row < list.length; row++) {
        const isSecond = list[row] >= begin && list[row] <= end && repeats[k][row] > 0;
        if (list[row] > end || isSecond) list[row] += end - begin + 1;
        if (isSecond) repeats[k][row] = 0;
      }
  }
  const textOfPlain = (step: number): string => texts.get(step) ?? textOf(instantAt(step, axis), axis);
  const notices = hours.map(
    ([begin]) =>
      `The hour from ${textOfPlain(begin)} comes twice, and was read as a clock change, with the rows in their order.`,
  );
  const after = sorted.findIndex(
    (instant, at) => instant - sorted[at - 1] > (sorted[sorted.length - 1] - sorted[0]) / 2,
  );
  if (after > 0 && plainLength > 2 * sorted.length) {
    const [from, to] = [sorted[after - 1], sorted[after]].map((instant) => locations[instants.indexOf(instant)]);
    notices.push(
      `${to.name}: most of the series is one gap, from ${from.text} (line ${from.line}) to ${to.text} (line ${to.line}). Check both times.`,
    );
  }
  return {
    axis,
    length: plain.length,
    steps,
    repeats,
    textAt: (step) => textOfPlain(plain[step]),
    last: instantAt(plainLength - 1, axis),
    notices,
  };
}
