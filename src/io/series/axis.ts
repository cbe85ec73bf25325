// The evenly spaced steps on which a table's times lie.
import { DateTime } from 'luxon';
import { counted } from '../../errors.ts';
import { DAY, HOUR, type Spelling } from './times.ts';

export interface Axis extends Spelling {
  /** The first step's instant, and the time between two. */
  start: number;
  step: number;
  /** Whether `step` counts calendar months. */
  monthly?: boolean;
}

/** A time may lie this share of a step beside its position, as a logger's clock or a spreadsheet's rounding leaves it. */
const LEEWAY = 0.15;

const dateOf = (instant: number): DateTime => DateTime.fromMillis(instant, { zone: 'utc' });

/** The number of steps from the start, or NaN for a time between two. */
export function stepOf(instant: number, { start, step, monthly }: Axis): number {
  const exact = (instant - start) / (monthly ? (step * 365.25 * DAY) / 12 : step);
  return Math.abs(exact - Math.round(exact)) <= LEEWAY ? Math.round(exact) + 0 : Number.NaN;
}

export function instantAt(index: number, { start, step, monthly }: Axis): number {
  return monthly
    ? dateOf(start)
        .plus({ months: index * step })
        .toMillis()
    : start + index * step;
}

/** The steps in a day, a week or a year, whichever is the first to hold several. 0 for plain steps, and if it does not come round twice in so many `times`. */
export function periodOf({ kind, step, monthly }: Axis, times = Number.POSITIVE_INFINITY): number {
  const counts = monthly ? [12 / step] : kind === 'steps' ? [] : [DAY / step, (7 * DAY) / step];
  const period = counts.find((count) => count >= 2 && count <= 10_080 && Number.isInteger(count)) ?? 0;
  return times < 2 * period ? 0 : period;
}

/** Whether clocks may have been put back over this time, so that it came twice: a time with no zone in the small hours. */
export const mayRepeat = (instant: number, { kind, step, monthly }: Axis): boolean =>
  (kind === 'local' || kind === 'days') && !monthly && step <= HOUR && ((instant % DAY) + DAY + HOUR) % DAY < 5 * HOUR;

/**
 * `instants` are distinct and sorted, and `gaps` are times between one sensor's readings. The step is the commonest of those, or their
 * median in round units, or the least if that leaves most steps no emptier than nine in ten. Where none fits, `stray` is a time that
 * misses the commonest.
 */
export function findAxis(instants: number[], gaps: number[], spelling: Spelling): { axis: Axis; stray?: number } {
  const sorted = gaps.filter((gap) => gap > 0).sort((a, b) => a - b);
  const counts = new Map<number, number>();
  for (const gap of sorted) counts.set(gap, (counts.get(gap) ?? 0) + 1);
  const [commonest = 1] = [...counts].reduce((best, one) => (one[1] > best[1] ? one : best), [1, 0]);
  const [median = 1, least = 1] = [sorted[(sorted.length - 1) >> 1], sorted[0]];
  const [start, span] = [instants[0], instants[instants.length - 1] - instants[0]];
  const dated = spelling.kind !== 'steps';
  const units = dated ? [DAY, HOUR, 300_000, 60_000, 1000] : [];
  const round = units
    .map((unit) => unit * Math.round(median / unit))
    .filter((step) => Math.abs(step - median) < 0.02 * step);
  const months = Math.round((12 * least) / (365.25 * DAY));
  const axes: Axis[] = [
    ...(dated && months > 0 && commonest % (7 * DAY) > 0 ? [{ ...spelling, start, step: months, monthly: true }] : []),
    ...[
      ...round,
      commonest,
      span / Math.round(span / commonest),
      ...(span / least < 10 * instants.length ? [least] : []),
    ].map((step) => ({
      ...spelling,
      step,
      // A clock's jitter lies round the whole steps.
      start:
        dated && Math.abs(start - step * Math.round(start / step)) <= LEEWAY * step
          ? step * Math.round(start / step)
          : start,
    })),
  ];
  const axis = axes.find((one) => instants.every((instant) => !Number.isNaN(stepOf(instant, one))));
  if (axis) return { axis };
  const plain = { ...spelling, start, step: commonest };
  return { axis: plain, stray: instants.find((instant) => Number.isNaN(stepOf(instant, plain))) ?? start };
}

/** "1 h" */
export function stepText({ kind, step, monthly }: Axis): string {
  if (monthly || kind === 'steps') return monthly ? counted(step, 'month') : String(Number(step.toPrecision(6)));
  const [unit, name] = (
    [
      [DAY, 'd'],
      [HOUR, 'h'],
      [60_000, 'min'],
    ] as const
  ).find(([size]) => step % size === 0) ?? [1000, 's'];
  return `${Number((step / unit).toPrecision(6))} ${name}`;
}
