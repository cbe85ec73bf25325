// Times at which next to nothing was read. The rows' tight relations among sensors then say nothing, and draws explore what is left too
// slowly. So a value's variance there is at least that of its sensor's departure from its cycle, less what the nearest reading tells.
import { SERIES } from '../priors.ts';
import type { Stretch } from './history.ts';

/** For each time, its distance from one that was read. */
function depthsOf({ readings, length }: Stretch): Float64Array {
  const counts = new Float64Array(length);
  for (let first = 0; first < readings.length; first += length)
    for (let t = 0; t < length; t++) counts[t] += Number(!Number.isNaN(readings[first + t]));
  const most = counts.reduce((largest, count) => Math.max(largest, count), 0);
  const depths = counts.map((count) => (count > SERIES.outage * most ? 0 : length));
  for (let t = 1; t < length; t++) depths[t] = Math.min(depths[t], depths[t - 1] + 1);
  for (let t = length - 2; t >= 0; t--) depths[t] = Math.min(depths[t], depths[t + 1] + 1);
  return depths;
}

/** One sensor's variance about its cycle and about its mean, its readings at each phase, and the correlation of neighbouring departures. */
function departuresOf(
  run: Float64Array,
  period: number,
): { own: number; whole: number; counts: Float64Array; correlation: number } {
  const [sums, counts] = [new Float64Array(period), new Float64Array(period)];
  for (const [t, value] of run.entries()) {
    sums[t % period] += value || 0;
    counts[t % period] += Number(!Number.isNaN(value));
  }
  const meanOf = (values: Float64Array): number => {
    const seen = values.filter(Number.isFinite);
    return seen.reduce((sum, value) => sum + value, 0) / seen.length || 0;
  };
  const mean = meanOf(run);
  // Each from the mean of the other cycles.
  const departures = run.map((value, t) => value - (sums[t % period] - value) / (counts[t % period] - 1));
  const [own, whole] = [meanOf(departures.map((one) => one ** 2)), meanOf(run.map((value) => (value - mean) ** 2))];
  const changes = meanOf(departures.map((one, t) => (one - departures[t - 1]) ** 2));
  return { own, whole, counts, correlation: Math.max(0, 1 - changes / (2 * own) || 0) };
}

/** The number of the cycle's steps that were an outage every time. */
export function unreadPhases(stretch: Stretch): number {
  const read = new Set(Array.from(depthsOf(stretch), (depth, t) => (depth === 0 ? t % stretch.period : -1)));
  read.delete(-1);
  return stretch.period && stretch.period - read.size;
}

/** The least variance of a sensor at a time. */
export function outageFloor(stretch: Stretch): (sensor: number, t: number) => number {
  const { readings, length, noise } = stretch;
  const [depths, period] = [depthsOf(stretch), stretch.period || 1];
  const sensors = depths.some(Boolean)
    ? Array.from(noise, (_, sensor) => departuresOf(readings.subarray(sensor * length, (sensor + 1) * length), period))
    : [];
  return (sensor, t) => {
    if (depths[t] === 0 || !Number.isNaN(readings[sensor * length + t])) return 0;
    const { own, whole, counts, correlation } = sensors[sensor];
    const left = correlation ** (2 * depths[t]);
    // As between two readings of a first-order autoregression. Of a phase that was never read, only the nearest readings tell.
    return counts[t % period] > 1 ? (own * (1 - left)) / (1 + left) : whole * Math.min(1, depths[t] / SERIES.lags) ** 2;
  };
}
