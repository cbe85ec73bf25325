/** A column's name without its case and its separators. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, '');
