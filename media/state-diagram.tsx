import type { JSX } from 'preact';
import type { Diagram, MachineView } from '../server/messages/panel';
import { Arrow } from './arrow';
import { classes } from './controls';

const LINE_HEIGHT = 15;

export function StateDiagram({
  diagram,
  view,
  scale = 1,
}: {
  diagram: Diagram;
  view?: MachineView;
  scale?: number;
}): JSX.Element {
  const { machine, width, height, states, arrows } = diagram;
  const taken = view?.taken;
  const [initial] = states;
  const entry = initial.x + 12;
  const description = taken
    ? `${taken.rule} led from ${taken.from} to ${view.state}`
    : view
      ? `in state ${view.state}`
      : `${states.length} states`;
  return (
    <svg
      class="state-diagram"
      role="img"
      aria-label={`${machine}: ${description}`}
      viewBox={`0 0 ${width} ${height}`}
      width={width * scale}
      height={height * scale}
    >
      <circle class="entry" cx={entry} cy={initial.y - 16} r={3} />
      <Arrow
        points={[
          { x: entry, y: initial.y - 16 },
          { x: entry, y: initial.y },
        ]}
      />
      {arrows.map(({ from, points, rules, label }) => {
        const isTaken = (rule: string): boolean => taken?.from === from && taken.rule === rule;
        return (
          <g class={classes('transition', rules.some(isTaken) && 'taken')}>
            <Arrow points={points} />
            {rules.map((rule, line) => (
              <text
                class={classes(isTaken(rule) && 'taken')}
                x={label.x}
                y={label.y + (line + 0.78) * LINE_HEIGHT}
              >
                {rule}
              </text>
            ))}
          </g>
        );
      })}
      {states.map(({ name, ...box }) => (
        <g class={classes('state', name === view?.state && 'current')}>
          <rect {...box} rx={8} />
          <text x={box.x + box.width / 2} y={box.y + box.height / 2}>
            {name}
          </text>
        </g>
      ))}
    </svg>
  );
}
