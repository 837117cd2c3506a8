import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { DEBUG_REQUESTS, DEBUG_TYPE, SHOW_FRAME_EVENT } from '../server/messages/debugger';
import { chooseScenario } from './choose-scenario';
import { configurationOf, targetOf } from './debug-configuration';
import type { Configuration } from './debug-configuration';
import type { DebugRelay } from './debug-relay';
import type { LanguageServer } from './language-client';
import type { RunPanel } from './run-panel';

const refuse = (problem: string): void => void vscode.window.showErrorMessage(`Cannot debug: ${problem}`);

/** Gives the panel a debug session's run, at its start and at each restart. */
async function connect(session: vscode.DebugSession, panel: RunPanel): Promise<DebugRelay> {
  const configuration: Configuration = session.configuration;
  let target = targetOf(configuration, session.workspaceFolder);
  const problem = configuration.inPlace && panel.target ? undefined : await panel.open(target, true);
  if (problem) throw new Error(`Cannot debug: ${problem}`);
  const relay = panel.connectDebugger(async (latest = configuration) => {
    const earlier = target;
    target = targetOf(latest, session.workspaceFolder);
    const problem = await panel.restart(target, isDeepStrictEqual(target, earlier));
    if (!problem) return;
    refuse(problem);
    relay.end();
  });
  return relay;
}

export function registerDebugging(server: LanguageServer, panel: RunPanel): vscode.Disposable[] {
  const provider: vscode.DebugConfigurationProvider = {
    // F5 without a launch.json gives an empty configuration.
    async resolveDebugConfiguration(_, configuration: Configuration) {
      if (configuration.program) return configuration;
      const target = await chooseScenario(server, panel.target);
      return target && { ...configurationOf(target), ...configuration };
    },
    // A restart with a changed configuration comes here too, so a sound run is not yet opened.
    async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration: Configuration) {
      const target = targetOf(configuration, folder);
      const compiled = configuration.inPlace ? undefined : await server.request('hopstep/compile', target);
      const problem = compiled && 'problem' in compiled ? compiled.problem : undefined;
      if (problem) refuse(problem);
      // The panel shows a problem with its place, and it ends a session that would restart with the old settings.
      if (problem || configuration.noDebug) await panel.open(target);
      // The console would take a third of the panel's height, so it opens only when asked for.
      return problem || configuration.noDebug
        ? undefined
        : { internalConsoleOptions: 'neverOpen', ...configuration };
    },
  };
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, provider),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor: async session =>
        new vscode.DebugAdapterInlineImplementation(await connect(session, panel)),
    }),
    vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event }) => {
      // Of VS Code's commands that select a frame, only this one leaves the keyboard where it is.
      // With null for a session, it takes the top frame of the one that has stopped.
      if (session.type === DEBUG_TYPE && event === SHOW_FRAME_EVENT)
        void vscode.commands.executeCommand('workbench.action.debug.focusProcess', null);
    }),
    ...Object.values(DEBUG_REQUESTS).map(request =>
      vscode.commands.registerCommand(`hopstep.${request}`, () =>
        vscode.debug.activeDebugSession?.customRequest(request),
      ),
    ),
  ];
}
