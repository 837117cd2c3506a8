import type { Manifest } from '../../../runtime/manifest';

const POSITIONS = `
**This protocol uses an oracle.** The host must also have \`positionOf(node)\`, which gives the present position of any
node, in metres. Without it, the first rule that asks throws a Fault.
`;

const LAYOUTS = `
\`encode\` and \`decode\` use Hopstep's own format. To talk to other programs, use \`createWire\`, which follows the
protocol's layouts.
`;

export const readmeOf = ({ name, oracles, wire }: Manifest): string => `# ${name}

The handlers of the routing protocol ${name}, exported by Hopstep as an ES module with no dependencies.
To change them, change the .hop source and export again.

\`\`\`js
import { createHandlers, decode, encode } from './index.js';

const handlers = createHandlers({}); // parameter values, if any
const state = handlers.createState(host); // one state and one host for each node
handlers.start(state, host);
\`\`\`

You write the host: a clock, alarms, sending, delivery and sensors. It calls \`originate\` with the
application's data, \`receive\` with a decoded packet, \`failure\` when a unicast is not taken, \`wake\` when an
alarm is due, and \`handle\` for each raised event. Times are whole nanoseconds.
${oracles?.includes('positions') ? POSITIONS : ''}${wire ? LAYOUTS : ''}
| File | What it has |
| --- | --- |
| \`host.d.ts\` | The Host and Handlers interfaces, with what each method must do |
| \`index.d.ts\` | The parameters, the packets, and their encoders and decoders |
| \`handlers.js\` | One function for each rule |
| \`handlers.js.map\`, \`sources/\` | The .hop text, for debuggers and \`node --enable-source-maps\` |
| \`runtime.js\` | Tables, timers, buffers and the packet format |
| \`manifest.json\` | The rules and their places, for \`hopstep run --protocol FOLDER\` |
`;
