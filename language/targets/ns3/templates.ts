// The parts of a module that are the same for every protocol, but for the module's name.

import readme from './module/README.md?raw' with { type: 'text' };
import attributesSource from './module/model/attributes.cc?raw' with { type: 'text' };
import attributesHeader from './module/model/attributes.h?raw' with { type: 'text' };
import bitsSource from './module/model/bits.cc?raw' with { type: 'text' };
import bitsHeader from './module/model/bits.h?raw' with { type: 'text' };
import datagramsSource from './module/model/datagrams.cc?raw' with { type: 'text' };
import datagramsHeader from './module/model/datagrams.h?raw' with { type: 'text' };
import fatesSource from './module/model/fates.cc?raw' with { type: 'text' };
import fatesHeader from './module/model/fates.h?raw' with { type: 'text' };
import listFrontSource from './module/model/list-front.cc?raw' with { type: 'text' };
import listFrontHeader from './module/model/list-front.h?raw' with { type: 'text' };
import setupSource from './module/model/setup.cc?raw' with { type: 'text' };
import setupHeader from './module/model/setup.h?raw' with { type: 'text' };
import versionsHeader from './module/model/versions.h?raw' with { type: 'text' };
import framesSource from './module/model/frames.cc?raw' with { type: 'text' };
import framesHeader from './module/model/frames.h?raw' with { type: 'text' };
import hostHeader from './module/model/host.h?raw' with { type: 'text' };
import packetHeaderSource from './module/model/packet-header.cc?raw' with { type: 'text' };
import packetHeaderHeader from './module/model/packet-header.h?raw' with { type: 'text' };
import radioSource from './module/model/radio.cc?raw' with { type: 'text' };
import radioHeader from './module/model/radio.h?raw' with { type: 'text' };
import routingHostSource from './module/model/routing-host.cc?raw' with { type: 'text' };
import routingProtocolSource from './module/model/routing-protocol.cc?raw' with { type: 'text' };
import routingProtocolHeader from './module/model/routing-protocol.h?raw' with { type: 'text' };
import rtsLimitHeader from './module/model/rts-limit.h?raw' with { type: 'text' };
import storesSource from './module/model/stores.cc?raw' with { type: 'text' };
import storesHeader from './module/model/stores.h?raw' with { type: 'text' };
import valuesSource from './module/model/values.cc?raw' with { type: 'text' };
import valuesHeader from './module/model/values.h?raw' with { type: 'text' };
import wireSource from './module/model/wire.cc?raw' with { type: 'text' };
import wireHeader from './module/model/wire.h?raw' with { type: 'text' };
import helperSource from './module/helper/helper.cc?raw' with { type: 'text' };
import helperHeader from './module/helper/helper.h?raw' with { type: 'text' };
import exampleSource from './module/examples/example.cc?raw' with { type: 'text' };

/** Paths and texts have the placeholders of `moduleNames`. */
export const TEMPLATES: Record<string, string> = {
  'README.md': readme,
  'model/hopstep-name-attributes.cc': attributesSource,
  'model/hopstep-name-attributes.h': attributesHeader,
  'model/hopstep-name-bits.cc': bitsSource,
  'model/hopstep-name-bits.h': bitsHeader,
  'model/hopstep-name-datagrams.cc': datagramsSource,
  'model/hopstep-name-datagrams.h': datagramsHeader,
  'model/hopstep-name-fates.cc': fatesSource,
  'model/hopstep-name-fates.h': fatesHeader,
  'model/hopstep-name-list-front.cc': listFrontSource,
  'model/hopstep-name-list-front.h': listFrontHeader,
  'model/hopstep-name-setup.cc': setupSource,
  'model/hopstep-name-setup.h': setupHeader,
  'model/hopstep-name-versions.h': versionsHeader,
  'model/hopstep-name-frames.cc': framesSource,
  'model/hopstep-name-frames.h': framesHeader,
  'model/hopstep-name-host.h': hostHeader,
  'model/hopstep-name-packet-header.cc': packetHeaderSource,
  'model/hopstep-name-packet-header.h': packetHeaderHeader,
  'model/hopstep-name-radio.cc': radioSource,
  'model/hopstep-name-radio.h': radioHeader,
  'model/hopstep-name-routing-host.cc': routingHostSource,
  'model/hopstep-name-routing-protocol.cc': routingProtocolSource,
  'model/hopstep-name-routing-protocol.h': routingProtocolHeader,
  'model/hopstep-name-rts-limit.h': rtsLimitHeader,
  'model/hopstep-name-stores.cc': storesSource,
  'model/hopstep-name-stores.h': storesHeader,
  'model/hopstep-name-values.cc': valuesSource,
  'model/hopstep-name-values.h': valuesHeader,
  'model/hopstep-name-wire.cc': wireSource,
  'model/hopstep-name-wire.h': wireHeader,
  'helper/hopstep-name-helper.cc': helperSource,
  'helper/hopstep-name-helper.h': helperHeader,
  'examples/hopstep-name-example.cc': exampleSource,
};
