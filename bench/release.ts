// The first release. It is the baseline where no peer does the job.
import type * as Core from '../src/index.ts';
import { built, coreAt, fileAt } from './history.ts';

export { built };

const COMMIT = '8f8856b';

/** The path of one of the release's built files. */
export const releaseFile = (name: string): string => fileAt(COMMIT, name);

export const release: typeof Core = await coreAt(COMMIT);

/** The release's own copy of a complex. */
export const inRelease = ({ nodeCount, links, triangles }: Core.SimplicialComplex): Core.SimplicialComplex =>
  release.SimplicialComplex.from({ nodeCount, links, triangles });

export const inBuilt = ({ nodeCount, links, triangles }: Core.SimplicialComplex): Core.SimplicialComplex =>
  built.SimplicialComplex.from({ nodeCount, links, triangles });
