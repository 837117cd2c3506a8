import type { JSX } from 'preact';
import { IconButton } from '../controls';
import { standaloneSvg } from '../standalone-svg';
import { seconds, send } from './model';
import type { Shown } from './model';

export function SaveSvg({ shown, drawing }: { shown: Shown; drawing: 'network' | 'sequence' }): JSX.Element {
  const { info, view } = shown;
  const save = (): void => {
    const title = `${info.scenario} under ${info.protocol}, seed ${info.seed}, at ${seconds(view.row?.time ?? 0)}s`;
    const svg = standaloneSvg(document.querySelector<SVGSVGElement>(`svg.${drawing}`)!, title);
    send({ kind: 'saveSvg', name: `${info.scenario}-${drawing}`, svg });
  };
  return <IconButton icon="save" label={`Save the ${drawing} as SVG`} onClick={save} />;
}
