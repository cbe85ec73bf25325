// The workers that share one large job through the leader's memory: one takes a sector of its own
// and the rest are the team that splits the CG and Chebyshev passes.

import { type CellComplex, structureOf } from '../complex/complex.ts';
import { LocalEngine, type Workers } from '../engine.ts';
import { DiracError } from '../errors.ts';
import type { Job, SectorOutcome, SectorWorker } from '../filters/job.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import { Space } from '../solvers/sector/space.ts';
import type { Steps } from '../steps.ts';
import { type Address, past } from '../wasm/address.ts';
import { SHARE_BYTES, TEAM_FAILED, TEAM_SHARES } from '../wasm/generated/constants.ts';
import { Scope } from '../wasm/scope.ts';
import { callKernel, soloTeam, type Team } from '../wasm/team.ts';
import { CONTROL, errorOf, type Fault, type Request } from './protocol.ts';
import { Thread } from './thread.ts';

/** Where the host cannot tell that a worker has ended, how long it may show no sign of life, in milliseconds: inside one pass, and inside one ordering. */
const PATIENCE = { pass: 20_000, sector: 120_000 };

/** A browser's main thread may not sleep. */
const maySleep = (): boolean => typeof document === 'undefined';

class SharedWorkers implements Workers {
  readonly size: number;
  private readonly space: Space;
  private readonly threads: Thread[];
  private readonly control: Int32Array;
  private readonly block: Address;

  constructor(space: Space, threads: Thread[], control: Int32Array) {
    this.size = threads.length + 1;
    this.space = space;
    this.threads = threads;
    this.control = control;
    space.arena.isMemberLost = () => threads.some((thread) => thread.isLost);
    this.block = new Scope(space.arena).zeros((TEAM_SHARES + SHARE_BYTES * this.size) / 8);
  }

  private lost(): DiracError {
    const loss = this.threads.find((thread) => thread.loss)?.loss;
    this.dismiss();
    return loss ?? new DiracError('worker', 'a worker stopped answering before its work was done');
  }

  private team(members: Thread[]): Team {
    const { arena } = this.space;
    const { block } = this;
    if (members.length === 0) return soloTeam(arena.kernels);
    arena.ints(block, 3).set([members.length + 1, PATIENCE.pass / 100, Number(maySleep())]);
    const run = (name: Parameters<Team['run']>[0], ...rest: unknown[]): unknown => {
      for (const [k, member] of members.entries()) member.tell({ kind: 'kernel', name, block, rank: k + 1, rest });
      const result = callKernel(arena.kernels, name, block, 0, rest);
      if (arena.ints(past(block, TEAM_FAILED), 1)[0]) throw this.lost();
      return result;
    };
    return { size: members.length + 1, run: run as Team['run'] };
  }

  /** Waits for the sector worker, pausing often. */
  private *awaitSector(): Steps<void> {
    const { control } = this;
    for (let pulse = -1, lastPulse = 0; Atomics.load(control, CONTROL.busy); yield) {
      if (pulse !== Atomics.load(control, CONTROL.pulse))
        [pulse, lastPulse] = [Atomics.load(control, CONTROL.pulse), performance.now()];
      if (this.threads[0].isLost || control[CONTROL.lost] || performance.now() - lastPulse > PATIENCE.sector)
        throw this.lost();
      if (maySleep()) Atomics.wait(control, CONTROL.busy, 1, 20);
    }
  }

  private sectorWorker(helpers: Thread[]): SectorWorker {
    const { space, control } = this;
    const { arena } = space;
    const scope = new Scope(arena);
    const finish = function* (
      this: SharedWorkers,
      number: SectorNumber,
      job: Job,
      share: Address,
      mailbox: Uint8Array,
    ): Steps<SectorOutcome> {
      yield* this.awaitSector();
      const answer: SectorOutcome | { fault: Fault } = JSON.parse(
        new TextDecoder().decode(mailbox.slice(0, control[CONTROL.length])),
      );
      if ('fault' in answer) throw errorOf(answer.fault);
      const { offset, count } = space.span(number);
      arena.kernels.combine(past(job.output, offset), 1, past(job.output, offset), 1, past(share, offset), 0, count);
      // JSON has no NaN, which is the residual of a solve that broke down.
      answer.result.residual ??= Number.NaN;
      return answer;
    };
    return {
      start: (number, job) => {
        const { offset, count } = space.span(number);
        const share = past(scope.reals(count), -offset);
        const mailbox = new Uint8Array(new SharedArrayBuffer(2 ** 16 + 52 * Math.min(job.settings.maxIterations, 1e7)));
        control[CONTROL.cancel] = 0;
        Atomics.store(control, CONTROL.busy, 1);
        helpers[0].tell({ kind: 'sector', number, job: { ...job, output: share }, memory: arena.memory, mailbox });
        arena.team = this.team(helpers.slice(1));
        return finish.call(this, number, job, share, mailbox);
      },
      cancel: () => {
        Atomics.store(control, CONTROL.cancel, 1);
        try {
          // The sector worker may still write to the leader's memory until its next pause.
          if (!helpers[0].loss) for (const _ of this.awaitSector());
        } finally {
          scope.release();
        }
      },
    };
  }

  enlist(threads: number): SectorWorker | undefined {
    const helpers = this.threads.slice(0, threads - 1);
    const loss = helpers.find((helper) => helper.isLost)?.loss;
    if (loss) throw loss;
    this.space.arena.team = this.team(helpers);
    return helpers.length > 0 ? this.sectorWorker(helpers) : undefined;
  }

  check(): void {
    if (this.space.arena.isMemberLost()) throw this.lost();
  }

  dismiss(): void {
    for (const thread of this.threads) thread.stop();
  }
}

export async function openWithWorkers(complex: CellComplex, count: number): Promise<LocalEngine> {
  const [space, parts] = [Space.open(complex, true), structureOf(complex)];
  const control = new Int32Array(new SharedArrayBuffer(32));
  const requests = (rank: number): Request[] => [
    { kind: 'join', memory: space.arena.memory, control },
    ...(rank === 0 && complex.triangleCount > 0 ? [{ kind: 'open', parts } as const] : []),
  ];
  return new LocalEngine(space, new SharedWorkers(space, await Thread.start(count - 1, requests), control));
}
