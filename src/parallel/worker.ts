// The program that every worker runs. The build bundles it into one text.

import type * as Threads from 'node:worker_threads';
import { complexOf } from '../complex/complex.ts';
import { batchSteps, sideBySide } from '../filters/batch/batch.ts';
import { filterAlone } from '../filters/denoise.ts';
import { loadFitted } from '../filters/on-demand.ts';
import { Space } from '../solvers/sector/space.ts';
import { runNow, type Steps } from '../steps.ts';
import { type Address, past } from '../wasm/address.ts';
import { instantiateKernels, type Kernels } from '../wasm/loader.ts';
import { borrowing } from '../wasm/scope.ts';
import { callKernel } from '../wasm/team.ts';
import { buffersOf, CONTROL, type Entry, faultOf, nodeModule, type Reply, type Request } from './protocol.ts';

const port = nodeModule<typeof Threads>('node:worker_threads')?.parentPort;
let space: Space;
let leaderKernels: Kernels;
let control: Int32Array;

function reply(message: Reply, transfer: ArrayBuffer[] = []): void {
  if (port) port.postMessage(message, transfer);
  else postMessage(message, { transfer });
}

/** Filters one sector of the leader's job, and leaves its share where `job.output` points in the leader's memory. */
function* sectorSteps({ number, job, memory }: Request & { kind: 'sector' }): Steps<unknown> {
  const { arena, size } = space;
  const { offset, count } = space.span(number);
  const theirs = (address: Address): Float64Array => new Float64Array(memory.buffer, past(address, offset), count);
  return yield* borrowing(arena, function* (scope) {
    const fetch = (address: Address): Address => {
      const own = scope.reals(size);
      arena.reals(past(own, offset), count).set(theirs(address));
      return own;
    };
    const own = { ...job, input: fetch(job.input), truth: job.truth && fetch(job.truth), output: scope.reals(size) };
    arena.clear(past(own.output, offset), count);
    const outcome = yield* filterAlone(space, number, own);
    theirs(job.output).set(arena.reals(past(own.output, offset), count));
    return outcome;
  });
}

function filterSector(request: Request & { kind: 'sector' }): void {
  let answer: unknown;
  try {
    const throwIfAborted = (): void => {
      Atomics.add(control, CONTROL.pulse, 1);
      if (Atomics.load(control, CONTROL.cancel)) throw new Error('cancelled');
    };
    answer = runNow(sectorSteps(request), { abortSignal: { throwIfAborted } as AbortSignal });
  } catch (error) {
    answer = { fault: faultOf(error) };
  }
  let bytes = new TextEncoder().encode(JSON.stringify(answer));
  if (bytes.length > request.mailbox.length)
    bytes = new TextEncoder().encode(JSON.stringify({ fault: faultOf('its report is too long') }));
  request.mailbox.set(bytes);
  Atomics.store(control, CONTROL.length, bytes.length);
  Atomics.store(control, CONTROL.busy, 0);
  Atomics.notify(control, CONTROL.busy);
}

async function serve(request: Request): Promise<Entry[] | undefined> {
  switch (request.kind) {
    case 'open':
      space = Space.open(complexOf(request.parts));
      await Promise.all([loadFitted(), sideBySide.load()]);
      return [];
    case 'join':
      control = request.control;
      leaderKernels = instantiateKernels(request.memory, true);
      if (port) process.on('exit', () => Atomics.store(control, CONTROL.lost, 1));
      return [];
    case 'batch':
      return runNow(batchSteps(space, request.items, request.settings, request.signals)).map((result) =>
        result.error ? { index: result.index, fault: faultOf(result.error) } : result,
      );
    case 'kernel':
      callKernel(leaderKernels, request.name, request.block, request.rank, request.rest);
      return undefined;
    case 'sector':
      filterSector(request);
      return undefined;
  }
}

let queue = Promise.resolve();
function receive(request: Request): void {
  queue = queue
    .then(() => serve(request))
    .then(
      (entries) =>
        entries &&
        reply(
          { entries },
          entries.flatMap((entry) => ('signal' in entry ? buffersOf(entry.signal) : [])),
        ),
    )
    .catch((error: unknown) => reply({ fault: faultOf(error) }));
}

if (port) port.on('message', receive);
else addEventListener('message', (event) => receive(event.data));
