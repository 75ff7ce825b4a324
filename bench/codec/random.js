/** Random values that are the same in every process. */
export function seeded(seed) {
  let state = seed;
  const fraction = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const integer = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  return {
    integer,
    chance: (share) => fraction() < share,
    pick: (choices) => choices[integer(0, choices.length - 1)],
    list: (min, max, make) => Array.from({ length: integer(min, max) }, make),
  };
}
