import { square } from '../../../language/runtime/elementary';
import { NANOSECONDS } from '../../../language/runtime/value-types';
import { Propagation } from '../propagation';
import type { Simulation } from '../simulation';
import type { MacSettings } from './mac-module';
import type { WifiSetting } from './state';

const [RTS_BYTES, CTS_BYTES, ACK_BYTES] = [20, 14, 14];
/** With only a receive range given, carrier sense reaches this much further, as with the default thresholds. */
const SENSE_FACTOR = 2.2;

/** In nanoseconds. */
export function timeOnAir(setting: WifiSetting, bytes: number, bytesPerSecond: number): number {
  return setting.preamble + Math.ceil((bytes * NANOSECONDS) / bytesPerSecond);
}

export function macSettings({ setup, overhears }: Simulation, setting: WifiSetting): MacSettings {
  const { captureRatio, slot, sifs, minWindow, maxWindow, shortRetries, longRetries, basicRate } = setting;
  const propagation = new Propagation(setting);
  const { reference, steepening, leastLoss } = propagation;
  const reach = (range: number | null, threshold: number): number =>
    range ? square(range) : propagation.squaredDistanceAt(threshold);
  const receiveReach = reach(setting.range, setting.receiveThreshold);
  const senseRange = setting.senseRange ?? (setting.range && setting.range * SENSE_FACTOR);
  return {
    nodeCount: setup.nodeCount,
    receiveReach,
    senseReach: Math.max(receiveReach, reach(senseRange, setting.senseThreshold)),
    captureRatio,
    reference,
    steepening,
    leastLoss,
    slot,
    sifs,
    rts: timeOnAir(setting, RTS_BYTES, basicRate),
    cts: timeOnAir(setting, CTS_BYTES, basicRate),
    ack: timeOnAir(setting, ACK_BYTES, basicRate),
    minWindow,
    maxWindow,
    shortRetries,
    longRetries,
    overhears: Number(overhears),
    chargesRadios: Number(setup.spec.battery?.kind === 'radio'),
  };
}
