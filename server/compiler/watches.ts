import { Project } from '../../language/project';
import type { Manifest } from '../../language/runtime/manifest';
import { compileWatch } from '../../language/watch';
import type { Watch, WatchRequest } from '../../language/watch';

export type WatchCompiler = (manifest: Pick<Manifest, 'uri' | 'name'>, request: WatchRequest) => Watch;

/** `sources` are the texts that the run was compiled from, which the files may no longer be. */
export function watchCompilerFor(sources: Record<string, string>): WatchCompiler {
  const project = new Project({ read: uri => sources[uri], libraryFiles: () => [] });
  return ({ uri, name }, request) => {
    const protocol = project
      .analyse(uri)
      ?.declarations.find(declared => declared.kind === 'protocol' && declared.name === name);
    return protocol?.kind === 'protocol'
      ? compileWatch(protocol, request)
      : { error: `The source of ${name} is not at hand.` };
  };
}
