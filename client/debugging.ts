import * as vscode from 'vscode';
import { DEBUG_REQUESTS, DEBUG_TYPE } from '../server/messages/debugger';
import type { LaunchSettings } from '../server/messages/debugger';
import { LIBRARY_SCHEME } from '../server/messages/language-server';
import type { RunTarget } from '../server/messages/language-server';
import { chooseScenario } from './choose-scenario';
import type { LanguageServer } from './language-client';
import type { RunPanel } from './run-panel';

/** `inPlace` debugs the panel's run from the step that it is at. */
type Configuration = vscode.DebugConfiguration &
  Partial<LaunchSettings> &
  Pick<RunTarget, 'experiment'> & { inPlace?: boolean };

function configurationOf({ uri, settings = [], ...rest }: RunTarget): Configuration {
  return {
    type: DEBUG_TYPE,
    request: 'launch',
    name: rest.scenario ?? 'Hopstep',
    program: uri,
    set: Object.fromEntries(settings),
    ...rest,
  };
}

function targetOf(
  { program = '', scenario, protocol, seed, set = {}, invariants, experiment }: Configuration,
  folder?: vscode.WorkspaceFolder,
): RunTarget {
  const isUri = new RegExp(`^(file|untitled|${LIBRARY_SCHEME}):`).test(program);
  const isAbsolute = /^([a-z]:)?[\\/]/i.test(program);
  const uri = isUri
    ? vscode.Uri.parse(program)
    : isAbsolute || !folder
      ? vscode.Uri.file(program)
      : vscode.Uri.joinPath(folder.uri, program);
  const settings = Object.entries(set).map(([name, value]): [string, string] => [name, String(value)]);
  return { uri: uri.toString(), scenario, protocol, seed, settings, invariants, experiment };
}

export function startDebugging(target: RunTarget, inPlace = false): Thenable<boolean> {
  const configuration = { ...configurationOf(target), ...(inPlace && { inPlace, stopOnEntry: true }) };
  return vscode.debug.startDebugging(undefined, configuration, { suppressSaveBeforeStart: true });
}

export function registerDebugging(server: LanguageServer, panel: RunPanel): vscode.Disposable[] {
  const provider: vscode.DebugConfigurationProvider = {
    // F5 without a launch.json gives an empty configuration.
    async resolveDebugConfiguration(_, configuration: Configuration) {
      if (configuration.program) return configuration;
      const target = await chooseScenario(server, panel.target);
      return target && { ...configurationOf(target), ...configuration };
    },
    async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration: Configuration) {
      const problem =
        configuration.inPlace && panel.target ? undefined : await panel.open(targetOf(configuration, folder));
      if (problem) void vscode.window.showErrorMessage(`Cannot debug: ${problem}`);
      // The console would take a third of the panel's height, so it opens only when asked for.
      return problem || configuration.noDebug
        ? undefined
        : { internalConsoleOptions: 'neverOpen', ...configuration };
    },
  };
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, provider),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor: () =>
        new vscode.DebugAdapterInlineImplementation(panel.connectDebugger()),
    }),
    ...Object.values(DEBUG_REQUESTS).map(request =>
      vscode.commands.registerCommand(`hopstep.${request}`, () =>
        vscode.debug.activeDebugSession?.customRequest(request),
      ),
    ),
  ];
}
