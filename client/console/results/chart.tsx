import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Rows } from '../api/read-rows.ts';
import { Placeholder, Tabs } from '../controls.tsx';
import { cellText, shortened } from '../format.ts';
import { type Choice, firstChoice, KINDS, type Point, plotOf } from './chart-data.ts';
import { ChartDrawing } from './chart-drawing.tsx';
import { isNumeric } from './measures.ts';

/** What the user chose, by the columns of the result: it holds while they refine a query. */
const chosen = new Map<string, Choice>();

export function Chart({ result }: Readonly<{ result: Rows }>): VNode {
  const { schema } = result;
  const shape = JSON.stringify(schema);
  const [choice, setChoice] = useState(() => chosen.get(shape) ?? firstChoice(result));
  const plot = useMemo(() => choice && plotOf(result, choice), [result, choice]);
  if (!choice || !plot) return <Placeholder title="Nothing to chart">A chart needs a column of numbers.</Placeholder>;

  const change = (changes: Partial<Choice>): void => {
    chosen.set(shape, { ...choice, ...changes });
    setChoice(chosen.get(shape));
  };
  const picker = (label: string, role: 'x' | 'y' | 'split'): VNode => (
    <label>
      {label}
      <select
        aria-label={label}
        value={choice[role]}
        onChange={(event) => change({ [role]: Number(event.currentTarget.value) })}
      >
        {role === 'split' && <option value={-1}>Nothing</option>}
        {schema.map(
          ({ name, type }, i) =>
            (role !== 'y' || isNumeric(type)) && (
              <option key={i} value={i}>
                {name}
              </option>
            ),
        )}
      </select>
    </label>
  );
  const describe = ({ row, y }: Point): string[] => [
    ...[choice.split, choice.x].filter((i) => i >= 0).map((i) => `${schema[i].name}: ${cellText(row[i])}`),
    `${schema[choice.y].name}: ${choice.kind === 'Bar' ? y : cellText(row[choice.y])}`,
  ];
  const title = `${choice.kind} chart of ${schema[choice.y].name} by ${schema[choice.x].name}`;

  return (
    <div class="chart">
      <div class="chart-controls">
        <Tabs label="Kind of chart" names={KINDS} chosen={choice.kind} onChoose={(kind) => change({ kind })} />
        {picker('X', 'x')}
        {picker('Y', 'y')}
        {picker('Split by', 'split')}
        <span class="muted">{plot.note}</span>
        {choice.split >= 0 && (
          <ul class="legend">
            {plot.series.map(({ name }, i) => (
              <li key={name} class={`series-${i}`}>
                {shortened(name, 24)}
              </li>
            ))}
          </ul>
        )}
      </div>
      <ChartDrawing kind={choice.kind} plot={plot} title={title} describe={describe} />
    </div>
  );
}
