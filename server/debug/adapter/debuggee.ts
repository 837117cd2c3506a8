import type { DebugProtocol } from '@vscode/debugprotocol';
import type { LoadedRun } from '../loaded-run';
import type { Session } from '../session';
import { bind } from './breakpoints';
import type { Breakpoint, Trap } from './breakpoints';
import { Evaluator } from './evaluator';
import { Inspector } from './inspector';
import { Runner } from './runner';
import type { Halt } from './runner';
import { locationOf } from './sources';
import type { Variable } from './variables';
import type { Position } from './walker';

/** The debugger's view of one loaded run. An edit of the source makes a new run, and a new one of these. */
export class Debuggee {
  readonly runner: Runner;
  position: Position;
  halt: Halt | undefined;
  private inspected: Inspector | undefined;
  private evaluator: Promise<Evaluator> | undefined;

  constructor(
    private readonly session: Session,
    readonly run: LoadedRun,
  ) {
    this.runner = new Runner(run);
    this.position = this.runner.walker.startOf(session.step);
  }

  get inspector(): Inspector {
    return (this.inspected ??= new Inspector(this.run, this.runner.walker, this.position));
  }

  /** Takes the panel along, unless it is the panel that moved: that one is about to be drawn. */
  moveTo(halt: Halt, withPanel: boolean): void {
    [this.halt, this.position, this.inspected] = [halt, halt.position, undefined];
    // Looking first gives the replay its snapshots, so that it does not run the event twice.
    void this.inspector;
    if (withPanel) this.session.goTo(halt.position.step, 'debugger', halt.position.stop);
    else this.session.stop = halt.position.stop;
  }

  async evaluate(text: string, frameId: number | undefined): Promise<Variable> {
    const evaluator = await (this.evaluator ??= Evaluator.of(this.run));
    return this.inspector.evaluate(evaluator, text, frameId);
  }

  /** Arms the breakpoints, and says what became of each. */
  async arm(breakpoints: Breakpoint[]): Promise<DebugProtocol.Breakpoint[]> {
    const { hosts, setup } = this.run.recording.simulation;
    const hasExpressions = breakpoints.some(({ condition, logMessage }) => condition || logMessage);
    const evaluator = hasExpressions ? await (this.evaluator ??= Evaluator.of(this.run)) : undefined;
    const manifests = [...new Set(setup.protocols.map(({ manifest }) => manifest))];
    const bound = breakpoints.map(breakpoint =>
      bind(breakpoint, manifests, node => hosts[node]?.manifest, evaluator),
    );
    this.runner.setTraps(bound.flatMap(({ traps }): Trap[] => traps));
    return bound.map(({ status, span }) => ({ ...status, ...(span && { line: locationOf(span).line }) }));
  }
}
