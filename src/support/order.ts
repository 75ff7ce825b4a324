/**
 * Everything that can be reached from `roots`, each after all that it needs. A need that would close a cycle is
 * passed to `onCycle` with the chain that leads to it. There is no recursion, as a chain may be very long.
 */
export function inOrder<Item>(
  roots: Iterable<Item>,
  needsOf: (item: Item) => Iterable<Item>,
  onCycle?: (chain: Item[], need: Item) => void,
): Item[] {
  const done = new Set<Item>();
  const started = new Set<Item>();
  const chain: Item[] = [];
  const pending = [roots[Symbol.iterator]()];
  while (pending.length > 0) {
    const next = pending[pending.length - 1].next();
    if (next.done) {
      pending.pop();
      if (chain.length > 0) done.add(chain.pop() as Item);
    } else if (!started.has(next.value)) {
      started.add(next.value);
      chain.push(next.value);
      pending.push(needsOf(next.value)[Symbol.iterator]());
    } else if (!done.has(next.value)) {
      onCycle?.(chain, next.value);
    }
  }
  return [...done];
}
