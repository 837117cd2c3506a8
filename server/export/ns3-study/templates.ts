// The parts of the program that are the same for every scenario.

import battery from './program/battery.h?raw' with { type: 'text' };
import events from './program/events.h?raw' with { type: 'text' };
import figures from './program/figures.h?raw' with { type: 'text' };
import host from './program/host.h?raw' with { type: 'text' };
import ledger from './program/ledger.h?raw' with { type: 'text' };
import main from './program/main.cc?raw' with { type: 'text' };
import network from './program/network.h?raw' with { type: 'text' };
import report from './program/report.h?raw' with { type: 'text' };
import routing from './program/routing.h?raw' with { type: 'text' };
import scenario from './program/scenario.h?raw' with { type: 'text' };
import transfer from './program/transfer.h?raw' with { type: 'text' };
import wifi from './program/wifi.h?raw' with { type: 'text' };

export const MAIN = main;

export const HEADERS: Record<string, string> = {
  'battery.h': battery,
  'events.h': events,
  'figures.h': figures,
  'host.h': host,
  'ledger.h': ledger,
  'network.h': network,
  'report.h': report,
  'routing.h': routing,
  'scenario.h': scenario,
  'transfer.h': transfer,
  'wifi.h': wifi,
};
