import {
  BreakpointEvent,
  ContinuedEvent,
  DebugSession,
  Event,
  InitializedEvent,
  InvalidatedEvent,
  OutputEvent,
  TerminatedEvent,
} from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { DEBUG_REQUESTS, SHOW_FRAME_EVENT } from '../../messages/debugger';
import type { LaunchSettings } from '../../messages/debugger';
import type { Mover, Session } from '../session';
import type { Breakpoint } from './breakpoints';
import { Debuggee } from './debuggee';
import { WatchError } from './evaluator';
import { EXCEPTIONS } from './runner';
import type { Halt, Motion } from './runner';
import type { Variable } from './variables';
import type { Position, Walker } from './walker';

const THREAD = 1;

type Direction = 'forward' | 'backward';

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsFunctionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsStepBack: true,
  supportsRestartRequest: true,
  exceptionBreakpointFilters: EXCEPTIONS,
};

/** The Debug Adapter Protocol over a session. Lines and columns count from 1, as VS Code's do. */
export class HopDebugAdapter extends DebugSession {
  private debuggee!: Debuggee;
  private settings!: LaunchSettings;
  /** By source path, or under a name for the function and the data breakpoints. */
  private readonly breakpoints = new Map<string, Breakpoint[]>();
  private breakpointCount = 0;
  private exceptions = new Set(EXCEPTIONS.filter(each => each.default).map(each => each.filter));
  private handles: Variable[] = [];
  /** The move that is under way. A pause marks it, and any other move replaces it. */
  private motion: { paused: boolean } | undefined;
  /** Who caused the latest stop. */
  private mover: Mover = 'debugger';

  /** `prepare` sees to it that the session has the run that a launch or a restart asks for. */
  constructor(
    private readonly session: Session,
    private readonly prepare: (settings: LaunchSettings) => Promise<void>,
  ) {
    super();
  }

  /** The base class would end the process. */
  override shutdown(): void {
    this.motion = undefined;
    this.session.onMoved = undefined;
    if (this.session.stop >= 0) this.session.goTo(this.session.step, 'debugger');
  }

  private async answer<R extends Dap.Response>(
    response: R,
    work: () => R['body'] | Promise<R['body']>,
  ): Promise<void> {
    try {
      response.body = await work();
    } catch (error) {
      response.success = false;
      response.message = (error as Error).message;
      if (!(error instanceof WatchError))
        response.body = { error: { id: 1, format: response.message.replace(/[{}]/g, ''), showUser: true } };
    }
    this.sendResponse(response);
  }

  protected override initializeRequest(response: Dap.InitializeResponse): void {
    void this.answer(response, () => CAPABILITIES);
  }

  /** Takes up the run that the settings ask for. */
  private async launch(settings: LaunchSettings): Promise<void> {
    this.motion = this.session.onMoved = undefined;
    await this.prepare(settings);
    await this.session.loading;
    const { run, problem } = this.session;
    if (!run || problem) throw new Error(problem ?? 'There is no run to debug.');
    this.settings = settings;
    this.session.onMoved = mover => void this.follow(mover);
    await this.adoptRun();
  }

  private async adoptRun(): Promise<void> {
    this.motion = undefined;
    this.debuggee = new Debuggee(this.session, this.session.run!);
    for (const status of await this.arm()) this.sendEvent(new BreakpointEvent('changed', status));
  }

  protected override launchRequest(
    response: Dap.LaunchResponse,
    settings: Dap.LaunchRequestArguments & LaunchSettings,
  ): void {
    void this.answer(response, async () => {
      await this.launch(settings);
      this.sendEvent(new InitializedEvent());
    });
  }

  protected override configurationDoneRequest(response: Dap.ConfigurationDoneResponse): void {
    this.sendResponse(response);
    this.begin();
  }

  /** The request has the launch configuration as it is now. */
  protected override async restartRequest(
    response: Dap.RestartResponse,
    latest: Dap.RestartArguments | undefined,
  ): Promise<void> {
    await this.answer(response, () =>
      this.launch((latest?.arguments as LaunchSettings | undefined) ?? this.settings),
    );
    if (response.success) this.begin();
    else this.sendEvent(new TerminatedEvent());
  }

  /** With no breakpoint to run to, it waits at the start. */
  private begin(): void {
    const { position } = this.debuggee;
    const waits =
      this.settings.stopOnEntry ?? [...this.breakpoints.values()].every(list => list.length === 0);
    if (waits) this.halt({ position, reason: 'entry' });
    else void this.runOn('forward', { inclusive: true });
  }

  private async follow(mover: Mover): Promise<void> {
    if (mover === 'debugger') return;
    if (mover === 'load') await this.adoptRun();
    // A restart or a disconnect has come in the meantime.
    if (!this.session.onMoved) return;
    this.halt({ position: this.debuggee.runner.walker.startOf(this.session.step), reason: 'step' }, mover);
  }

  private halt(halt: Halt, mover: Mover = 'debugger'): void {
    this.motion = undefined;
    this.mover = mover;
    this.handles = [];
    this.debuggee.moveTo(halt, mover !== 'panel');
    const { reason, description, breakpointId } = halt;
    const body: Dap.StoppedEvent['body'] = {
      reason,
      description,
      text: description,
      threadId: THREAD,
      allThreadsStopped: true,
      hitBreakpointIds: breakpointId === undefined ? undefined : [breakpointId],
      // The user is working in the panel, or typing.
      preserveFocusHint: mover !== 'debugger',
    };
    this.sendEvent(new Event('stopped', body));
    // With that hint the editor keeps its frame, and would keep that frame's old values too.
    if (mover === 'load') this.sendEvent(new InvalidatedEvent(['variables']));
  }

  /** Runs to the next reason to stop, or to the goal if that comes first. */
  private async runOn(direction: Direction, limits: Pick<Motion, 'inclusive' | 'goal'> = {}): Promise<void> {
    const { runner, position } = this.debuggee;
    const motion = (this.motion = { paused: false });
    runner.exceptions = this.exceptions;
    if (!limits.goal) this.sendEvent(new ContinuedEvent(THREAD, true));
    const halt = await runner[direction](position, {
      ...limits,
      paused: () => motion.paused || this.motion !== motion,
      print: line => this.sendEvent(new OutputEvent(`${line}\n`, 'stdout')),
    });
    if (this.motion === motion) this.halt(halt);
  }

  /** Calls `move` once the recording has the next firing, unless another move comes first. */
  private async whenRecorded(
    response: Dap.Response,
    move: (walker: Walker, from: Position) => unknown,
  ): Promise<void> {
    this.sendResponse(response);
    const { runner, position } = this.debuggee;
    const motion = (this.motion = { paused: false });
    await this.session.until(() => motion.paused || runner.walker.neighbour(position.step, 1) !== undefined);
    if (this.motion !== motion) return;
    if (motion.paused) this.halt({ position, reason: 'pause' });
    else await move(runner.walker, position);
  }

  /** A step stops for whatever Continue would stop for on its way. */
  private step(
    response: Dap.Response,
    direction: Direction,
    goalOf: (walker: Walker, from: Position) => Position | undefined,
  ): void {
    void this.whenRecorded(response, (walker, from) => this.runOn(direction, { goal: goalOf(walker, from) }));
  }

  protected override continueRequest(response: Dap.ContinueResponse): void {
    this.sendResponse(response);
    void this.runOn('forward');
  }

  protected override reverseContinueRequest(response: Dap.ReverseContinueResponse): void {
    this.sendResponse(response);
    void this.runOn('backward');
  }

  protected override pauseRequest(response: Dap.PauseResponse): void {
    this.sendResponse(response);
    if (this.motion) this.motion.paused = true;
  }

  protected override stepInRequest(response: Dap.StepInResponse): void {
    this.step(response, 'forward', (walker, from) => walker.forward(from, Infinity));
  }

  protected override nextRequest(response: Dap.NextResponse): void {
    this.step(response, 'forward', (walker, from) => walker.forward(from, 0));
  }

  protected override stepOutRequest(response: Dap.StepOutResponse): void {
    this.step(response, 'forward', (walker, from) => walker.forward(from, -1));
  }

  protected override stepBackRequest(response: Dap.StepBackResponse): void {
    this.step(response, 'backward', (walker, from) => walker.backward(from));
  }

  protected override customRequest(command: string, response: Dap.Response, args: unknown): void {
    const direction =
      command === DEBUG_REQUESTS.nextFiring ? 1 : command === DEBUG_REQUESTS.previousFiring ? -1 : undefined;
    if (!direction) return super.customRequest(command, response, args);
    void this.whenRecorded(response, (walker, from) => {
      const step = walker.neighbour(from.step, direction);
      this.halt(
        step === undefined
          ? { position: from, reason: 'end', description: 'The run goes no further' }
          : { position: walker.startOf(step), reason: 'step' },
      );
    });
  }

  private arm(): Promise<Dap.Breakpoint[]> {
    return this.debuggee.arm([...this.breakpoints.values()].flat());
  }

  private replaceBreakpoints(
    response: Dap.SetBreakpointsResponse,
    group: string,
    given: Omit<Breakpoint, 'id'>[],
  ): void {
    const breakpoints = given.map(breakpoint => ({ ...breakpoint, id: ++this.breakpointCount }));
    this.breakpoints.set(group, breakpoints);
    void this.answer(response, async () => ({
      breakpoints: (await this.arm()).filter(status => breakpoints.some(({ id }) => id === status.id)),
    }));
  }

  protected override setBreakPointsRequest(
    response: Dap.SetBreakpointsResponse,
    { source, breakpoints = [] }: Dap.SetBreakpointsArguments,
  ): void {
    const path = source.path ?? '';
    this.replaceBreakpoints(
      response,
      path,
      breakpoints.map(each => ({ ...each, place: { path, line: each.line - 1 } })),
    );
  }

  protected override setFunctionBreakPointsRequest(
    response: Dap.SetFunctionBreakpointsResponse,
    { breakpoints }: Dap.SetFunctionBreakpointsArguments,
  ): void {
    this.replaceBreakpoints(
      response,
      'functions',
      breakpoints.map(each => ({ ...each, place: { name: each.name.trim() } })),
    );
  }

  protected override setDataBreakpointsRequest(
    response: Dap.SetDataBreakpointsResponse,
    { breakpoints }: Dap.SetDataBreakpointsArguments,
  ): void {
    this.replaceBreakpoints(
      response,
      'data',
      breakpoints.map(each => ({ ...each, place: { variable: JSON.parse(each.dataId) } })),
    );
  }

  protected override dataBreakpointInfoRequest(
    response: Dap.DataBreakpointInfoResponse,
    { variablesReference = 0, name }: Dap.DataBreakpointInfoArguments,
  ): void {
    void this.answer(response, (): Dap.DataBreakpointInfoResponse['body'] => {
      const path = this.handles[variablesReference - 1]
        ?.children?.()
        .find(child => child.name === name)?.path;
      if (!path)
        return {
          dataId: null,
          description: "Only a node's variables, entries, machines and timers can be watched.",
        };
      const [node, ...names] = path;
      return {
        dataId: JSON.stringify(path),
        description: `${names.join(' ')} at ${this.debuggee.run.info.nodes[node]}`,
        accessTypes: ['write'],
      };
    });
  }

  protected override setExceptionBreakPointsRequest(
    response: Dap.SetExceptionBreakpointsResponse,
    { filters }: Dap.SetExceptionBreakpointsArguments,
  ): void {
    this.exceptions = new Set(filters);
    this.sendResponse(response);
  }

  protected override exceptionInfoRequest(response: Dap.ExceptionInfoResponse): void {
    void this.answer(response, () => ({
      exceptionId: '',
      description: this.debuggee.halt?.description,
      breakMode: 'always' as const,
    }));
  }

  protected override threadsRequest(response: Dap.ThreadsResponse): void {
    void this.answer(response, () => ({
      threads: [{ id: THREAD, name: this.session.run?.info.scenario ?? 'Hopstep' }],
    }));
  }

  protected override async stackTraceRequest(response: Dap.StackTraceResponse): Promise<void> {
    await this.answer(response, () => ({ stackFrames: this.debuggee.inspector.frames() }));
    if (this.mover === 'panel' && !this.motion) this.sendEvent(new Event(SHOW_FRAME_EVENT));
  }

  private handleOf(variable: Variable): number {
    return variable.children ? this.handles.push(variable) : 0;
  }

  protected override scopesRequest(response: Dap.ScopesResponse, { frameId }: Dap.ScopesArguments): void {
    void this.answer(response, () => ({
      scopes: this.debuggee.inspector
        .scopes(frameId)
        .map(scope => ({ name: scope.name, variablesReference: this.handleOf(scope), expensive: false })),
    }));
  }

  protected override variablesRequest(
    response: Dap.VariablesResponse,
    { variablesReference }: Dap.VariablesArguments,
  ): void {
    void this.answer(response, () => ({
      variables: (this.handles[variablesReference - 1]?.children?.() ?? []).map(child => ({
        name: child.name,
        value: child.text,
        type: child.type,
        evaluateName: child.expression,
        variablesReference: this.handleOf(child),
      })),
    }));
  }

  protected override evaluateRequest(
    response: Dap.EvaluateResponse,
    { expression, frameId }: Dap.EvaluateArguments,
  ): void {
    void this.answer(response, async () => {
      const result = await this.debuggee.evaluate(expression, frameId);
      return { result: result.text, type: result.type, variablesReference: this.handleOf(result) };
    });
  }
}
