// Builds exported modules against Debian's ns-3, which comes without the CMake macros of a source tree.

import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { expect } from 'vitest';
import { libraryUri } from '../../language/library';
import type { Protocol } from '../../language/lowered/declarations';
import { generateNs3 } from '../../language/targets/ns3';
import { moduleNames } from '../../language/targets/ns3/module-names';
import { PACKAGE_ROOT, libraryFiles } from '../../server/files';
import { analyse, project } from '../support';
import { requirePackages } from './packages';

export const GENERATED = /-(packets|rules|headers|layouts)\.cc$/;

export const fixture = (name: string) => join(PACKAGE_ROOT, 'test/fixtures/ns3', name);
export const fixtureText = (name: string) => readFileSync(fixture(name), 'utf8');

export const lastProtocolOf = (text: string) =>
  analyse(text).declarations.findLast(({ kind }) => kind === 'protocol') as Protocol;

/** Every protocol of the library, by name. */
export function bundledProtocols() {
  const declared = libraryFiles().flatMap(file => project.analyse(libraryUri(file))!.declarations);
  return new Map(declared.flatMap(each => (each.kind === 'protocol' ? [[each.name, each] as const] : [])));
}

export function execute(program: string, args: string[], input = '') {
  return new Promise<{ failed: boolean; stdout: string; stderr: string }>(resolve => {
    const options = { maxBuffer: 1 << 29, timeout: 500_000 };
    const child = execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, stderr }),
    );
    // A program that stops early shows in its output.
    child.stdin!.on('error', () => {}).end(input);
  });
}

export class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), 'hopstep-ns3-'));
  private builds = 0;

  constructor() {
    requirePackages('libns3-dev', 'g++');
  }

  path(name: string) {
    return join(this.folder, name);
  }

  write(name: string, text: string) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
    return this.path(name);
  }

  private writeModule(folder: string, protocol: Protocol) {
    return [...generateNs3(protocol)].map(([name, text]) => this.write(`${folder}/${name}`, text));
  }

  /** Writes the module, and gives the sources of its library. Headers are found under ns3/, as in ns-3's build. */
  add(protocol: Protocol) {
    const files = this.writeModule(moduleNames(protocol.name)['hopstep-name'], protocol);
    for (const header of files.filter(file => file.endsWith('.h')))
      this.write(`include/ns3/${basename(header)}`, `#include "${header}"\n`);
    return files.filter(file => file.endsWith('.cc') && !file.endsWith('-example.cc'));
  }

  /** Any warning fails. */
  async compiler(...args: string[]) {
    const flags = [
      '-std=c++17',
      '-O0',
      '-Wall',
      '-Winvalid-pch',
      '-D_GLIBCXX_ASSERTIONS',
      '-I',
      this.path('include'),
    ];
    const { failed, stderr } = await execute('g++', [...flags, ...args]);
    expect(stderr.slice(0, 6000)).toBe('');
    expect(failed).toBe(false);
  }

  async precompile(headers: string[]) {
    const common = this.write('common.h', headers.map(header => `#include <${header}>\n`).join(''));
    await this.compiler('-x', 'c++-header', common, '-o', `${common}.gch`);
  }

  /** Compiles the sources as one unit, so that their headers are read once. */
  async compile(name: string, sources: string[], ...flags: string[]) {
    const unit = this.write(`${name}.cc`, sources.map(source => `#include "${source}"\n`).join(''));
    await this.compiler('-include', this.path('common.h'), ...flags, '-c', unit, '-o', `${unit}.o`);
    return `${unit}.o`;
  }

  /**
   * Compiles a module's generated sources as if they were those of `host`, another module. The other sources
   * differ between modules only in their namespace, so one build of them serves all.
   */
  compileAs(host: string, protocol: Protocol) {
    const [own, other] = [protocol.name, host].map(name => moduleNames(name).hopstep_name);
    // Protocols of the same name may be built at the same time.
    const folder = `${own}-${++this.builds}`;
    const sources = this.writeModule(folder, protocol).filter(file => GENERATED.test(file));
    return this.compile(folder, sources, ...(own === other ? [] : [`-D${own}=${other}`]));
  }

  async link(name: string, objects: string[], libraries: string[]) {
    await this.compiler(...objects, '-o', this.path(name), ...libraries.map(library => `-lns3-${library}`));
    return this.path(name);
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
