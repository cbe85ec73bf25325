// Lets the threads of a team run one kernel side by side. Every member calls the kernel with its own rank;
// a team address of 0 means one thread. The team's block, with each part on a cache line of its own:
const SIZE = 0; // i32: members
const PATIENCE = 4; // i32: how long to wait for a member, in tenths of a second
const LEADER_MAY_SLEEP = 8; // i32: 0 on a browser's main thread, which may only spin
export const TEAM_FAILED = 12; // i32: set when a member is lost or the work is cancelled
const ARRIVED = 64; // i32
const ROUND = 128; // i32
export const TEAM_SHARES = 192; // each member's share of a sum, in two slots used in turn
export const SHARE_BYTES = 128;

const SPINS_BEFORE_SLEEP = 50000;
const SPINS_A_TENTH = 200000000;

/** Asks the host whether a member is known to be gone. */
declare function isMemberLost(): bool;

export function teamSize(team: usize): i32 {
  return team ? load<i32>(team, SIZE) : 1;
}

/** Waits for every member. Returns false if the team has failed. */
export function meet(team: usize, rank: i32): bool {
  if (!team) return true;
  const round = atomic.load<i32>(team + ROUND);
  if (atomic.add<i32>(team + ARRIVED, 1) === load<i32>(team, SIZE) - 1) {
    atomic.store<i32>(team + ARRIVED, 0);
    atomic.store<i32>(team + ROUND, round + 1);
    atomic.notify(team + ROUND, -1);
  }
  const maySleep = rank > 0 || load<i32>(team, LEADER_MAY_SLEEP) !== 0;
  const spinLimit = maySleep ? SPINS_BEFORE_SLEEP : SPINS_A_TENTH;
  let spins = 0;
  let tenths = 0;
  while (atomic.load<i32>(team + ROUND) === round && !atomic.load<i32>(team + TEAM_FAILED)) {
    if (++spins < spinLimit) continue;
    if (maySleep) atomic.wait<i32>(team + ROUND, round, 100000000);
    spins = 0;
    if (++tenths > load<i32>(team, PATIENCE) || isMemberLost()) atomic.store<i32>(team + TEAM_FAILED, 1);
  }
  return !atomic.load<i32>(team + TEAM_FAILED);
}

/** Meets, and returns the sum of the members' shares, added in order of rank. NaN if the team has failed. */
export function sumShares(team: usize, rank: i32, share: v128): v128 {
  if (!team) return share;
  const slots = team + TEAM_SHARES + ((<usize>(atomic.load<i32>(team + ROUND) & 1)) << 4);
  v128.store(slots + <usize>(SHARE_BYTES * rank), share);
  if (!meet(team, rank)) return f64x2.splat(NaN);
  let sum = v128.load(slots);
  for (let other = 1; other < load<i32>(team, SIZE); other++) sum = f64x2.add(sum, v128.load(slots + <usize>(SHARE_BYTES * other)));
  return sum;
}
