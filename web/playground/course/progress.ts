// Which exercises are solved, and which step was open last. It is kept in localStorage where the browser allows that.
// A step is known by its id, not by the number that the learner sees.

const KEY = "barewire.course";

export class Progress {
  private solved = new Set<number>();
  lastStep = 0;
  /** False once the browser has refused to store anything. Progress then lasts until the page is closed. */
  isStored = true;

  /** `storage` is a function because even reading `localStorage` throws where it is refused. */
  constructor(private readonly storage: () => Pick<Storage, "getItem" | "setItem">) {
    this.read();
  }

  isSolved(id: number): boolean {
    return this.solved.has(id);
  }

  visit(id: number): void {
    this.read();
    this.lastStep = id;
    this.write();
  }

  solve(id: number): void {
    this.read();
    this.solved.add(id);
    this.write();
  }

  reset(): void {
    this.solved.clear();
    this.lastStep = 0;
    this.write();
  }

  /** Another tab may have changed the record, so each change reads it first. */
  private read(): void {
    if (!this.isStored) return;
    try {
      const { solved, lastStep } = JSON.parse(this.storage().getItem(KEY) ?? "{}");
      this.solved = new Set(Array.isArray(solved) ? solved : []);
      this.lastStep = Number.isInteger(lastStep) ? lastStep : 0;
    } catch {
      // A record that is damaged or cannot be read counts as no progress.
    }
  }

  private write(): void {
    try {
      this.storage().setItem(KEY, JSON.stringify({ solved: [...this.solved], lastStep: this.lastStep }));
    } catch {
      this.isStored = false;
    }
  }
}
