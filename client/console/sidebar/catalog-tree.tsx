import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type Catalog, describeFunction, type Relation, type Routine } from '../api/catalog.ts';
import { Failure } from '../controls.tsx';
import { previewOf, quoted } from '../editor/sql-text.ts';
import { Icon, IconButton } from '../icons.tsx';
import { useTask } from '../use-task.ts';

/** Up to this many tables are shown with their columns from the start. */
const FEW_TABLES = 3;

type Actions = Readonly<{ onInsert(text: string): void; onRun(sql: string): void }>;
type Props = Actions & Readonly<{ catalog: Catalog | undefined; onRefresh(): void }>;

export function CatalogTree({ catalog, onRefresh, ...actions }: Props): VNode {
  const [filter, setFilter] = useState('');
  const matches = ({ name }: Readonly<{ name: string }>): boolean => name.toLowerCase().includes(filter.toLowerCase());
  const { tables = [], functions = [] } = catalog ?? {};
  const found = tables.filter((table) => matches(table) || table.schema.some(matches));
  const relations = (kind: Relation['kind']): VNode[] =>
    found
      .filter((relation) => kindOf(relation) === kind)
      .map((relation) => (
        <RelationNode key={previewOf(relation)} relation={relation} open={found.length <= FEW_TABLES} {...actions} />
      ));
  const routines = (builtIn: boolean): VNode[] =>
    functions
      .filter((routine) => routine.builtIn === builtIn && matches(routine))
      .map((routine) => <FunctionNode key={routine.name} routine={routine} />);

  return (
    <>
      <div class="filter">
        <input
          type="search"
          aria-label="Filter the catalog"
          placeholder="Find a table, column or function"
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
        <IconButton icon="refresh" label="Refresh the catalog" onClick={onRefresh} />
      </div>
      <nav class="panel tree" aria-label="Catalog">
        {catalog && tables.length === 0 && <p class="muted">No tables yet. Drop a file on the page to make one.</p>}
        <Group title="Tables" nodes={relations('table')} open />
        <Group title="Views" nodes={relations('view')} open />
        <Group title="Your functions" nodes={routines(false)} open />
        <Group title="Built-in functions" nodes={routines(true)} open={filter !== ''} />
      </nav>
    </>
  );
}

/** An upload is stored as a table, but is a view to its user, as any temporary relation is in Spark. */
function kindOf({ kind, scope }: Relation): Relation['kind'] {
  return scope === 'shared' ? kind : 'view';
}

type BranchProps = Readonly<{ kind: string; open: boolean; summary: ComponentChildren; children: ComponentChildren }>;

/** Its children are drawn only while it is open. */
function Branch({ kind, open, summary, children }: BranchProps): VNode {
  const [isOpen, setOpen] = useState(open);
  useEffect(() => setOpen(open), [open]);
  return (
    <details class={kind} open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && children}
    </details>
  );
}

function Group({ title, nodes, open }: Readonly<{ title: string; nodes: VNode[]; open: boolean }>): VNode | null {
  if (nodes.length === 0) return null;
  const summary = (
    <>
      {title} <span class="count">{nodes.length}</span>
    </>
  );
  return (
    <Branch kind="group" open={open} summary={summary}>
      {nodes}
    </Branch>
  );
}

function RelationNode(props: Actions & Readonly<{ relation: Relation; open: boolean }>): VNode {
  const { relation, open, onInsert, onRun } = props;
  const { name, database, scope, schema } = relation;
  const place = scope === 'temporary' ? 'temp' : database;
  const summary = (
    <>
      <Icon name={kindOf(relation)} />
      <span class="name" title={name}>
        {name}
      </span>
      {place !== 'default' && <span class="count">{place}</span>}
    </>
  );
  return (
    <div class="relation">
      <Branch kind="object" open={open} summary={summary}>
        {schema.map((column) => (
          <button key={column.name} type="button" class="column" onClick={() => onInsert(quoted(column.name))}>
            <span class="name">{column.name}</span>
            <span class="type" title={column.type}>
              {column.type}
            </span>
          </button>
        ))}
      </Branch>
      <IconButton icon="run" label={`Preview ${name}`} onClick={() => onRun(previewOf(relation))} />
    </div>
  );
}

function FunctionNode({ routine: { name } }: Readonly<{ routine: Routine }>): VNode {
  return (
    <Branch kind="object" open={false} summary={<span class="name">{name}</span>}>
      <FunctionDescription name={name} />
    </Branch>
  );
}

function FunctionDescription({ name }: Readonly<{ name: string }>): VNode {
  const { state, start } = useTask<string>();
  useEffect(() => void start(() => describeFunction(name)), [name]);
  if (state.status === 'failed') return <Failure error={state.error} />;
  return <pre>{state.status === 'done' ? state.value : '…'}</pre>;
}
