// The numbers that the data set in the model of assembly/fit/laws.ts: a variance for each group, and four couplings.

/** The sizes of the values on nodes, links and triangles have the places 0, 1 and 2, and their noise NOISE and on. */
export const [LEVEL, SIZE, SPIN, BALANCE, LEAF, LAW, CURL, NOISE] = [0, 1, 2, 3, 4, 5, 6, 7];
/** 1, κ, μ, κ₂ and μ₂. */
export const [ONE, CONDUCTANCE, SOURCE, CIRCULATION, VORTEX, PLACES] = [10, 11, 12, 13, 14, 15];

/** One number a place. Each dimension is in units of its own spread. */
export type Strengths = number[];

/** The range of a law's variance. A wider one would cost the factor its digits. */
export const [TIGHTEST, LOOSEST] = [1e-7, 1e6];
/** The variance of the noise on values that are taken as exact. */
export const NO_NOISE = 1e-10;

export const isCoupling = (place: number): boolean => place > ONE;
export const isNoise = (place: number): boolean => place >= NOISE && place < ONE;

export function plainStrengths(): Strengths {
  return Array.from({ length: PLACES }, (_, place) =>
    isNoise(place) ? 0.05 : Number(place !== SOURCE && place !== VORTEX),
  );
}

/** The strengths with no law left tight, for a search that must leave a corner. */
export const loosened = (strengths: Strengths): Strengths =>
  strengths.map((value, place) => (place < NOISE ? Math.max(value, 1) : value));
