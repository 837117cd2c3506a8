// Compiles the 802.11 MAC from AssemblyScript to WebAssembly, as a module that every bundle can import.
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const WIFI = 'server/simulator/media/wifi';
const FLAGS = '-O3 --runtime stub --noAssert --use abort= --enable simd --outFile mac.wasm'.split(' ');

export async function buildMac() {
  let binary;
  const { error } = await asc.main([`${WIFI}/mac/index.ts`, ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw error;
  mkdirSync(`${WIFI}/generated`, { recursive: true });
  writeFileSync(
    `${WIFI}/generated/mac-binary.ts`,
    `// prettier-ignore\nexport const MAC_BINARY: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
