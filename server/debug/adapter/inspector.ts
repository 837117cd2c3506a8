import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Manifest } from '../../../language/runtime/manifest';
import type { Instance } from '../../../language/runtime/machines';
import { propertyName, timeText } from '../../../language/runtime/value-text';
import { recordType } from '../../../language/types/types';
import type { Call, EventDetail, Stop } from '../event-capture';
import type { LoadedRun } from '../loaded-run';
import type { Evaluator, Moment } from './evaluator';
import { locationOf } from './sources';
import { Describer } from './variables';
import type { Variable } from './variables';
import type { Position, Walker } from './walker';

/** The call stack and the variables at one position. It is made anew whenever the debugger moves. */
export class Inspector {
  private readonly detail: EventDetail | undefined;
  private readonly stop: Stop | undefined;
  /** Innermost first. */
  private readonly calls: Call[];
  private readonly moment: Omit<Moment, 'locals'>;
  private readonly manifest: Manifest;
  private readonly describer: Describer;

  constructor(
    private readonly run: LoadedRun,
    walker: Walker,
    private readonly position: Position,
  ) {
    const { step, stop } = position;
    this.detail = step >= 0 ? walker.detail(step, stop) : undefined;
    this.stop = this.detail?.stops[stop];
    // In a guard, the outermost call has no statement.
    this.calls = (this.stop?.snapshot?.calls ?? []).filter(Boolean).reverse();
    const { simulation } = run.replay;
    const node = Math.max(0, step >= 0 ? run.recording.log.steps.data.node[step] : 0);
    const state = this.stop?.snapshot?.state ?? simulation.world.nodes[node].state;
    this.moment = {
      simulation,
      node,
      state,
      earlier: this.stop?.fired ? this.detail!.firings[this.stop.firings - 1].before : state,
    };
    this.manifest = simulation.hosts[node].manifest;
    this.describer = new Describer(simulation.spec, this.manifest, simulation.hosts[node]);
  }

  frames(): DebugProtocol.StackFrame[] {
    const { manifest, stop, run } = this;
    const { step } = this.position;
    const frames: Omit<DebugProtocol.StackFrame, 'id'>[] = this.calls.map(({ site }, index) => {
      const { owner, span } = manifest.sites[site];
      const isRule = stop!.fired && index === this.calls.length - 1;
      return { name: isRule ? `rule ${owner}` : `${owner}()`, ...locationOf(span) };
    });
    if (stop && !stop.fired)
      frames.push({
        name: `guard of ${manifest.rules[stop.rule].name}`,
        ...locationOf(manifest.rules[stop.rule].span),
      });
    const row = step >= 0 ? run.recording.log.row(step) : undefined;
    if (!stop) {
      const { recorder, fault } = run.recording;
      const span = recorder.violations.get(step)?.span ?? (row?.kind === 'fault' ? fault?.span : undefined);
      frames.push({ name: row?.title ?? 'start', ...locationOf(span ?? run.compiled.program.scenario.span) });
    }
    const labels = row
      ? [row.event, `${row.node >= 0 ? `node ${run.info.nodes[row.node]} ` : ''}at ${timeText(row.time)}`]
      : [];
    for (const name of labels) frames.push({ name, line: 0, column: 0, presentationHint: 'label' });
    return frames.map((frame, index) => ({ id: index + 1, ...frame }));
  }

  scopes(frameId: number): Variable[] {
    const { describer, manifest } = this;
    const { simulation, node, state } = this.moment;
    const { nodes } = this.run.info;
    const scope = (name: string, children: () => Variable[]): Variable => ({ name, text: '', children });
    const stimulus = this.detail?.stimulus;
    const packet = stimulus && 'frame' in stimulus ? stimulus : undefined;
    const others = (): Variable[] =>
      simulation.hosts
        .filter(({ address }) => address !== node)
        .map(host => {
          const own = new Describer(simulation.spec, host.manifest, host);
          const name = nodes[host.address];
          return {
            name,
            text: host.manifest.name + (host.up ? '' : ', down'),
            children: () => own.state(host.address, host.state, `${name}.`),
          };
        });
    return [
      scope('Locals', () => this.locals(this.calls[frameId - 1])),
      ...(packet ? [scope('Packet, as sent', () => this.packetFields(packet))] : []),
      scope(`This node, ${nodes[node]}`, () => describer.state(node, state, '')),
      scope('Other nodes', others),
      scope('Parameters', () =>
        describer.fields(simulation.hosts[node].handlers.params, manifest.params, ''),
      ),
    ];
  }

  private packetFields(
    stimulus: Extract<NonNullable<EventDetail['stimulus']>, { frame: unknown }>,
  ): Variable[] {
    const { packet, from } = stimulus.frame;
    const seen = { ...packet, sender: from, signal: 'signal' in stimulus ? stimulus.signal : 0 };
    return [
      { name: '(type)', text: packet.$type },
      ...(this.describer.value('', seen, recordType(packet.$type)).children?.() ?? []),
    ];
  }

  /** A rule's machine counts among its locals, because its variables are named like them. */
  private locals(call: Call | undefined): Variable[] {
    if (!call) return [];
    const { describer, manifest } = this;
    const { locals = [], instance } = manifest.sites[call.site];
    const own = locals.flatMap(({ name, type }, index) =>
      name.includes('.') ? [] : describer.value(name, call.locals[index], type, name),
    );
    const machine = manifest.machines.find(({ name }) => name === instance?.machine);
    if (!machine || !instance) return own;
    const { simulation, node, state } = this.moment;
    const keys = instance.keys.map(key => call.locals[locals.findIndex(({ name }) => name === key)]);
    const host = simulation.hosts[node];
    const described = describer.instance(
      machine,
      host.handlers.machines[propertyName(machine.name)](state, host, ...keys) as Instance,
      '',
    );
    const parts = described.children!().map((part): Variable => ({
      ...part,
      path: [node, machine.name, described.name, part.name],
    }));
    return [...own, { ...parts[0], name: described.name }, ...parts.slice(1)];
  }

  evaluate(evaluator: Evaluator, text: string, frameId = 1): Variable {
    const call = this.calls[frameId - 1] as Call | undefined;
    const expression = evaluator.compile(text, this.manifest, call?.site);
    return this.describer.value(
      text,
      expression.at({ ...this.moment, locals: call?.locals ?? [] }),
      expression.type,
      text,
    );
  }
}
