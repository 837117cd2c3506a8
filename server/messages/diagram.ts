// The channel between the extension host and the page of state diagrams.

import type { Diagram } from './views';

export type ToDiagram = { diagrams: Diagram[] };

export type FromDiagram = { kind: 'ready' } | { kind: 'save'; machine: string; svg: string };
