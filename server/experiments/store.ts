import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Design } from '../../language/runtime/experiment';
import { UsageError } from '../runs/errors';
import { RESULT_FORMAT } from '../runs/results';
import type { Results } from '../runs/results';
import type { Job } from './jobs';

/** experiment.json: all that is needed to read the folder without the .hop files. */
export interface Study extends Design {
  format: number;
  /** Of Hopstep. */
  version: string;
  name: string;
  doc: string;
  scenario: string;
  labels: string[];
  /** What each label stands for, such as `Aomdv(MAX_PATHS: 2)`. */
  choices?: string[];
  jobs: Job[];
}

/** runs/ID.json */
export interface StoredRun {
  format: number;
  results?: Results;
  error?: string;
}

const STUDY_FILE = 'experiment.json';
export const REPORT_FILE = 'report.html';

export const isSameStudy = (a: Study, b: Study): boolean => JSON.stringify(a.jobs) === JSON.stringify(b.jobs);

/** A folder of results. Every file appears whole or not at all, so a killed process loses no finished run. */
export class Store {
  constructor(readonly folder: string) {}

  write(name: string, text: string): void {
    const path = join(this.folder, name);
    const draft = `${path}.${crypto.randomUUID()}.tmp`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, text, { flush: true });
    renameSync(draft, path);
  }

  private read<T extends { format: number }>(name: string): T | undefined {
    const path = join(this.folder, name);
    if (!existsSync(path)) return undefined;
    let stored: T | undefined;
    try {
      stored = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
    if (typeof stored?.format !== 'number') return undefined;
    if (stored.format > RESULT_FORMAT)
      throw new UsageError(`${path} has format ${stored.format}, from a later Hopstep. Upgrade to read it.`);
    return stored;
  }

  study(): Study | undefined {
    const study = this.read<Study>(STUDY_FILE);
    return study && [study.jobs, study.axes, study.labels, study.measures, study.seeds].every(Array.isArray)
      ? study
      : undefined;
  }

  hasReport(): boolean {
    return existsSync(join(this.folder, REPORT_FILE));
  }

  /** Takes the folder for a study, unless it holds something else. */
  claim(study: Study): void {
    // The study's file is always written first, so it is looked for last: another shard may be starting.
    const others = existsSync(this.folder)
      ? readdirSync(this.folder).filter(name => !name.endsWith('.tmp') && !name.startsWith('.'))
      : [];
    const earlier = this.study();
    if (earlier && earlier.name !== study.name)
      throw new UsageError(`${this.folder} has the results of ${earlier.name}. Choose another folder.`);
    if (!earlier && others.length > 0)
      throw new UsageError(
        `${this.folder} is not empty, and has no readable ${STUDY_FILE}. Choose another folder.`,
      );
    this.write(STUDY_FILE, JSON.stringify(study));
  }

  /** A damaged file counts as missing, and its run is done again. */
  run({ id }: Job): StoredRun | undefined {
    return /^[0-9a-f]+$/.test(id) ? this.read<StoredRun>(join('runs', `${id}.json`)) : undefined;
  }

  save({ id }: Job, run: Omit<StoredRun, 'format'>): void {
    this.write(join('runs', `${id}.json`), JSON.stringify({ format: RESULT_FORMAT, ...run }));
  }
}
