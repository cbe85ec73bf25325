// Long work is written once, as a generator that pauses between short pieces. A driver runs it straight through, or
// lets the event loop turn at the pauses so that an abort or a repaint can get in.

/** Where a job stands. */
export interface Progress {
  /** What is being done. */
  stage: 'ordering' | 'projecting' | 'fitting' | 'learning' | 'filtering' | 'done';
  /** The share of the job that is finished, from 0 to 1. It is an estimate, and never falls. */
  fraction: number;
  /** The sector being worked on. Above dimension 2 it may be a later one. */
  sector?: 1 | 2;
  /** While learning: the steps taken. */
  iteration?: number;
  /** While learning: the newest mass. */
  mass?: number;
  /** In a batch: the signals finished. `fraction` stays 0 until the end if their number is not known. */
  signals?: number;
}

/** The same, as the work reports it. */
export type Report = Omit<Progress, 'sector'> & { sector?: number };

/** Work that pauses: with a report, without one, or until a promise is kept. Only `runPolitely` can wait for that. */
export type Steps<Result> = Generator<Report | Promise<void> | undefined, Result, void>;

/** How a caller follows and stops a job. */
export interface Watch {
  /** Called as the work advances. */
  onProgress?: (progress: Progress) => void;
  /** Stops the work at its next pause; the call then throws the signal's reason. */
  abortSignal?: AbortSignal;
}

const MILLISECONDS_BETWEEN_TURNS = 40;

const isReport = (value: Report | Promise<void> | undefined): value is Report =>
  value !== undefined && 'stage' in value;

/** Maps the fractions that `steps` reports onto [from, to], and marks the reports with a sector. */
export function* within<Result>(steps: Steps<Result>, from: number, to: number, sector?: number): Steps<Result> {
  try {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      const { value } = step;
      yield isReport(value)
        ? { ...value, ...(sector && { sector }), fraction: from + (to - from) * value.fraction }
        : value;
    }
  } finally {
    close(steps);
  }
}

/** Calls `check` at every pause. */
export function* checking<Result>(steps: Steps<Result>, check: () => void): Steps<Result> {
  try {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      check();
      yield step.value;
    }
  } finally {
    close(steps);
  }
}

/** A module that is loaded when work first asks for it. Whoever runs steps without waiting must `load` it first. */
export function onDemand<Module>(fetch: () => Promise<Module>): { load(): Promise<void>; get(): Steps<Module> } {
  let module: Module | undefined;
  const load = async (): Promise<void> => {
    module = await fetch();
  };
  return {
    load,
    *get() {
      if (!module) yield load();
      return module as Module;
    },
  };
}

/** Lets unfinished work release what it holds. */
function close(steps: Steps<unknown>): void {
  steps.return(undefined);
}

function advance<Result>(steps: Steps<Result>, watch: Watch): IteratorResult<unknown, Result> {
  watch.abortSignal?.throwIfAborted();
  const step = steps.next();
  if (!step.done && isReport(step.value)) watch.onProgress?.(step.value as Progress);
  return step;
}

export function runNow<Result>(steps: Steps<Result>, watch: Watch = {}): Result {
  try {
    for (;;) {
      const step = advance(steps, watch);
      if (step.done) return step.value;
    }
  } finally {
    close(steps);
  }
}

/** One turn of the event loop. A message is used because browsers slow timers down in hidden tabs. */
function turn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

let lastTurn = 0;

export async function runPolitely<Result>(
  steps: Steps<Result>,
  { onProgress, abortSignal }: Watch = {},
): Promise<Result> {
  // The caller's object may change while the work runs.
  const watch = { onProgress, abortSignal };
  try {
    for (;;) {
      const step = advance(steps, watch);
      if (step.done) return step.value;
      if (step.value instanceof Promise) await step.value;
      if (performance.now() - lastTurn > MILLISECONDS_BETWEEN_TURNS) {
        await turn();
        lastTurn = performance.now();
      }
    }
  } finally {
    close(steps);
  }
}
