// Searches cases, one after another, in one thread.

import { memoryShortage } from '../simulator/core/limits';
import type { Case } from './cases';
import { counterexampleOf } from './counterexample';
import type { Counterexample } from './counterexample';
import { NetworkModel } from './model/network-model';
import { MOST_DRAW_COMBINATIONS } from './model/node-steps';
import { ClassesTooCostly, LARGEST_CLASSES, ReducedModel } from './model/reduced-model';
import { Workspace } from './model/workspace';
import type { Problem } from './problem';
import { search } from './search';

/** Past this many states of nodes, what has been worked out is forgotten before the next case. */
const MOST_LOCALS_KEPT = 250_000;

/** Why a case stopped when the whole search was told to. */
export const INTERRUPTED = 'interrupted';

export interface Job {
  case: Case;
  /** A bit for each property that is looked for. */
  wanted: number;
  /** A bit for each property whose breach is to come with a counterexample. */
  shown: number;
  mostStates: number;
  /** Looks without the reductions, and only for breaches within so many steps. */
  depth?: number;
}

export interface Explored {
  states: number;
  /** States in which all is over, and expectations were judged. */
  ends: number;
  /** The first breach of each property. */
  found: { property: number; steps: number; example?: Counterexample }[];
  /** Why it did not cover all. */
  stopped?: string;
  /** The rules that have fired in this thread, and why invariants were passed over. */
  fired: string[];
  gaps: [invariant: string, reason: string][];
}

export class Explorer {
  private workspace: Workspace | undefined;

  /** `poll` hears how far a case has come, and returns why it must stop, if it must. */
  constructor(
    private readonly problem: Problem,
    private readonly poll: (states: number) => string | undefined = () => undefined,
    private readonly reduces = true,
  ) {}

  explore(job: Job): Explored {
    try {
      return this.exploreWith(job, true);
    } catch (error) {
      if (!(error instanceof ClassesTooCostly)) throw error;
      this.workspace = undefined;
      return this.exploreWith(job, false);
    }
  }

  private exploreWith(
    { case: chosen, wanted, shown, mostStates, depth }: Job,
    usesClasses: boolean,
  ): Explored {
    const { problem, reduces } = this;
    if (
      this.workspace?.steps.nodes.length !== chosen.nodes ||
      this.workspace.steps.locals.values.length > MOST_LOCALS_KEPT ||
      this.workspace.classes.size > LARGEST_CLASSES
    )
      this.workspace = new Workspace(problem.plan, problem.properties, chosen.nodes, reduces);
    const { workspace } = this;
    const { steps, base, observer } = workspace;
    const reduced =
      reduces && depth === undefined ? new ReducedModel(workspace, problem, chosen, usesClasses) : undefined;
    const model = reduced ?? new NetworkModel(workspace, problem, chosen);
    const poll = (states: number): string | undefined =>
      memoryShortage() ? "the nodes' states have filled the memory" : this.poll(states);
    const { states, breaches, stopped } = search(model, { wanted, depth, mostStates, poll });
    const found = breaches.map(breach => {
      const { property } = breach;
      if (!(shown & (1 << property))) return { property, steps: breach.path.length - 1 };
      const real = reduced?.unfold(breach) ?? breach;
      return {
        property,
        steps: real.path.length - 1,
        example: counterexampleOf(real, chosen, workspace, problem),
      };
    });
    if (stopped) this.workspace = undefined;
    return {
      states,
      ends: model.ends,
      found,
      stopped:
        stopped ??
        (steps.hasTooManyDraws
          ? `an event has more than ${MOST_DRAW_COMBINATIONS} combinations of draws`
          : undefined),
      fired: [
        ...new Set(
          steps.fired.flatMap((rules, node) =>
            [...rules].map(rule => base.hosts[node].manifest.rules[rule].name),
          ),
        ),
      ],
      gaps: [...observer.gaps],
    };
  }
}
