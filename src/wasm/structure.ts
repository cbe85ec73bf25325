// The structures that kernels take, as assembly/ declares them.
import type { Arena } from './arena.ts';
import { FIELDS, type Pointer, type Structures } from './generated/structures.ts';
import type { Scope } from './scope.ts';

export type { Pointer };

/** A structure in an arena, with a copy of its fields. */
export type Struct<Name extends keyof Structures> = Readonly<Structures[Name]> & { readonly at: Pointer<Name> };

/** Fields that are left out are 0. */
export function newStruct<Name extends keyof Structures>(
  scope: Scope,
  name: Name,
  fields: Partial<Structures[Name]>,
): Struct<Name> {
  const at = scope.intsFrom(FIELDS[name].map((field) => (fields as Record<string, number>)[field] ?? 0));
  return readStruct(scope.arena, name, at as Pointer<Name>);
}

/** The fields as a kernel has left them. */
export function readStruct<Name extends keyof Structures>(arena: Arena, name: Name, at: Pointer<Name>): Struct<Name> {
  const values = arena.ints(at, FIELDS[name].length);
  return { at, ...Object.fromEntries(FIELDS[name].map((field, k) => [field, values[k] >>> 0])) } as Struct<Name>;
}
