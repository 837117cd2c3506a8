import { square } from '../../../../language/runtime/elementary';
import { NANOSECONDS } from '../../../../language/runtime/value-types';
import type { Context } from '../../core/models';
import { Propagation } from '../propagation';
import type { MacSettings } from './mac-module';
import type { WifiSetting } from './state';

const [RTS_BYTES, CTS_BYTES, ACK_BYTES] = [20, 14, 14];
/** With only a receive range given, carrier sense reaches this much further, as with the default thresholds. */
const SENSE_FACTOR = 2.2;

/** In nanoseconds. */
export function timeOnAir(setting: WifiSetting, bytes: number, bytesPerSecond: number): number {
  return setting.preamble + Math.ceil((bytes * NANOSECONDS) / bytesPerSecond);
}

export function macSettings({ setup, overhears, batteries }: Context, setting: WifiSetting): MacSettings {
  const { captureRatio, slot, sifs, minWindow, maxWindow, shortRetries, longRetries, basicRate } = setting;
  const propagation = new Propagation(setting);
  const { reference, steepening, leastLoss } = propagation;
  const threshold = (range: number | null, given: number): number =>
    range ? propagation.power(square(range)) : given;
  const receiveThreshold = threshold(setting.range, setting.receiveThreshold);
  const senseRange = setting.senseRange ?? (setting.range && setting.range * SENSE_FACTOR);
  return {
    nodeCount: setup.nodeCount,
    receiveThreshold,
    senseThreshold: Math.min(receiveThreshold, threshold(senseRange, setting.senseThreshold)),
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
    chargesRadios: Number(batteries?.paysForRadio ?? false),
  };
}
