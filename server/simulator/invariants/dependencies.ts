import type { Scalar } from '../../../language/runtime/host';

/** A variable, a field or an entry, with the checks that read it in their last run. */
export interface Source<Reader> {
  readonly owner: object;
  readonly part: Scalar;
  readonly readers: Reader[];
  /** The last run that read it. */
  run: number;
}

interface Reading<Reader> {
  /** In the order in which its last run first read them. */
  readonly sources: Source<Reader>[];
  work(): void;
}

/** Which check has read what. A run mostly reads what the check's last run did, and then nothing is looked up. */
export class Dependencies<Reader extends Reading<Reader>> {
  /** By part first, since many owners have the same few parts. */
  private readonly sources = new Map<Scalar, Map<object, Source<Reader>>>();
  private runs = 0;
  private run = 0;
  /** How many sources the present run has read. */
  private count = 0;

  readersOf(owner: object, part: Scalar): readonly Reader[] | undefined {
    return this.sources.get(part)?.get(owner)?.readers;
  }

  /** Runs the reader. What it reads takes the place of what it read before. Runs may be nested. */
  track(reader: Reader): void {
    const { run, count } = this;
    this.run = ++this.runs;
    this.count = 0;
    try {
      reader.work();
    } finally {
      this.release(reader, this.count);
      this.run = run;
      this.count = count;
    }
  }

  read(reader: Reader, owner: object, part: Scalar): void {
    const { sources } = reader;
    const old = this.count < sources.length ? sources[this.count] : undefined;
    const source = old && old.owner === owner && old.part === part ? old : this.sourceOf(owner, part);
    if (source.run === this.run) return;
    source.run = this.run;
    sources[this.count++] = source;
    if (source === old) return;
    source.readers.push(reader);
    if (old) this.unlink(reader, old);
  }

  /** Forgets all that the reader has read, but for the first `kept` sources. */
  release(reader: Reader, kept = 0): void {
    while (reader.sources.length > kept) this.unlink(reader, reader.sources.pop()!);
  }

  private sourceOf(owner: object, part: Scalar): Source<Reader> {
    let byOwner = this.sources.get(part);
    if (!byOwner) this.sources.set(part, (byOwner = new Map()));
    let source = byOwner.get(owner);
    if (!source) byOwner.set(owner, (source = { owner, part, readers: [], run: 0 }));
    return source;
  }

  private unlink(reader: Reader, { owner, part, readers }: Source<Reader>): void {
    readers[readers.lastIndexOf(reader)] = readers[readers.length - 1];
    readers.pop();
    if (readers.length > 0) return;
    const byOwner = this.sources.get(part)!;
    byOwner.delete(owner);
    if (byOwner.size === 0) this.sources.delete(part);
  }
}
