// What the command writes to a reader that is slower than it is.
import { expect, test } from 'vitest';
import { COMMAND, scratch } from '../support/command.ts';

/** Takes a few hundred bytes at a time and rests often, so that the pipe is nearly always full. */
const SLOW_READER = `const { readSync, writeSync } = require('node:fs');
const [piece, gate] = [Buffer.alloc(512), new Int32Array(new SharedArrayBuffer(4))];
for (let size, count = 0; (size = readSync(0, piece)) > 0; count++) {
  writeSync(1, piece, 0, size);
  if (count % 4 === 0) Atomics.wait(gate, 0, 0, 1);
}`;

const JOB = 'denoise ngf.csv --signals in.npy --tau 10 --mass 1 --format npy';

test.each([
  ['standard output', `dsp ${JOB} | slow > found`],
  ['standard output, with workers', `dsp ${JOB} --threads 2 | slow > found`],
  ['/dev/stdout', `dsp ${JOB} -o /dev/stdout | slow > found`],
  ['a named pipe', `mkfifo pipe; slow < pipe > found & dsp ${JOB} -o pipe; wait`],
  ['a named pipe, zipped', `mkfifo pipe.gz; slow < pipe.gz | gunzip > found & dsp ${JOB} -o pipe.gz; wait`],
])('a matrix arrives whole through %s', (_, line) => {
  const { exec, bytes } = scratch({ 'slow.cjs': SLOW_READER });
  const script = `dsp() { node "${COMMAND}" "$@"; }; slow() { node slow.cjs; }
    dsp generate ngf --node-count 60 -o ngf.csv
    dsp generate noise ngf.csv --alpha 1 --count 300 -o in.npy
    dsp ${JOB} -o expected
    ${line}`;
  exec('bash', '-eo', 'pipefail', '-c', script);
  expect(bytes('expected').length).toBe(128 + 8 * 300 * (60 + 117 + 58));
  expect(bytes('found').equals(bytes('expected'))).toBe(true);
});
