// What the name of a column says about its contents.

/** A column's name without its case and its separators. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, '');

/** The words of a name such as `fromNodeID` or `Easting (m)`, in lower case and without a unit in brackets. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/\s*[([].*/, '')
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4')
    .toLowerCase()
    .match(/\p{L}+|\d+/gu) ?? [];

const anyOf = (words: string): string => `(?:${words.replaceAll(' ', '|')})`;
const hasWord = (words: string): ((name: string) => boolean) => {
  const pattern = new RegExp(`^${anyOf(words)}$`);
  return (name) => wordsOf(name).some((word) => pattern.test(word));
};

const NODES = anyOf('node vertex bus junction station stop team player side site zone city place port airport gauge');
const LINKS = anyOf('link edge arc pipe line branch road segment circuit ckt reach way');
const IDS = anyOf('id no nr num number code key i');
const CALENDAR = 'date datetime timestamp year month week day hour minute season snapshot';
const [NODE, LINK] = [NODES, LINKS].map((nouns) => new RegExp(`^${nouns}(?:${IDS}|name)?$`));

export const isIndexName = (name: string): boolean =>
  /^(?:|unnamed:\d+|index|(?:index)?level0|row|rownames?|#)$/.test(plainName(name));

/** Such as `station` or `bus_i`. */
export const namesNode = (name: string): boolean => NODE.test(plainName(name));

/** Such as `line` or `link_id`. */
export const namesLink = (name: string): boolean => LINK.test(plainName(name));

/** Such as `id`, `zone_id` or `osmid`. */
export const namesId = (name: string): boolean =>
  wordsOf(name).at(-1) === 'id' || new RegExp(`^(?:[fgu]|osm|object|${NODES}|${LINKS})id$`).test(plainName(name));

export const namesTime = hasWord(`${CALENDAR} time period step interval`);

export const namesLane = (name: string): boolean => new RegExp(`^lane${IDS}?$`).test(plainName(name));

/** Whether whole numbers under this name tell rows apart, and measure nothing. */
export const namesKey = (name: string): boolean =>
  namesId(name) || namesLane(name) || new RegExp(`^${anyOf(`${CALENDAR} circuit ckt`)}$`).test(plainName(name));

export const namesWinner = hasWord('winners? winning');

export const namesQuantity = hasWord(
  'flow value weight volume count scores? goals? points pts margin length cost x y z lat latitude lon lng longitude',
);

/** The words for the two ends of a link. Those of one character count only at the start or the end of a name. */
const ENDS = [
  ...['source target', 'from to', 'src dst', 'src dest', 'tail head', 'origin destination', 'orig dest', 'start end'],
  ...['source destination', 'init term', 'up down', 'von nach', 'home away', 'home visitor', 'loser winner'],
  ...['first second', 'a b', 'f t', 'i j', 'u v', 'o d', '0 1', '1 2'],
].map((pair) => pair.split(' '));
/** These sides have no order of their own, so the table's counts. */
const UNORDERED = /^(?:home|loser)$/;

export interface Opposed {
  columns: [number, number];
  /** What the two names share, such as `stationid`. */
  stem: string;
}

/** The pairs of names that differ only in the words for two ends, as `start_station_id` and `end_station_id` do. */
export function opposedNames(names: string[]): Opposed[] {
  const plain = names.map(plainName);
  const indices = new Map(plain.map((name, at) => [name, at] as const).reverse());
  return ENDS.flatMap(([one, other]) =>
    plain.flatMap((name, first): Opposed[] =>
      [...new Set([name.indexOf(one), name.lastIndexOf(one)])].flatMap((at): Opposed[] => {
        const [before, after] = [name.slice(0, at), name.slice(at + one.length)];
        const named = (word: string): number => indices.get(before + word + after) ?? -1;
        if (at < 0 || named(other) < 0 || (one.length === 1 && before && after)) return [];
        // Two of a longer run, such as s1, s2 and s3, are no pair.
        const beside = (word: string, step: number): string => String.fromCharCode(word.charCodeAt(0) + step);
        if (beside(one, 1) === other && (named(beside(other, 1)) >= 0 || named(beside(one, -1)) >= 0)) return [];
        const turned = UNORDERED.test(one) && named(other) < first;
        return [{ columns: turned ? [named(other), first] : [first, named(other)], stem: before + after }];
      }),
    ),
  );
}

const AXES = [
  { words: ['x', 'y'], geographic: false },
  { words: ['longitude|long|lon|lng', 'latitude|lat'], geographic: true },
  { words: ['easting|east|rechtswert', 'northing|north|hochwert'], geographic: false },
];

/** The indices of the names for x and for y, such as `x_coord` and `y_coord`, in whichever order they stand. */
export function findAxes(names: string[]): { columns: [number, number]; geographic: boolean } | undefined {
  const found = AXES.flatMap(({ words, geographic }) => {
    const [xs, ys] = words.map((word) => {
      const pattern = new RegExp(`^(?:coord|pos|utm)?(?:${word})(?:coord|coordinate|pos)?$`);
      return names.map((name) => {
        const own = wordsOf(name);
        return own.some((one) => pattern.test(one)) ? own.filter((one) => !pattern.test(one)).join() : undefined;
      });
    });
    return xs.flatMap((rest, x) =>
      rest !== undefined && ys.includes(rest)
        ? [{ columns: [x, ys.indexOf(rest)] as [number, number], geographic, rest }]
        : [],
    );
  });
  // A bare x comes before a velocity_x.
  const rank = ({ rest, geographic }: (typeof found)[number]): number =>
    rest === '' ? 0 : geographic || /coord|pos|point|utm/.test(rest) ? 1 : 2;
  return found.sort((a, b) => rank(a) - rank(b) || a.columns[0] - b.columns[0])[0];
}

/** Whether a cell is a date or a time of day. */
export const isTime = (cell: string): boolean =>
  /^(?:\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/.](?:\d\d?|\p{L}{3})[-/.]\d\d(?:\d\d)?(?:$|[ T])|\d\d?:\d\d(?:$|[: ]))/u.test(
    cell,
  );

/** The last form is that of FTHG and FTAG, for the goals at full time. */
const SCORE = /scores?|goals?|points|pts|runs|^ft(?=[ha]g$)|(?<=^(?:ft)?[ha])g$/g;

/** For each name, the side whose score it is, as home_goals is that of home_team; or −1. */
export function sidesOf(names: string[], sideNames: string[]): number[] {
  const sides = sideNames.map(plainName);
  return names.map(plainName).map((name) => {
    const stem = name.replace(SCORE, '');
    const matches = [0, 1].filter((side) => sides[side]?.startsWith(stem) || sides[side]?.endsWith(stem));
    return stem !== name && matches.length === 1 ? matches[0] : -1;
  });
}
