// The command on small inputs, with its tables parsed.
import { cpSync } from 'node:fs';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { scratch } from './command.ts';
import { fixture } from './data.ts';

export const recordsOf = (text) => Papa.parse(text, { header: true, skipEmptyLines: true, dynamicTyping: true }).data;

/** A scratch folder with the files of test/fixtures/faults, and these. */
export function faultsWorkspace(files) {
  const workspace = scratch(files);
  cpSync(fixture('faults'), workspace.folder, { recursive: true });
  /** Runs denoise, which must succeed. `at` finds a row of the details by its labels. */
  const filter = (flags) => {
    const { status, stderr } = workspace.run(
      `denoise ${flags} -o out.csv --details details.csv --summary summary.json`,
    );
    expect(status, stderr).toBe(0);
    const [rows, summary] = [recordsOf(workspace.text('details.csv')), JSON.parse(workspace.text('summary.json'))];
    const at = (v0, v1 = null) => rows.find((row) => row.v0 === v0 && row.v1 === v1);
    return { stderr, rows, at, summary, entry: summary.signals[0] };
  };
  return { ...workspace, filter };
}

export const expectNear = (value, expected, margin) =>
  expect(Math.abs(value - expected), `${value} for ${expected}`).toBeLessThanOrEqual(margin);
