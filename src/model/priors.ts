// Every number of the model that was set by hand, with its reason. Variances are in units of a dimension's mean square.

export const PRIORS = {
  /** The range of a law's variance, of which the lower end stands for an exact law. A wider one would cost the factor its digits. */
  tightest: 1e-7,
  loosest: 1e5,
  /** The variance of a reading that is pinned, or in which no noise was found. It must lie well under `tightest`. */
  exact: 1e-10,
  /** Where the search starts, every law has the variance 1, and the noise this one. */
  firstNoise: 0.05,
  /** Under a stated balance, it starts again from this share of the noise that a fit with no exceptions has. */
  quietStart: 0.05 ** 2,
  /** The precision of the logarithm of a law's variance, above 1. It stops the search where a law has no effect any more. */
  looseness: 0.03,
  /** The standard deviation of the logarithm of a learned variance, which sets the price of learning it. */
  range: 3,
  /** The log odds that a law holds exactly, and not with some one variance. */
  exactLaw: 6,
  /** A dimension with this many readings gets half of those odds. */
  readingsToTest: 180,
  /** Noise is filtered at the lowest level whose score is this close to the best, as taking signal for noise does the most harm. */
  caution: 1.5,
  /** A dimension is filtered only if a method predicts it by this much better than its mean square does, as searching gains a little by chance. */
  chance: 3,
  /** Nobody measures with more noise than this share of the variance, so a white part that is larger is signal. */
  mostNoise: 0.6,

  /** A law's variance follows the mean square of the values nearby, averaged over so many steps, plus this share of the typical one. */
  reach: 3,
  quiet: 0.03,
  /** It is at least the square of this share of the value itself, or a true large value would cost more than a bad sensor. */
  ownSize: 0.5,

  /** The number of an exception's variances, the least as a multiple of an ordinary row's, and the largest. */
  scales: 6,
  leastLawScale: 3,
  leastReadingScale: 25,
  largestScale: 30,
  /** The Dirichlet prior of their shares: one exception in all, against so many ordinary rows. */
  ordinaryLaws: 1,
  ordinaryReadings: 20,
  /** Flow enters and leaves by leaves more than by junctions, so that many leaves are expected to carry any flow at all. */
  freeLeaves: 3,
  /** Bad sensors are the few. If a larger share of the readings breaks a learned law, then the law is wrong. */
  mostOutliers: 0.12,
  /** A fault misses by so many of the deviations that inexact laws leave. True misses grow rarer with their size to this power. */
  standsOut: 11,
  tail: 4,
  /** A miss counts so many times if the reading is zero, or within so many deviations of minus its expected value. */
  telltale: 2,
  /** The most rows that may be exceptions, as those could otherwise stand in for their group's variance and for the noise. */
  mostExceptions: 0.3,
  /** The variance of noise that grows with the value, over the value's square: where its search starts, and its limit. */
  firstProportional: 1e-3,
  mostProportional: 0.05,

  /** A value beyond `wild` times this quantile of the sizes does not set the unit, as it may be a code for "missing". */
  usual: 0.9,
  wild: 10,
  /** A value is undetermined if it keeps this share of its dimension's variance, or of its own that only the sizes bound. */
  undetermined: 0.5,
  /** The factor on the vague laws' variances that shows which values they alone bound. */
  loosening: 4,
  /** The noise lies in one sector, as the paper's does, if the links' other modes hold under this share of its variance. */
  confined: 1e-3,
  /** The log odds, for each node or triangle, that such noise is there. The laws would leave it in, so they must predict far better. */
  confinedOdds: 0.5,

  /** These choose only what a result mentions. A misfit, or noise that is left in, counts from this share of the values. */
  noticeable: 0.1,
  /** Fewer balances than this cannot show that flow is conserved. */
  fewChecks: 4,
  /** An imbalance is listed from so many standard deviations. */
  imbalance: 2,
  /** A contradiction is laid to the nodes that miss by this share of the worst miss. */
  blamed: 0.1,
  /** A source or a sink is listed from so many noise levels, and from this share of the flow's size. */
  sourceLevels: 3,
  sourceShare: 1e-3,
};

/** How far the searches go. These trade time against digits, and hold no belief. */
export const EFFORT = {
  /** A gain in the score that is not worth another step. */
  enough: 0.05,
  /** About the longest step in the logarithm of a variance. */
  stride: 2.5,
  /** Levenberg's damping of such a step: at first, at least after a step that lost, its factor after each try, and where the search gives up. */
  levenberg: { first: 1e-3, retry: 0.03, factor: 6, most: 1e3 },
  /** The least curvature that a step assumes, and the least stride of a coupling. */
  flat: 1e-3,
  /** A whole round must gain `enough` so many times, and once more for so many rows. */
  round: { times: 4, rows: 200 },
  newtonSteps: 12,
  rounds: 20,
  trialRounds: 2,
  shareSteps: 15,
  /** A row that gains more than this moves alone, and at once. The others move together, by the share `damping`. */
  decisive: 1,
  damping: 0.6,
  /** The rounds end once no more than this share of the rows moves decisively. */
  restless: 1e-4,
  /** A hypothesis that is this far behind in the score is dropped; before its exceptions are fitted, by so much more for each reading. */
  hopeless: 4,
  hopelessEach: 0.1,
  /** A variant of the best fit is given up at once if it starts this far behind. */
  abandoned: 12,
  /** The cells of a sample, and the multiplications that its factor may take. */
  sampleCells: 8000,
  sampleWork: 2e7,
  /** The number of balls in a sample, and the share of it that they fill. Links among their nodes fill the rest. */
  patches: 4,
  ballShare: 0.75,
  /** The cells of the sample where the estimate only starts a spectral filter in the gaps. */
  roughCells: 1000,
  /** The multiplications for each unknown at which a factor of the whole beats iteration. */
  workEach: 500,
  /** With more cells above each, a flow without curl has a potential, and that law is far cheaper. */
  curlsEach: 4,
  /** Where the whole does not fit in memory: the cells that a part owns, and the steps by which it reaches beyond them. */
  partCells: 4e5,
  margin: 2,
  /** MINRES stops at a residual of this many standard deviations for each unknown. */
  residual: 1e-3,
  iterations: 2000,
  sweeps: 12,
  draws: 12,
  /** The rivals of each outlier take one solve to find, so they are sought only up to so many outliers times rows. */
  rivalWork: 2e7,
  /** The rounds in which constraints must settle, and the miss, in units of the values, at which they hold. */
  constraintRounds: 60,
  rounding: 1e-13,
  /** A row that stands for a constraint has a variance this many times under those of the rows that give way to it. */
  stiffer: 100,
  /** Those rounds end early once one leaves more than this share of the miss, as the constraints then contradict each other or rounding is all that is left. */
  stalled: 0.9,
};

/** The numbers of the model for series. Variances are in units of a sensor's own. */
export const SERIES = {
  /** A row's features are chosen among so many of the nearest sensors: the best correlated now, and those one step back. */
  candidates: 64,
  neighbours: 8,
  laggedNeighbours: 3,
  /** What a candidate one step of D away gains beside two correlations, of the values and of their changes. It falls with the square of the distance. */
  nearness: 4,
  /** And a sensor's own last values, and as many of its baseline from now on back. */
  lags: 3,
  /** The least variance of a row, and the least ridge penalty. Single precision allows no less. */
  leastVariance: 1e-5,
  leastPenalty: 1e-6,
  /** Each feature's penalty is drawn towards the shared one, as strongly as by so many features. */
  pull: 1,
  /** A row's variance follows its residuals nearby in time: the freedom of Student's t, and the weight of a residual one step away. */
  freedom: 10,
  decay: 0.85,
  /** Before the faults are known, each residual is weighed by itself, so that they do not bend the rows. */
  wary: { freedom: 4, decay: 0 },
  /** The cycles that predict each other, and the ridge on their products. */
  cycles: 48,
  cycleRidge: 0.03,
  /** The white part of a sensor that no neighbour shares may be noise or signal. With no reason to favour either, half of it is taken for noise. */
  noiseShare: 0.5,
  /** A gap's variance holds the noise of a reading. A given noise is taken out of it, but leaves at least this share. */
  leastSignalShare: 0.25,

  /** A fault must make the series likelier by this much, and by more where a sensor's misses have heavy tails. */
  faultGain: 50,
  /** A spike needs only this share of that where many spikes have loosened their sensor's row. */
  leastTail: 0.1,
  /** A fault that gains under this share of a neighbour's at the same time is its echo. */
  echo: 0.8,
  /** The most by which a tail may raise it, over what the bulk of the misses would. */
  mostTail: 20,
  /** A shift may start where a sensor's misses jump by this many times their usual large jump. Two sizes are alike within this share. */
  jump: 3,
  back: 0.35,
  /** Equal readings are a fault if the sensor's other runs make so long a one this rare. So many others may be faults too. */
  rareRun: 1e-3,
  otherRuns: 3,
  /** With fewer readings than the first, a sensor has no history; with fewer than the second, the snapshot's laws help to fill its gaps. */
  leastReadings: 3,
  enoughReadings: 24,
  /** From this many times on, the estimate from each time alone has no weight. */
  shortSeries: 8,
  /** Where the search for a sensor's distance from the truth starts, and the least that is allowed, in its dimension's units. */
  firstDiscrepancy: 0.05,
  leastDiscrepancy: 1e-4,
  /** In the list of the worst sensors, an idle one counts as if its readings were this share of its dimension's. */
  idleSize: 0.05,
  /** The share of the readings that is hidden to test the error bars. */
  probes: 0.1,
  /** A time with at most this share of the fullest one's readings is an outage. */
  outage: 0.05,

  /** The values in a window of time, the least and the most steps in one, and the times on which the laws are learned. */
  windowValues: 2e6,
  leastWindow: 512,
  mostWindow: 16_384,
  sampledTimes: 32,
  /** The learned laws get a sample of one cell for so many values, which keeps their cost in proportion, but never fewer than this. */
  valuesEach: 200,
  leastSample: 256,
  /** The rounds before faults are sought, those after it, and how many of the last are averaged. Only those draw the gaps; the others take their mean, which finds tight relations sooner. */
  firstRounds: 3,
  rounds: 8,
  averaged: 4,
  /** The most steps of conjugate gradients, and the residual, in deviations for each gap, at which they stop: for a rough fill, and for a result. */
  rough: { steps: 30, residual: 0.05 },
  fine: { steps: 200, residual: 0.01 },
  penaltySteps: 1,
};
