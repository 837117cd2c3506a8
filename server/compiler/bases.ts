import { compileProtocol } from '../../language/compile';
import type { Project } from '../../language/project';
import type { CompiledProtocol, Manifest } from '../../language/runtime/manifest';

/** The protocols that a variant extends directly, in the order of its `extends`. An exported module has none. */
export function directBases(project: Project, { lineage, files = [] }: Manifest): CompiledProtocol[] {
  const ancestors = files.slice(0, -1).flatMap((uri, index) => {
    const protocols = project.analyse(uri)?.declarations.filter(declared => declared.kind === 'protocol');
    return protocols?.find(({ name }) => name === lineage[index]) ?? [];
  });
  const indirect = ancestors.flatMap(({ layers }) => layers.slice(0, -1));
  return ancestors.filter(({ layers }) => !indirect.includes(layers.at(-1)!)).map(compileProtocol);
}
