import type { Frame } from '../events';
import type { Medium } from '../medium';
import type { Simulation } from '../simulation';
import { NODE_BITS, NODE_MASK, Timer, takeFirst } from './agenda';
import { Channel } from './channel';
import { Dcf } from './dcf';
import { LinkLayer, isArp } from './link-layer';
import { Kind, Timing, createStation } from './state';
import type { WifiSetting, WifiState } from './state';

/** IEEE 802.11: the link layer, the MAC and the channel, driven by their own agenda. */
export class WifiMedium implements Medium {
  readonly ipHeader: number;
  readonly range: number;
  private readonly channel: Channel;
  private readonly link: LinkLayer;
  private readonly dcf: Dcf;

  constructor(
    private readonly simulation: Simulation,
    private readonly setting: WifiSetting,
    private readonly state: WifiState,
  ) {
    const timing = new Timing(setting);
    this.channel = new Channel(simulation, setting, timing, state);
    this.link = new LinkLayer(simulation, setting, state);
    this.dcf = new Dcf(simulation, setting, timing, state, this.channel, this.link);
    this.ipHeader = setting.ipHeader;
    this.range = Math.sqrt(this.channel.receiveReach);
  }

  advance(limit: number): void {
    const { dcf, channel } = this;
    const { world } = this.simulation;
    const { agenda, contenders } = this.state;
    const { batteries } = world;
    for (;;) {
      const planned = agenda.length > 0 ? agenda.times[0] : Infinity;
      const time = Math.min(planned, contenders.noneBefore);
      if (time > world.now && channel.spread()) continue;
      if (time > limit || world.nextAt <= time || (batteries !== null && batteries.nextCheck <= time)) break;
      world.now = time;
      if (time < planned) {
        const winner = channel.takeWinner();
        if (winner >= 0) dcf.backoffEnded(winner);
        continue;
      }
      const timer = takeFirst(agenda);
      const node = timer & NODE_MASK;
      switch ((timer >> NODE_BITS) as Timer) {
        case Timer.FrameEnd:
          dcf.frameEnded(node);
          break;
        case Timer.Timeout:
          dcf.timedOut(node);
          break;
        case Timer.Sifs:
          dcf.sifsEnded(node);
          break;
        case Timer.Descent:
          dcf.serveQueue(this.link.enqueue());
          break;
        case Timer.NextFrame:
          dcf.serveQueue(node);
      }
    }
    channel.spread();
  }

  transmit(frame: Frame): void {
    this.link.send(frame);
  }

  reclaim(node: number, neighbour: number): Frame[] {
    return this.link.reclaim(node, neighbour);
  }

  startUp(node: number): void {
    this.channel.reset(node, true);
  }

  shutDown(node: number): void {
    const { stations } = this.state;
    const { frame, queue } = stations[node];
    for (const each of [...(frame ? [frame] : []), ...queue, ...this.link.forget(node)])
      this.simulation.lose(each, 'node down');
    stations[node] = createStation(this.setting);
    this.channel.reset(node, false);
  }

  queueLength(node: number): number {
    return this.state.stations[node].queue.length;
  }

  isIdle(node: number): boolean {
    return this.dcf.isIdle(node);
  }

  linked(a: number, b: number): boolean {
    const { world, movement } = this.simulation;
    return (
      a !== b &&
      world.nodes[a].up &&
      world.nodes[b].up &&
      movement.squaredDistance(a, b, world.now) <= this.channel.receiveReach
    );
  }

  onAir(): Frame[] {
    return this.state.stations.flatMap(({ kind, frame }) =>
      frame && (kind === Kind.Data || kind === Kind.Rts) && !isArp(frame.packet) ? frame : [],
    );
  }
}
