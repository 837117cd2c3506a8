import { Ledger } from './accounting/ledger';
import { Kernel } from './core/kernel';
import type { Medium, TrafficFlow } from './core/models';
import type { Setup, World } from './core/world';
import { Batteries } from './energy/batteries';
import { createMedium } from './media';
import { Movement } from './movement/movement';
import { flowsOf } from './traffic';

/** The core, with the models that the scenario names. */
export class Simulation extends Kernel {
  readonly flows: TrafficFlow[];
  readonly ledger: Ledger;
  readonly movement: Movement;
  readonly batteries: Batteries | undefined;
  readonly medium: Medium;

  /** Without a world, the run is at its start. */
  constructor(setup: Setup, world?: World) {
    super(setup, world);
    this.flows = flowsOf(setup);
    this.ledger = new Ledger(this);
    this.movement = new Movement(this);
    this.batteries = setup.spec.battery ? new Batteries(this, setup.spec.battery) : undefined;
    this.medium = createMedium(this, this.movement);
    this.connect(!world);
  }
}
