import type { DataPacket } from '../../language/runtime/host';
import type { Flow, Happening } from '../../language/runtime/scenario';
import { setLink } from './ideal-medium';
import { endCopy } from './ledger';
import type { Simulation } from './simulation';
import { nextPacketTime } from './traffic';
import type { Injection } from './traffic';
import type { World } from './world';

/** Carries out what the scenario asks for: its traffic, its happenings, and the starts and stops of nodes. */
export class Director {
  private readonly world: World;

  constructor(
    private readonly simulation: Simulation,
    private readonly flows: Flow[],
    private readonly singles: Injection[],
  ) {
    this.world = simulation.world;
  }

  begin(): void {
    const { simulation } = this;
    simulation.hosts.forEach((_, node) => this.boot(node));
    simulation.spec.happenings.forEach((happening, index) => {
      if (happening.kind !== 'move' || happening.where)
        simulation.schedule('happening', happening.time, 0, index, null);
    });
    this.flows.forEach((_, index) => {
      const time = this.nextOfFlow(index);
      if (time < Infinity) simulation.schedule('flow', time, 0, index, null);
    });
  }

  /** When a flow sends its next packet, or Infinity. */
  nextOfFlow(index: number): number {
    const { world } = this;
    const time = nextPacketTime(
      this.flows[index],
      world.ledger.flows[index].sent,
      world.now,
      world.trafficStreams,
      index,
    );
    // A packet handed over at the very end could never arrive.
    return time < this.simulation.spec.duration ? time : Infinity;
  }

  happen(happening: Happening, reason: string): void {
    this.simulation.tracer?.happened?.(happening);
    const { medium } = this.world;
    if (happening.kind === 'send') {
      const { source, destination } = happening;
      const single = this.singles.findIndex(
        send => send.source === source && send.destination === destination,
      );
      this.simulation.originate(happening, this.flows.length + single);
    } else if (happening.kind === 'fail' || happening.kind === 'reboot') {
      this.shutDown(happening.node, reason);
      if (happening.kind === 'reboot' && !this.simulation.batteries?.isEmpty(happening.node))
        this.boot(happening.node);
    } else if (medium.kind === 'ideal' && (happening.kind === 'break' || happening.kind === 'heal')) {
      setLink(
        medium,
        happening.a,
        happening.b,
        happening.kind === 'heal' ? 'up' : happening.silently ? 'silent' : 'broken',
      );
    }
  }

  private boot(node: number): void {
    this.simulation.medium.startUp(node);
    this.simulation.enter(node).reset(true);
    this.simulation.schedule('start', this.world.now, node, this.world.nodes[node].boots, null);
  }

  private shutDown(node: number, reason: string): void {
    const record = this.world.nodes[node];
    const host = this.simulation.enter(node);
    for (const { data, ticket } of record.buffered.splice(0)) {
      this.simulation.noteDrop(node, data as DataPacket, ticket, reason);
      endCopy(this.world.ledger, ticket);
    }
    this.simulation.medium.shutDown(node);
    host.reset(false);
  }
}
