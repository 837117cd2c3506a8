import { libraryFileOf } from '../../library';

export const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, '0');

/** The module's name, in the spelling of each placeholder in the templates. */
export function moduleNames(protocol: string): Record<string, string> {
  const ascii = protocol.replace(/[^\w]/g, character => `U${hex(character)}`);
  const words = libraryFileOf(ascii).match(/[a-z\d]+/g) ?? ['protocol'];
  return {
    'hopstep-name': ['hopstep', ...words].join('-'),
    hopstep_name: ['hopstep', ...words].join('_'),
    HOPSTEP_NAME: ['hopstep', ...words].join('_').toUpperCase(),
    HopstepName: ['Hopstep', ...words.map(word => word[0].toUpperCase() + word.slice(1))].join(''),
  };
}
