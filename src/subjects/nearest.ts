import leven from "leven";

/** The names that `word` could be a typo for, nearest first. Upper and lower case only break ties. */
export function nearest(word: string, names: Iterable<string>, tolerance = Math.ceil(word.length / 3)): string[] {
  const lower = word.toLowerCase();
  return [...new Set(names)]
    .map((name) => ({ name, distance: leven(lower, name.toLowerCase(), { maxDistance: tolerance + 1 }) }))
    .filter(({ distance }) => distance <= tolerance)
    .sort((left, right) => left.distance - right.distance || leven(word, left.name) - leven(word, right.name))
    .filter(({ distance }, _, [best]) => distance <= best!.distance)
    .slice(0, 3)
    .map(({ name }) => name);
}

/** ` Did you mean Book*?` with its leading space, or nothing for no names. */
export function didYouMean(names: readonly string[]): string {
  return names.length > 0 ? ` Did you mean ${oneOf(names)}?` : "";
}

/** `a, b or c` */
export function oneOf(words: readonly string[]): string {
  return [words.slice(0, -1).join(", "), words.at(-1)].filter(Boolean).join(" or ");
}
