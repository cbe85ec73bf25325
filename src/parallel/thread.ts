// One worker, in Node or in a browser. `workerpool` is not used because a team needs the same threads in lockstep,
// and answers that arrive while the caller's thread is blocked.
import type * as Threads from 'node:worker_threads';
import { DiracError } from '../errors.ts';
import { type Entry, errorOf, nodeModule, type Reply, type Request } from './protocol.ts';

interface Handle {
  post(request: Request, transfer: ArrayBuffer[]): void;
  /** Whether the worker keeps a Node process alive. */
  hold(held: boolean): void;
  /** Whether it is known to have ended. This needs no turn of the event loop. */
  hasEnded(): boolean;
  stop(): void;
}

function startInNode(
  threads: typeof Threads,
  text: string,
  onReply: (reply: Reply) => void,
  onLoss: (why: string) => void,
): Handle {
  // Left alone, V8 enlarges each worker's young heap through the first ten thousand signals of a stream.
  const resourceLimits = { maxYoungGenerationSizeMb: 3 };
  const worker = new threads.Worker(text, { eval: true, execArgv: [], resourceLimits });
  worker
    .on('message', onReply)
    .on('error', (error) => onLoss(String(error)))
    .on('exit', (code) => onLoss(`it exited with code ${code}`));
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    // Node gives a stopped worker a negative idle time at once, and its exit event only when this thread is free.
    hasEnded: () => worker.performance?.eventLoopUtilization?.().idle < 0,
    stop: () => void worker.terminate(),
  };
}

/** Served as built, the worker is a file of its own, which a strict content security policy allows. Bundled, it is a blob. */
function startInBrowser(
  text: string,
  from: string | undefined,
  onReply: (reply: Reply) => void,
  onLoss: (why: string) => void,
): Handle {
  const asBuilt = from?.startsWith(`${location.origin}/`) && from.endsWith('/worker-text.js');
  const url =
    from && asBuilt
      ? from.replace(/-text\.js$/, '.js')
      : URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));
  const worker = new Worker(url);
  worker.onmessage = (event) => onReply(event.data);
  worker.onerror = (event) => {
    event.preventDefault();
    onLoss(event.message ?? 'it could not be loaded; a content security policy must allow worker-src blob:');
  };
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    hold: () => undefined,
    hasEnded: () => false,
    stop: () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

export class Thread {
  /** Why the worker is gone, if it is. */
  loss?: DiracError;
  private readonly handle: Handle;
  private readonly waiting: { resolve(entries: Entry[]): void; reject(error: unknown): void }[] = [];

  private constructor(text: string, from: string | undefined) {
    const threads = nodeModule<typeof Threads>('node:worker_threads');
    const onReply = (reply: Reply): void => {
      const waiter = this.waiting.shift();
      this.handle.hold(this.waiting.length > 0);
      if ('fault' in reply) waiter?.reject(errorOf(reply.fault));
      else waiter?.resolve(reply.entries);
    };
    const onLoss = (why: string): void => this.stop(why);
    this.handle = threads ? startInNode(threads, text, onReply, onLoss) : startInBrowser(text, from, onReply, onLoss);
  }

  /** Starts `count` workers, and waits until each has answered its first requests. */
  static async start(count: number, requests: (rank: number) => Request[]): Promise<Thread[]> {
    const { WORKER_TEXT, WORKER_TEXT_URL } = await import('./generated/worker-text.ts');
    const threads: Thread[] = [];
    try {
      while (threads.length < count) threads.push(new Thread(WORKER_TEXT, WORKER_TEXT_URL));
      await Promise.all(threads.flatMap((thread, rank) => requests(rank).map((request) => thread.ask(request))));
      return threads;
    } catch (error) {
      for (const thread of threads) thread.stop();
      throw error instanceof DiracError ? error : new DiracError('worker', `a worker could not be started: ${error}`);
    }
  }

  get isLost(): boolean {
    if (!this.loss && this.handle.hasEnded()) this.stop('it ended');
    return this.loss !== undefined;
  }

  /** The requests that await an answer. */
  get load(): number {
    return this.waiting.length;
  }

  ask(request: Request, transfer: ArrayBuffer[] = []): Promise<Entry[]> {
    return new Promise((resolve, reject) => {
      this.tell(request, transfer);
      this.waiting.push({ resolve, reject });
      this.handle.hold(true);
    });
  }

  tell(request: Request, transfer: ArrayBuffer[] = []): void {
    if (this.loss) throw this.loss;
    this.handle.post(request, transfer);
  }

  /** `why` may be the loss of another worker. */
  stop(why: string | DiracError = 'it was told to'): void {
    this.loss ??=
      typeof why === 'string' ? new DiracError('worker', `a worker stopped before its work was done: ${why}`) : why;
    this.handle.stop();
    for (const { reject } of this.waiting.splice(0)) reject(this.loss);
  }
}
