const indented = (lines: string[]): string => lines.map(line => `    ${line}\n`).join('');
const libraries = (names: string[]): string => indented(names.map(name => `\${lib${name}}`));

const USED = ['core', 'network', 'internet', 'mobility', 'wifi', 'energy'];

/** A program in examples/, with the libraries that it needs beyond the module's own. */
export interface Example {
  name: string;
  sources: string[];
  libraries: string[];
}

/** The build files for these sources. ns-3's `build_lib` adds the folder examples/ when examples are on. */
export function cmakeFiles(
  module: string,
  paths: string[],
  example: Example = {
    name: `${module}-example`,
    sources: [`${module}-example.cc`],
    libraries: ['applications'],
  },
): [path: string, text: string][] {
  const own = (extension: string): string =>
    indented(paths.filter(path => path.endsWith(extension) && !path.startsWith('examples/')).sort());
  return [
    [
      'CMakeLists.txt',
      `build_lib(\n  LIBNAME ${module}\n  SOURCE_FILES\n${own('.cc')}  HEADER_FILES\n${own('.h')}` +
        `  LIBRARIES_TO_LINK\n${libraries(USED)})\n`,
    ],
    [
      'examples/CMakeLists.txt',
      `build_lib_example(\n  NAME ${example.name}\n  SOURCE_FILES ${example.sources.join(' ')}\n` +
        `  LIBRARIES_TO_LINK\n${libraries([module, ...USED, ...example.libraries])})\n`,
    ],
  ];
}
