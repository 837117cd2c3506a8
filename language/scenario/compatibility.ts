// Whether a protocol can take part in a scenario. Every way of choosing one asks here.
import type { Manifest } from '../runtime/manifest';
import type { ScenarioSpec } from './scenario';
import { typeText } from '../runtime/value-types';

/** As much of a manifest as tells whether two protocols understand each other. */
export type Kinship = Pick<Manifest, 'name' | 'lineage' | 'files' | 'records'>;

function sharedBases(a: Kinship, b: Kinship): string[] {
  // An exported module no longer knows its files, so there the name must do.
  return a.lineage.filter((name, index) =>
    b.lineage.some(
      (other, place) => other === name && (!a.files || !b.files || a.files[index] === b.files[place]),
    ),
  );
}

/** Two protocols understand each other if they share a base, and every record of one name is one record. */
function whyUnrelated(a: Kinship, b: Kinship): string | undefined {
  const shared = ['', ...sharedBases(a, b)];
  if (shared.length === 1) return 'they share no base';
  const isShared = ({ origin }: { origin?: string }): boolean => shared.includes(origin ?? '');
  const clash = a.records.find(record => {
    const other = b.records.find(({ name }) => name === record.name);
    if (!other) return false;
    const fieldsClash = record.fields.some(field =>
      other.fields.some(
        twin =>
          twin.name === field.name &&
          !(isShared(field) && isShared(twin) && typeText(twin.type) === typeText(field.type)),
      ),
    );
    return fieldsClash || !isShared(record) || !isShared(other);
  });
  return clash && `each declares its own ${clash.name}, or its own field of one name in it`;
}

/** `protocols` are in the order of the scenario's choices. `choice` is the later of the two that clash. */
export function firstClash(protocols: Kinship[]): { choice: number; message: string } | undefined {
  for (const [choice, protocol] of protocols.entries()) {
    for (const other of protocols.slice(0, choice)) {
      const reason = protocol !== other && whyUnrelated(protocol, other);
      if (reason)
        return { choice, message: `${protocol.name} cannot share a network with ${other.name}: ${reason}.` };
    }
  }
  return undefined;
}

/** A loss of a packet that nobody has would pass for a protocol that is immune to it. */
export function unknownLoss(
  protocols: Kinship[],
  { happenings }: Pick<ScenarioSpec, 'happenings'>,
): { happening: number; message: string } | undefined {
  const packets = protocols.flatMap(({ records }) =>
    records.filter(({ packet }) => packet).map(({ name }) => name),
  );
  for (const [index, happening] of happenings.entries()) {
    if (happening.kind === 'lose' && !packets.includes(happening.packet))
      return {
        happening: index,
        message: `The scenario loses ${happening.packet}, but ${protocols[0].name} has no such packet.`,
      };
  }
  return undefined;
}

/** The scenario's value for a parameter goes to a protocol that takes the place of its own. */
export const retypedText = (param: string, own: string, other: string): string =>
  `The scenario sets ${param} for ${own}, but in ${other} that parameter has another type.`;
