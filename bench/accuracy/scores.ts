// What the accuracy benchmarks share: the number of draws, and a list of limits with what was measured beside each.
import { printHeader, printRow, verdict } from '../measure.ts';

export const DRAWS = Number(process.env.DRAWS ?? 10);
export const draws = Array.from({ length: DRAWS }, (_, draw) => draw);
export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
export const brief = (value: number): string => (value < 0.01 && value > 0 ? value.toExponential(1) : value.toFixed(3));

const lines: string[][] = [];

export function note(measure: string, result: string): void {
  lines.push([measure, result]);
}

export function atMost(measure: string, value: number, limit: number): void {
  note(measure, `${brief(value)} (${verdict(value <= limit, `≤ ${limit}`)})`);
}

export function between(measure: string, values: number[], least: number, most: number): void {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  note(measure, `${brief(low)} to ${brief(high)} (${verdict(low >= least && high <= most, `${least} to ${most}`)})`);
}

export function printScores(): void {
  printHeader('Limits', 'Measure', 'Result');
  for (const line of lines) printRow(...line);
}
