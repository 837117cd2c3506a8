// Deals a problem's cases out to threads, and gathers their answers.

import type { FoundViolation, Verification, VerifyProgress } from '../messages/verify';
import { choiceText } from '../runs/plan';
import { removerOf } from '../simulator/invariants/checker';
import { casesOf } from './cases';
import type { Case } from './cases';
import { INTERRUPTED } from './explorer';
import type { Explored, Job } from './explorer';
import { networksOf } from './problem';
import type { Problem } from './problem';
import { manifestsOf } from './properties';

/** About 2 GB, for networks of five nodes. */
export const USUAL_MOST_STATES = 15_000_000;

/** Searches one case at a time. `onStates` hears how many states the case has so far. */
export type Lane = (job: Job, onStates: (states: number) => void) => Promise<Explored>;

export interface VerifySettings {
  shard?: Verification['shard'];
  /** Of one case. */
  mostStates?: number;
  /** Ends with the smallest networks that have a violation. */
  stopsAtFirst?: boolean;
  /** Its reason says why the search ends. The lanes must heed it too. */
  signal?: AbortSignal;
  onProgress?(progress: VerifyProgress): void;
}

/** What is known of one property. */
interface Findings {
  failing: Set<number>;
  /** The failing cases that have the fewest nodes. */
  smallest: { case: Case; steps: number }[];
  best?: Omit<FoundViolation, 'kind' | 'name'>;
}

class Verifier {
  readonly findings: Findings[];
  readonly limits = new Set<string>();
  readonly fired = new Set<string>();
  readonly gaps = new Map<string, string>();
  readonly searched = new Set<Case>();
  states = 0;
  ends = 0;
  /** The cases that were searched whole, in which nothing failed and no order ends. */
  endless = 0;
  private readonly underWay: number[];
  private isShortening = false;

  constructor(
    problem: Problem,
    private readonly cases: Case[],
    private readonly lanes: Lane[],
    private readonly settings: VerifySettings,
  ) {
    this.findings = problem.properties.map(() => ({ failing: new Set(), smallest: [] }));
    this.underWay = lanes.map(() => 0);
  }

  private report(): void {
    this.settings.onProgress?.({
      cases: this.cases.length,
      done: this.searched.size,
      states: this.underWay.reduce((sum, states) => sum + states, this.states),
      violations: this.findings.filter(({ best }) => best).length,
      isShortening: this.isShortening,
    });
  }

  /** `jobs` is asked for each job as late as can be, so that it can depend on the answers so far. */
  private async deal(jobs: Iterator<Job>, take: (job: Job, answer: Explored) => void): Promise<void> {
    const work = async (lane: Lane, index: number): Promise<void> => {
      for (let next = jobs.next(); !next.done && !this.settings.signal?.aborted; next = jobs.next()) {
        const answer = await lane(next.value, states => {
          this.underWay[index] = this.isShortening ? 0 : states;
          this.report();
        });
        this.underWay[index] = 0;
        take(next.value, answer);
        this.report();
      }
    };
    await Promise.all(this.lanes.map(work));
  }

  private job(chosen: Case, wanted: number, shown: number, depth?: number): Job {
    return { case: chosen, wanted, shown, depth, mostStates: this.settings.mostStates ?? USUAL_MOST_STATES };
  }

  private bitsOf(test: (findings: Findings) => boolean): number {
    return this.findings.reduce((bits, each, place) => (test(each) ? bits | (1 << place) : bits), 0);
  }

  private keepExample({ case: { nodes } }: Job, { property, steps, example }: Explored['found'][0]): void {
    const { best } = this.findings[property];
    if (example && (!best || nodes < best.nodes || (nodes === best.nodes && steps < best.steps)))
      this.findings[property].best = {
        ...example.failure,
        items: example.items,
        nodes,
        steps,
        isShortest: false,
      };
  }

  private *searches(): Generator<Job> {
    for (const chosen of this.cases) {
      if (this.settings.stopsAtFirst && this.findings.some(({ best }) => best && best.nodes < chosen.nodes))
        return void this.limits.add('it was to stop at the smallest networks with a violation');
      yield this.job(
        chosen,
        this.bitsOf(() => true),
        this.bitsOf(({ best }) => !best || chosen.nodes < best.nodes),
      );
    }
  }

  async search(): Promise<void> {
    this.report();
    await this.deal(this.searches(), (job, answer) => {
      this.states += answer.states;
      this.ends += answer.ends;
      if (!answer.stopped && answer.ends === 0 && answer.found.length === 0) this.endless++;
      if (!answer.stopped) this.searched.add(job.case);
      else if (answer.stopped !== INTERRUPTED) this.limits.add(answer.stopped);
      for (const rule of answer.fired) this.fired.add(rule);
      for (const [invariant, reason] of answer.gaps) this.gaps.set(invariant, reason);
      for (const found of answer.found) {
        const findings = this.findings[found.property];
        findings.failing.add(job.case.network);
        this.keepExample(job, found);
        const fewest = findings.smallest[0]?.case.nodes ?? Infinity;
        if (job.case.nodes < fewest) findings.smallest = [];
        if (job.case.nodes <= fewest) findings.smallest.push({ case: job.case, steps: found.steps });
      }
    });
  }

  /** The reductions put steps first that a violation may not need. Without them, the first breach found is a shortest. */
  private *shortenings(property: number): Generator<Job> {
    const findings = this.findings[property];
    const order = (each: Findings['smallest'][0]): number =>
      each.steps * this.cases.length + this.cases.indexOf(each.case);
    for (const { case: chosen } of findings.smallest.toSorted((a, b) => order(a) - order(b)))
      yield this.job(chosen, 1 << property, 1 << property, findings.best!.steps);
  }

  async shorten(): Promise<void> {
    this.isShortening = true;
    for (const [property, findings] of this.findings.entries()) {
      if (!findings.best) continue;
      let isShortest = true;
      let first: [rank: number, Job, Explored['found'][0]] | undefined;
      await this.deal(this.shortenings(property), (job, { stopped, found: [found] }) => {
        isShortest &&= !stopped;
        if (!found) return;
        this.keepExample(job, found);
        // Of equally short ones the first case wins, whichever thread was quicker.
        const rank = found.steps * this.cases.length + this.cases.indexOf(job.case);
        if (!first || rank < first[0]) first = [rank, job, found];
      });
      if (first) {
        findings.best = undefined;
        this.keepExample(first[1], first[2]);
      }
      const { nodes } = findings.best!;
      const hasGap = this.cases.some(each => each.nodes <= nodes && !this.searched.has(each));
      findings.best!.isShortest = isShortest && !hasGap && !this.settings.signal?.aborted;
    }
  }
}

export async function verify(
  problem: Problem,
  lanes: Lane[],
  settings: VerifySettings = {},
): Promise<Verification> {
  const { plan, bounds, mostNodes, properties } = problem;
  const { shard, signal } = settings;
  const networks = networksOf(problem);
  const cases = casesOf(networks, bounds.packets, bounds.changes > 0).filter(
    (_, index) => !shard || index % shard.count === shard.index - 1,
  );
  const verifier = new Verifier(problem, cases, lanes, settings);
  await verifier.search();
  const { findings, limits, searched, fired, gaps, states, ends } = verifier;
  if (signal?.aborted && searched.size < cases.length) limits.add(String(signal.reason));
  await verifier.shorten();

  const manifests = manifestsOf(plan);
  if (verifier.endless > 0 && properties.some(({ kind }) => kind === 'end')) {
    const where = verifier.endless < cases.length ? `in ${verifier.endless} of ${cases.length} cases ` : '';
    limits.add(`${where}no order of events comes to an end, so no expectation was judged`);
  }
  for (const invariant of manifests.flatMap(({ invariants }) => invariants))
    if (!properties.some(({ kind, name }) => kind === 'invariant' && name === invariant.name))
      gaps.set(invariant.name, `${removerOf(invariant, manifests)!.name} removes it`);
  const firstOpen = cases.find(each => !searched.has(each));
  return {
    scenario: plan.spec.name,
    protocol: choiceText(plan.protocols[0]),
    sources: manifests.map(({ uri }) => uri),
    bounds,
    duration: plan.spec.duration,
    family: mostNodes === undefined ? undefined : { named: plan.spec.nodeNames, mostNodes },
    networks: networks.length,
    cases: cases.length,
    searchedCases: searched.size,
    coveredNodes: firstOpen ? firstOpen.nodes - 1 : networks.at(-1)!.nodes,
    shard,
    states,
    ends,
    complete: limits.size === 0,
    limits: [...limits],
    properties: properties.map(({ kind, name }, place) => ({
      kind,
      name,
      failing: [...findings[place].failing].sort((a, b) => a - b),
    })),
    violations: properties.flatMap(({ kind, name }, place) =>
      findings[place].best ? { kind, name, ...findings[place].best } : [],
    ),
    unfired: [...new Set(manifests.flatMap(({ rules }) => rules.map(({ name }) => name)))].filter(
      name => !fired.has(name),
    ),
    unchecked: [...gaps].map(([name, reason]) => `invariant ${name} was not checked: ${reason}`),
  };
}
