// Wraps a call's requests, or the body of its reply, so that the source can be closed as soon as the call ends.
import { GrpcError } from "./error.ts";

type Source<Item> = Iterable<Item> | AsyncIterable<Item> | ReadableStream<Item>;

interface SourceIterator<Item> {
  next(): IteratorResult<Item> | Promise<IteratorResult<Item>>;
  return?(): unknown;
}

export interface ClosableStream<Item> extends AsyncIterableIterator<Item> {
  /** Closes the source, if it was started and has not ended. It never rejects. */
  return(): Promise<IteratorResult<Item>>;
}

/**
 * Converts each item. This is not a generator, because a generator's `return` waits for its pending `next`, which
 * would leave a waiting source open until it produced one more item.
 */
export function mapStream<From, To>(
  source: Source<From>,
  convert: (item: From) => To | Promise<To>,
): ClosableStream<To> {
  let iterator: SourceIterator<From> | undefined;
  let isOver = false;
  const stream: ClosableStream<To> = {
    [Symbol.asyncIterator]: () => stream,
    async next() {
      try {
        if (!isOver) iterator ??= iteratorOf(source);
        const step = await iterator?.next();
        // Ending normally here would make a truncated stream look complete.
        if (isOver || !step) throw new GrpcError("canceled", "the call has ended");
        if (!step.done) return { value: await convert(await step.value) };
        iterator = undefined;
        return step;
      } catch (error) {
        stream.return();
        throw error;
      }
    },
    async return() {
      const started = iterator;
      iterator = undefined;
      isOver = true;
      try {
        await started?.return?.();
      } catch {
        // The call's outcome is already decided, and this error must not replace it.
      }
      return { done: true, value: undefined };
    },
  };
  return stream;
}

/** Web and Node streams are closed directly, because their iterators' `return` also waits for a pending `next`. */
function iteratorOf<Item>(source: Source<Item>): SourceIterator<Item> {
  const stream = source as Partial<ReadableStream<Item> & AsyncIterable<Item> & { pipe: unknown; destroy(): void }>;
  const reader = stream.getReader?.();
  if (reader) return { next: () => reader.read() as Promise<IteratorResult<Item>>, return: () => reader.cancel() };
  const iterator = stream[Symbol.asyncIterator]?.() ?? (source as Iterable<Item>)[Symbol.iterator]();
  const isNodeStream = stream.pipe && stream.destroy;
  return isNodeStream ? { next: () => iterator.next(), return: () => stream.destroy?.() } : iterator;
}
