// The page's end of the worker. It runs one task at a time.
import type { Progress } from '../steps.ts';
import type { Reply, Tasks } from './messages.ts';

export class Cancelled extends Error {}

/** Why there is no result. With `waiting`, nothing is wrong. */
export class Fault extends Error {
  readonly state: 'failed' | 'waiting';
  /** The options under which the files were found to read. */
  readonly remedy?: object;

  constructor(message: string, state: Fault['state'], remedy?: object) {
    super(message);
    [this.state, this.remedy] = [state, remedy];
  }
}

export class Backend {
  private worker?: Worker;
  private reject?: (error: Error) => void;
  private readonly onProgress: (progress: Progress) => void;

  constructor(onProgress: (progress: Progress) => void) {
    this.onProgress = onProgress;
  }

  /** Whether the next task gets a worker that has loaded nothing. */
  get isFresh(): boolean {
    return this.worker === undefined;
  }

  ask<Name extends keyof Tasks>(
    name: Name,
    ...[argument]: Parameters<Tasks[Name]>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    this.worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const { worker } = this;
    return new Promise((resolve, reject) => {
      this.reject = reject;
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('progress' in data) this.onProgress(data.progress);
        else if ('fault' in data) reject(new Fault(data.fault, 'failed', data.remedy));
        else resolve(data.result as Awaited<ReturnType<Tasks[Name]>>);
      };
      worker.onerror = (event) =>
        this.stop(new Error(`the worker stopped: ${event.message ?? 'it could not be loaded'}`));
      worker.postMessage([name, argument]);
    });
  }

  /** Stops the work at once. The next task gets a new worker, which knows nothing. */
  stop(reason: Error = new Cancelled()): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.reject?.(reason);
  }
}
