/** A byte offset into an arena, from 64 to 2³² − 1, or 0 for "no array". No count or value passes for one. */
export type Address = (number & { readonly inArena: true }) | 0;

/** The address so many bytes on. It wraps round, as the kernels' sums do. */
export const past = (address: Address, bytes: number): Address => ((address + bytes) >>> 0) as Address;
