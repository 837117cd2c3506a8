import { describe, expect, test } from 'vitest';
import { generateNs3 } from '../../language/targets/ns3';
import { moduleNames } from '../../language/targets/ns3/module-names';
import { helper, identifier, quote } from '../../language/targets/ns3/names';
import { ExportRefusal } from '../../language/targets/refusal';
import { bundledProtocols, fixtureText, lastProtocolOf } from '../peers/ns3-build';
import { compile } from '../support';

function exported(text: string) {
  compile(text);
  return generateNs3(lastProtocolOf(text));
}

function refusalOf(text: string) {
  try {
    exported(text);
  } catch (error) {
    if (error instanceof ExportRefusal) return `${error.span.range.start.line + 1}: ${error.message}`;
    throw error;
  }
}

describe('the module', () => {
  test.each([...bundledProtocols()])(
    'of %s has a function for each rule, and builds every source',
    (name, protocol) => {
      const files = generateNs3(protocol);
      const module = moduleNames(name)['hopstep-name'];
      for (const rule of protocol.rules)
        expect(files.get(`model/${module}-rules.cc`)).toContain(`bool ${rule.name}_(`);
      const listed = files.get('CMakeLists.txt')!.match(/\S+\.(h|cc)$/gm)!;
      expect(listed.sort()).toEqual([...files.keys()].filter(path => /^(model|helper)\//.test(path)).sort());
      expect(files.get('examples/CMakeLists.txt')).toContain(`SOURCE_FILES ${module}-example.cc`);
      expect([...files].join()).not.toMatch(/hopstep.?name/i);
    },
  );

  test('has handlers that include nothing of ns-3', () => {
    const files = exported('protocol P {}');
    const reached = new Set(['hopstep-p-rules.cc', 'hopstep-p-packets.cc', 'hopstep-p-stores.cc']);
    for (const file of reached) {
      expect(file).not.toContain('ns3/');
      for (const [, included] of files.get(`model/${file}`)!.matchAll(/#include "(.*)"/g))
        reached.add(included);
    }
  });

  test('lets no doc comment end early, and leaves invariants to the simulator', () => {
    const files = exported(
      'protocol P {\n/// Says */ hello\u202e.\nrule greet on start {}\ninvariant sane { assert true } }',
    );
    expect(files.get('model/hopstep-p-rules.cc')).toContain('Says * / hello .');
    expect(files.get('model/hopstep-p-rules.cc')).not.toContain('sane');
  });

  test('has plain file names whatever the protocol is called', () => {
    for (const name of ['路由', '__proto__', '_', 'Name'])
      for (const path of exported(`protocol ${name} {}`).keys()) expect(path).toMatch(/^[\w./-]+$/);
  });

  test('has the same packet layout as a variant that declares no packets or fields', () => {
    const layoutOf = (name: string) =>
      /PACKET_LAYOUT = (\w+)/.exec([...generateNs3(bundledProtocols().get(name)!)].join())![1];
    expect(layoutOf('BlackHole')).toBe(layoutOf('Aodv'));
    expect(layoutOf('Aomdv')).not.toBe(layoutOf('Aodv'));
  });

  test('is the same each time', () => {
    expect(exported(fixtureText('awkward.hop'))).toEqual(exported(fixtureText('awkward.hop')));
  });
});

describe('names', () => {
  test('stay apart, and none is reserved in C++', () => {
    const names = [
      'a',
      'a_',
      '_a',
      'a__b',
      'a_b',
      'a_put',
      'xa_005f_X',
      'é',
      'x_00e9',
      'A_H',
      '__LINE_',
      'class',
    ];
    const spelt = names.flatMap(name => [identifier(name), helper(name, 'put')]);
    expect(new Set(spelt).size).toBe(spelt.length);
    for (const name of spelt) expect(name).toMatch(/^(?!.*__)[a-zA-Z]\w*$/);
  });

  test('strings are escaped byte by byte', () => {
    expect(quote('"\\\n1é??/')).toBe(String.raw`"\"\\\0121\303\251?\?/"`);
  });
});

describe('refusals name their place', () => {
  test('more packet types than a byte can number', () => {
    const packets = (count: number) =>
      Array.from({ length: count }, (_, index) => `packet K${index} size 4B {}\n`).join('');
    expect(refusalOf(`protocol P {\n${packets(255)}}`)).toBeUndefined();
    expect(refusalOf(`protocol P {\n${packets(256)}}`)).toMatch(/^257: .* at most 255 types/);
  });
});
