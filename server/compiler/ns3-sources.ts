// Generates a protocol's part of an exported scenario.

import { URI } from 'langium';
import type { Project } from '../../language/project';
import { typeText } from '../../language/runtime/value-types';
import { generateNs3 } from '../../language/targets/ns3';
import { numberedPackets } from '../../language/targets/ns3/packets';
import { ExportRefusal } from '../../language/targets/refusal';
import type { Problem } from '../messages/language-server';
import type { Ns3Sources, Ns3SourcesOrder } from '../messages/ns3-sources';
import { soundAnalysis } from './analyses';
import { findProtocol } from './target';

export function ns3Sources(project: Project, { uri, name, rename }: Ns3SourcesOrder): Ns3Sources | Problem {
  const analysis = soundAnalysis(project, URI.parse(uri).toString());
  if ('problem' in analysis) return analysis;
  const [protocol] = findProtocol(project, analysis, name) ?? [];
  if (!protocol) return { problem: `There is no protocol ${name}.` };
  try {
    const packets = numberedPackets(protocol);
    return {
      files: [...generateNs3({ ...protocol, name: rename })].filter(([path]) =>
        /^(model|helper)\//.test(path),
      ),
      packets: packets.map(packet => packet.name),
      signature: JSON.stringify(
        packets.map(packet => [packet.name, packet.fields.map(field => [field.name, typeText(field.type)])]),
      ),
      overhears: protocol.rules.some(({ trigger }) => trigger.kind === 'overhear'),
    };
  } catch (error) {
    if (error instanceof ExportRefusal) return { problem: error.message, span: error.span };
    throw error;
  }
}
