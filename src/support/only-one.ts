/**
 * The one item of a stream. It reads on to the stream's end, as an error may follow the item, and stops at a second.
 * @param ifEmpty The result for a stream with no items, which is otherwise refused.
 */
export async function onlyOne<Item extends object>(
  items: AsyncIterable<Item>,
  refuse: (found: "none" | "several") => Error,
  ifEmpty?: Item,
): Promise<Item> {
  let only: Item | undefined;
  for await (const item of items) {
    if (only) throw refuse("several");
    only = item;
  }
  only ??= ifEmpty;
  if (!only) throw refuse("none");
  return only;
}
