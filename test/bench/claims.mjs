// What the five papers claim. A number is the claimed change in percent; '+' and '-' are claims without one.
// `where` picks the settings; without it, a claim is about the mean over all of them.

const each = (experiment, protocol, rows) =>
  rows.map(([against, measure, claimed, where = {}]) => ({
    experiment,
    protocol,
    against,
    measure,
    claimed,
    where,
  }));
const againstThree = (measure, figures, where) =>
  ['Aodv', 'Aomdv', 'RbAodv'].flatMap((base, index) =>
    figures[index] ? [[base, measure, figures[index], where]] : [],
  );
const byRate = RATE => ({ RATE });
const byNodes = NODES => ({ NODES });

const linkReports = name =>
  [40, 100].flatMap(NODES =>
    each(
      `rb-aomdv-link-reports/${name}`,
      'RbAomdv',
      ['Aomdv', 'AomdvWithReports'].map(base => [base, 'pdr', '+', { NODES }]),
    ),
  );

export const CLAIMS = {
  'RB-AOMDV': [
    ...each('rb-aomdv/Load', 'RbAomdv', [
      ...againstThree('pdr', [null, null, 11], byRate(40)),
      ...againstThree('meanDelay', [-30, -20, -19], byRate(40)),
      ...againstThree('pdr', [13, 7, 8], byRate(100)),
      ...againstThree('meanDelay', [-26, -13, -18.8], byRate(100)),
    ]),
    ...each('rb-aomdv/Density', 'RbAomdv', [
      ...againstThree('pdr', [11, 15, 3], byNodes(40)),
      ...againstThree('pdr', [22, 6, 9], byNodes(100)),
      ['Aomdv', 'routingLoadBytes', -7.78, byNodes(40)],
      ['Aomdv', 'routingLoadBytes', -8.3, byNodes(100)],
      ...[-62.71, -52.88, -55.49, -28.53].map((claimed, index) => [
        'Aomdv',
        'meanDelay',
        claimed,
        byNodes(40 + 20 * index),
      ]),
    ]),
  ],
  'Link reports at 1 Mb/s': linkReports('LinkReports'),
  'Link reports at 11 Mb/s': linkReports('FastRadio'),
  SAOMDV: each('saomdv', 'Saomdv', [
    ['Aomdv', 'pdr', '+'],
    ['Aomdv', 'meanDelay', '-'],
    ['Aomdv', 'dropped', '-'],
  ]),
  'Energy ratio': each('energy-ratio/Nodes', 'MeAodv', [
    ['EeAodv', 'pdr', 9.4],
    ['EeAodv', 'lifetime', 21.7],
    ['EeAodv', 'meanDelay', -14.6],
  ]),
  'MDA-AODV over rates': each('mda-aodv/Rate', 'MdaAodv', [
    ['Aodv', 'pdr', 46.93],
    ['Aodv', 'routeLosses', -40.43],
    ['Aodv', 'controlPackets', -5.19],
    ['Aodv', 'meanDelay', -19.5],
    ['Aodv', 'energyUsed', -0.342],
  ]),
  'MDA-AODV over flows': each('mda-aodv/Flows', 'MdaAodv', [
    ['Aodv', 'pdr', 29],
    ['Aodv', 'routeLosses', -37.4],
    ['Aodv', 'controlPackets', -4.63],
    ['Aodv', 'meanDelay', '-', { FLOWS: 40 }],
    ['Aodv', 'energyUsed', -0.36],
  ]),
  'Alternate route': each('alternate-route', 'AltAodv', [
    ['Aodv', 'routingLoad', '-'],
    ['Aodv', 'meanDelay', '+', { NODES: 50 }],
    ['Aodv', 'pdr', '-', { PAUSE: 0 }],
    ['Aodv', 'pdr', '+', { PAUSE: 150 }],
  ]),
};
