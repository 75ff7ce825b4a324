/** The names that `word` may be a typo for, best first. Case, dashes and underscores do not count. */
export function nearest(word: string, names: Iterable<string>): string[] {
  const typed = fold(word);
  return [...names]
    .map((name) => ({ name, distance: editDistance(typed, fold(name)) }))
    .filter(({ distance }) => distance <= 1 + typed.length / 4)
    .sort((a, b) => a.distance - b.distance)
    .map(({ name }) => name);
}

/** The end of an error message that offers the nearest name, if one is near. */
export function suggest(word: string, names: Iterable<string>): string {
  return didYouMean(nearest(word, names)[0]);
}

/** The end of an error message that offers `name`, if there is one. */
export function didYouMean(name: string | undefined): string {
  return name === undefined ? "" : `; did you mean "${name}"?`;
}

export function fold(name: string): string {
  return name.slice(0, 200).toLowerCase().replace(/[-_]/g, "");
}

/** Levenshtein distance. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
