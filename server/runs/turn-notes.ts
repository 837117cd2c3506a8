// What the steps of a scenario that lists its order of events would not show by themselves.

import type { Frame } from '../simulator/core/frames';
import { scheduledIn } from '../simulator/core/pending';
import type { Stimulus } from '../simulator/core/tracer';
import { Narration } from '../simulator/narration';
import type { Simulation } from '../simulator/simulation';

/** Each note is given once. */
export class TurnNotes {
  private repeated: { node: number; frame: Frame } | undefined;
  private hasLeftOrder = false;

  constructor(private readonly simulation: Simulation) {}

  /** A packet that is repeated still waits while it is received. */
  offered(node: number, stimulus: Stimulus): void {
    if (stimulus.kind !== 'receive' && stimulus.kind !== 'overhear') return;
    const { frame } = stimulus;
    const waits = scheduledIn(this.simulation.world).some(
      each => each.kind === 'reception' && each.node === node && each.item === frame,
    );
    this.repeated = waits ? { node, frame } : undefined;
  }

  /** Of the events since it was last asked. */
  take(): string[] {
    const { spec, turns } = this.simulation;
    const narration = new Narration(spec);
    const notes: string[] = [];
    if (this.repeated) {
      const { node, frame } = this.repeated;
      notes.push(
        `a copy of ${narration.packet(frame)} from ${narration.node(frame.from)} still waits for ${narration.node(node)}`,
      );
    }
    const left = turns?.note;
    if (left && !this.hasLeftOrder) notes.push(left);
    [this.repeated, this.hasLeftOrder] = [undefined, left !== undefined];
    return notes;
  }
}
