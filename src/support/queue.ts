/** Turns items that are pushed into items that are pulled, for one reader. */
export class Queue<Item> {
  private readonly items: Item[] = [];
  private ending: { error?: unknown } | undefined;
  private wake = (): void => {};

  get length(): number {
    return this.items.length;
  }

  push(item: Item): void {
    if (!this.ending) this.items.push(item);
    this.wake();
  }

  /** The reader gets what is waiting, and then the end or the error. Only the first call counts. */
  end(error?: unknown): void {
    this.ending ??= { error };
    this.wake();
  }

  /** Waits for the next item. Returns undefined once the queue has ended and is empty. */
  async take(): Promise<Item | undefined> {
    while (this.items.length === 0 && !this.ending) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    if (this.items.length === 0 && this.ending?.error) throw this.ending.error;
    return this.items.shift();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    for (let item = await this.take(); item !== undefined; item = await this.take()) yield item;
  }
}
