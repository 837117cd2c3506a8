// A scenario's 802.11 medium as the settings of ns-3's.

import { withDefaults } from '../../../language/scenario/settings';
import type { WifiSetting } from '../../../language/scenario/settings';
import type { Located } from '../../../language/scenario/scenario';
import { exactText } from '../../../language/types/exact-text';
import { RadioModel } from '../../simulator/media/wifi/radio-model';
import type { WifiMedium } from '../../simulator/media/wifi/wifi-medium';
import { Code, assignments, table } from './cpp';
import type { Value } from './cpp';
import type { Remarks } from './remarks';

type Wifi = Located & WifiSetting;

interface Standard {
  letter: string;
  /** The preset whose frames are those of ns-3. */
  preset: 'wifi11b' | 'wifi11g' | 'wifi11p';
  megabits: number[];
  mode(megabits: string): string;
}

const DSSS: Standard = {
  letter: 'b',
  preset: 'wifi11b',
  megabits: [1, 2, 5.5, 11],
  mode: rate => `DsssRate${rate}Mbps`,
};

const STANDARDS: Record<WifiSetting['kind'], Standard> = {
  wifi: DSSS,
  wifi11b: DSSS,
  wifi11g: {
    letter: 'g',
    preset: 'wifi11g',
    megabits: [6, 9, 12, 18, 24, 36, 48, 54],
    mode: rate => `ErpOfdmRate${rate}Mbps`,
  },
  wifi11p: {
    letter: 'p',
    preset: 'wifi11p',
    megabits: [3, 4.5, 6, 9, 12, 18, 24, 27],
    mode: rate => `OfdmRate${rate}MbpsBW10MHz`,
  },
};

/** The options that ns-3 takes from the standard, with their types. */
const FIXED = {
  preamble: 'time',
  symbol: 'time',
  extraBits: 'int',
  signalExtension: 'time',
  macHeader: 'size',
  ipHeader: 'size',
} as const;

/** The largest values that every version of ns-3 takes. */
const [MOST_RTS_BYTES, MOST_RETRIES, LONGEST_QUEUE] = [65_535, 65_535, 2_000_000_000];

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

function modeOf(wifi: Wifi, name: 'dataRate' | 'basicRate' | 'ackRate', remarks: Remarks): string {
  const { letter, megabits, mode } = STANDARDS[wifi.kind];
  const given = name === 'ackRate' ? Math.min(wifi.ackRate!, wifi.dataRate) : wifi[name];
  const rate = (given * 8) / 1e6;
  if (!megabits.includes(rate)) {
    const others = letter === 'b' ? " For those of 802.11g, write 'medium wifi11g'." : '';
    remarks.refuse(
      `ns-3's 802.11${letter} has no '${name}' of ${rate}Mb/s. It has ${megabits.join(', ')} Mb/s.${others}`,
      wifi,
      name,
    );
  }
  return mode(String(rate).replace('.', '_'));
}

function noteDifferences(wifi: Wifi, remarks: Remarks): void {
  const note = (name: keyof WifiSetting, message: string): void => remarks.note(message, wifi, name);
  note(
    'captureRatio',
    "'captureRatio' has no match. In ns-3 interference adds up, and a curve of bit errors decides whether a frame survives it.",
  );
  note(
    'senseThreshold',
    'After a frame that is sensed but too weak to decode, ns-3 waits only DIFS, not the longer EIFS. Nor does such a frame keep a node from decoding a stronger one.',
  );
  note(
    'minWindow',
    'On an idle channel ns-3 sends after DIFS, where Hopstep first waits a random backoff too.',
  );
  const standard = withDefaults('medium', STANDARDS[wifi.kind].preset);
  for (const [name, type] of Object.entries(FIXED) as [keyof typeof FIXED, string][]) {
    // Without a symbol, a frame is only less than a microsecond shorter than in 802.11b.
    const [own, theirs] = [wifi, standard].map(each => each[name] ?? (name === 'symbol' ? 1e3 : 0));
    if (own !== theirs)
      note(name, `'${name}' is ${exactText(theirs, type)} in ns-3, not ${exactText(own, type)}.`);
  }
  if (wifi.linkDelay > 0) note('linkDelay', "'linkDelay' has no match. ns-3's link layer takes no time.");
  if (!wifi.inclusiveWindow)
    note('inclusiveWindow', "In ns-3 a backoff may equal the window, as with 'inclusiveWindow: true'.");
  if (wifi.controlFirst || wifi.splitQueue)
    note(
      wifi.splitQueue ? 'splitQueue' : 'controlFirst',
      `Routing packets wait in one queue with the data in ns-3, as with 'controlFirst: false'${wifi.splitQueue ? " and 'splitQueue: false'" : ''}.`,
    );
  if (wifi.arp) note('arp', "No ARP is sent in ns-3, as with 'arp: false'.");
  if (wifi.answerRange)
    note(
      'answerRange',
      "'answerRange' has no match. ns-3 waits for a CTS or ACK as long as the standard says.",
    );
}

/** The very gains that the run's links have. */
function linkGains(wifi: Wifi, medium: WifiMedium, nodeCount: number, remarks: Remarks): Value[] {
  if (!wifi.linkShadowing && !wifi.oneWayShadowing) return [];
  remarks.countRows(nodeCount * (nodeCount - 1), 'the shadowing of each link', wifi);
  const nodes = [...Array(nodeCount).keys()];
  return nodes.flatMap(from =>
    nodes.filter(to => to !== from).map(to => [from, to, decibels(medium.linkGain(from, to))]),
  );
}

export function radioLines(wifi: Wifi, medium: WifiMedium, nodeCount: number, remarks: Remarks): string[] {
  const { propagation, receiveThreshold, senseThreshold } = new RadioModel(wifi);
  const { slopes, leastLoss } = propagation;
  if (wifi.sendErrorRate)
    remarks.refuse(
      "ns-3 cannot damage a frame for all listeners at once. 'frameErrorRate' damages it for each by itself.",
      wifi,
      'sendErrorRate',
    );
  noteDifferences(wifi, remarks);
  const zones = [
    [0, wifi.nakagami],
    [wifi.midNakagamiFrom, wifi.midNakagami],
    [wifi.farNakagamiFrom, wifi.farNakagami],
  ].flatMap(([from, shape]) => (shape ? [[from ?? 0, shape]] : []));
  const basicMode = modeOf(wifi, 'basicRate', remarks);
  return [
    ...assignments('scenario.radio', {
      standard: new Code(`'${STANDARDS[wifi.kind].letter}'`),
      dataMode: modeOf(wifi, 'dataRate', remarks),
      basicMode,
      ackMode: wifi.ackRate ? modeOf(wifi, 'ackRate', remarks) : basicMode,
      wavelength: 4 * Math.PI * Math.sqrt(leastLoss),
      antennaHeight: wifi.antennaHeight,
      freeSpace: wifi.freeSpace,
      slopes: slopes.map(({ from, exponent }) => [Math.sqrt(from), exponent]),
      referenceLoss: slopes.length > 0 ? decibels(wifi.transmitPower / slopes[0].power) : 0,
      zones,
      shadowing: wifi.shadowing ?? 0,
      frameErrorRate: wifi.frameErrorRate ?? 0,
      transmitPower: wifi.transmitPower,
      receiveThreshold,
      senseThreshold,
      slot: wifi.slot,
      sifs: wifi.sifs,
      minWindow: wifi.minWindow,
      maxWindow: wifi.maxWindow,
      longestWithoutRts: Math.min(MOST_RTS_BYTES, Math.max(0, Math.ceil(wifi.rtsThreshold) - 1)),
      shortRetries: Math.min(MOST_RETRIES, wifi.shortRetries),
      longRetries: Math.min(MOST_RETRIES, wifi.longRetries),
      queue: Math.min(LONGEST_QUEUE, wifi.queue),
    }),
    ...table(
      'scenario.radio.linkGains',
      'LinkGain',
      'from, to, dB',
      linkGains(wifi, medium, nodeCount, remarks),
    ),
  ];
}
