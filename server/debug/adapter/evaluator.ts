import { Fault } from '../../../language/runtime/faults';
import type { Host, NodeState } from '../../../language/runtime/host';
import type { InspectableHandlers, Network } from '../../../language/runtime/inspection';
import { instantiate } from '../../../language/runtime/load';
import type { Manifest } from '../../../language/runtime/manifest';
import type { Type } from '../../../language/runtime/value-types';
import type { WatchCompiler } from '../../compiler/watches';
import { SimulatedNetwork } from '../../simulator/invariants/simulated-network';
import type { Simulation } from '../../simulator/simulation';
import type { LoadedRun } from '../loaded-run';

/** An expression that cannot be compiled or has no value here. */
export class WatchError extends Error {}

/** A node in the middle of an event. */
export interface Moment {
  simulation: Simulation;
  node: number;
  state: NodeState;
  /** Before the firing, where that is known. */
  earlier?: NodeState;
  locals: readonly unknown[];
}

type Compiled = (state: NodeState, host: Host, network: Network, locals: readonly unknown[]) => unknown;

class MomentView extends SimulatedNetwork {
  constructor(
    private readonly moment: Moment,
    private readonly plain: Simulation,
  ) {
    super(moment.simulation);
    this.earlier = moment.earlier ?? moment.state;
  }

  override state(node: number): NodeState {
    return node === this.moment.node ? this.moment.state : super.state(node);
  }

  /** Without probes, so that a function called from an expression sets off no breakpoint. */
  override handlers(node: number): InspectableHandlers {
    return this.plain.hosts[node].handlers;
  }
}

export interface Expression {
  type: Type;
  at(moment: Moment): unknown;
}

export class Evaluator {
  private constructor(
    private readonly run: LoadedRun,
    private readonly compiler: WatchCompiler,
  ) {}

  static async of(run: LoadedRun): Promise<Evaluator> {
    const { watchCompilerFor } = await import('../../compiler');
    return new Evaluator(run, watchCompilerFor(run.compiled.sources));
  }

  /** `site` gives the locals that the expression can see. */
  compile(text: string, manifest: Manifest, site: number | undefined, wanted?: Type): Expression {
    const watch = this.compiler(manifest, {
      text,
      site: manifest.sites[site ?? -1] ?? {},
      nodeNames: this.run.info.nodes,
      roleNames: [...this.run.recording.simulation.setup.roles.keys()],
      wanted,
    });
    if ('error' in watch) throw new WatchError(watch.error);
    const compiled = instantiate<Compiled>(watch.code, {});
    const plain = this.run.recording.simulation;

    return {
      type: watch.type,
      at: moment => {
        try {
          return compiled(
            moment.state,
            moment.simulation.hosts[moment.node],
            new MomentView(moment, plain),
            moment.locals,
          );
        } catch (error) {
          if (error instanceof Fault) throw new WatchError(error.message);
          throw error;
        }
      },
    };
  }
}
