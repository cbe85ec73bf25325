// The playground's worker. It holds what was loaded last, which is one snapshot or one series.
import { AdvisedError } from '../io/advice.ts';
import { guessRole } from '../io/roles.ts';
import { reasonOf } from '../io/text/source.ts';
import type { Progress } from '../steps.ts';
import { openInput, sourceOf } from './datasets.ts';
import type { Reply, Tasks } from './messages.ts';
import { SeriesJob } from './series-job.ts';
import { SnapshotJob } from './snapshot-job.ts';

const reply = (message: Reply): void => postMessage(message);

let lastReport = 0;
function onProgress(progress: Progress): void {
  if (performance.now() - lastReport < 100) return;
  lastReport = performance.now();
  reply({ progress });
}

let job: SnapshotJob | SeriesJob | undefined;

const tasks: Tasks = {
  // A file that cannot be read is refused when it is loaded.
  guess: (files) =>
    Promise.all(
      files.map((file) =>
        sourceOf(file)
          .then(guessRole)
          .catch(() => ({ role: 'links' as const })),
      ),
    ),

  async load(choice) {
    const input = await openInput(choice);
    if (job instanceof SnapshotJob) job.close();
    job = undefined;
    job = 'schedule' in input ? new SeriesJob(input, onProgress) : await SnapshotJob.open(input, onProgress);
    return job.describe();
  },
  prepare: (choice) => (job as SnapshotJob).prepare(choice),
  filter: (choice) => (job as SnapshotJob).filter(choice),
  decompose: async () => (job as SnapshotJob).decompose(),
  series: (choice) => (job as SeriesJob).run(choice),
  download: async (choice) => (job as SnapshotJob | SeriesJob).download(choice),
};

addEventListener('message', ({ data: [name, argument] }: MessageEvent<[keyof Tasks, never]>) => {
  lastReport = performance.now();
  Promise.resolve(argument)
    .then<unknown>(tasks[name])
    .then(
      (result) => reply({ result }),
      (error: unknown) =>
        reply({ fault: reasonOf(error), remedy: error instanceof AdvisedError ? error.remedy : undefined }),
    );
});
