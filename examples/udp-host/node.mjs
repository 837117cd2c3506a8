// One node of a network on 127.0.0.1. It runs a protocol that was exported with `--target js`.
//
//   node node.mjs FOLDER --address 0 --port 47000 --neighbour 1:47001 [--set NAME=JSON]
//
// A line "DESTINATION TEXT" on standard input sends the text. What happens is printed as lines of JSON.
import { createSocket } from 'node:dgram';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const LOOPBACK = '127.0.0.1';
const ACK_WAIT_MS = 250;
/** A frame is its kind, a serial number of four bytes, and then the encoded packet. */
const [BROADCAST_FRAME, UNICAST_FRAME, ACK_FRAME] = [0, 1, 2];
const HEADER_BYTES = 5;

const many = { type: 'string', multiple: true, default: [] };
const { values: flags, positionals } = parseArgs({
  options: { address: { type: 'string' }, port: { type: 'string' }, neighbour: many, set: many },
  allowPositionals: true,
});
if (positionals.length !== 1 || ![flags.address, flags.port].every(text => /^\d+$/.test(text))) {
  console.error('Usage: node node.mjs FOLDER --address N --port PORT --neighbour N:PORT [--set NAME=JSON]');
  process.exit(2);
}
const protocol = await import(pathToFileURL(join(resolve(positionals[0]), 'index.js')));
const params = flags.set.map(text => text.split(/=(.*)/)).map(([name, json]) => [name, JSON.parse(json)]);
const handlers = protocol.createHandlers(Object.fromEntries(params));
const portOf = new Map(flags.neighbour.map(text => text.split(':').map(Number)));

const socket = createSocket('udp4');
const began = process.hrtime.bigint();
const raised = [];
const unacknowledged = new Map();
let now = 0;
let serial = 0;
let state;

const report = event => console.log(JSON.stringify(event));
const after = (nanoseconds, work) => setTimeout(work, Math.min(2 ** 31 - 1, Math.ceil(nanoseconds / 1e6)));
const clock = () => Number(process.hrtime.bigint() - began);

/** The clock stands still during a call, and the events that it raises come before anything else. */
function call(method, ...operands) {
  now = clock();
  try {
    handlers[method](state, host, ...operands);
    while (raised.length > 0) handlers.handle(state, host, raised.shift());
  } catch (error) {
    if (!(error instanceof protocol.Fault)) throw error;
    raised.length = 0;
    report({ event: 'fault', rule: protocol.rules[error.rule], message: error.message });
  }
}

function sendFrame(kind, number, body, port) {
  const header = Buffer.from([kind, 0, 0, 0, 0]);
  header.writeUInt32BE(number, 1);
  socket.send([header, body], port, LOOPBACK);
}

function transmit(packet, neighbour) {
  const { bytes, error } = protocol.encode(packet);
  if (error) return report({ event: 'refused', error });
  if (neighbour === protocol.BROADCAST) {
    for (const port of portOf.values()) sendFrame(BROADCAST_FRAME, 0, bytes, port);
    return;
  }
  const number = (serial = (serial + 1) >>> 0);
  const giveUp = () => unacknowledged.delete(number) && call('failure', packet, neighbour);
  unacknowledged.set(number, setTimeout(giveUp, ACK_WAIT_MS));
  if (portOf.has(neighbour)) sendFrame(UNICAST_FRAME, number, bytes, portOf.get(neighbour));
}

function hear(frame, { port }) {
  const [sender] = [...portOf].find(([, known]) => known === port) ?? [];
  if (sender === undefined || frame.length < HEADER_BYTES) return;
  const number = frame.readUInt32BE(1);
  if (frame[0] === ACK_FRAME) {
    clearTimeout(unacknowledged.get(number));
    unacknowledged.delete(number);
    return;
  }
  if (frame[0] === UNICAST_FRAME) sendFrame(ACK_FRAME, number, Buffer.alloc(0), port);
  const { packet, error } = protocol.decode(frame.subarray(HEADER_BYTES));
  if (error) report({ event: 'refused', sender, error });
  else call('receive', packet, sender, 0);
}

const host = {
  address: Number(flags.address),
  now: () => now,
  random: Math.random,
  // A timeout can come a little early.
  setAlarm: alarm =>
    after(Math.max(0, alarm.due - clock()), () =>
      clock() < alarm.due ? host.setAlarm(alarm) : call('wake', alarm),
    ),
  raise: event => raised.push(event),
  send: (packet, neighbour, _size, delay) => after(delay, () => transmit(packet, neighbour)),
  deliver: ({ source, hops, $payload }) =>
    report({ event: 'delivered', source, hops, text: Buffer.from($payload).toString() }),
  drop: ({ source, id }, reason) => report({ event: 'dropped', source, id, reason }),
  // This host has no queue, no battery and no place.
  reclaim: () => [],
  position: () => ({ x: 0, y: 0 }),
  velocity: () => ({ x: 0, y: 0 }),
  energy: () => 1,
  queueLength: () => 0,
  mediumIdle: () => true,
  fired() {},
  buffered() {},
  released() {},
  count() {},
  log: (_site, values) => report({ event: 'log', values }),
};

let sent = 0;
function originate(line) {
  const [, destination, text] = /^(\d+) (.*)/.exec(line) ?? [];
  if (!destination) return report({ event: 'refused', error: 'Write a line as DESTINATION TEXT.' });
  const $payload = Buffer.from(text);
  const datagram = { id: sent++, source: host.address, destination: Number(destination) };
  call('originate', { ...datagram, size: $payload.length, $payload });
}

socket.on('message', hear);
socket.bind(Number(flags.port), LOOPBACK, () => {
  socket.on('error', ({ message }) => report({ event: 'refused', error: message }));
  state = handlers.createState(host);
  call('start');
  createInterface({ input: process.stdin }).on('line', originate).on('close', process.exit);
  report({ event: 'ready' });
});
