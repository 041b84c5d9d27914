import type { VNode } from 'preact';
import type { ApiError } from './api/rest.ts';

type TabsProps<Name> = Readonly<{
  label: string;
  names: readonly Name[];
  chosen: Name;
  onChoose(name: NoInfer<Name>): void;
}>;

/** One stop for the Tab key; the arrow keys move within it. */
export function Tabs<Name extends string>({ label, names, chosen, onChoose }: TabsProps<Name>): VNode {
  function onKeyDown({ key, currentTarget }: KeyboardEvent): void {
    if (key !== 'ArrowRight' && key !== 'ArrowLeft') return;
    const next = (names.indexOf(chosen) + (key === 'ArrowRight' ? 1 : names.length - 1)) % names.length;
    onChoose(names[next]);
    ((currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  }
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === chosen}
          tabIndex={name === chosen ? 0 : -1}
          onClick={() => onChoose(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

export function Failure({ error }: Readonly<{ error: ApiError }>): VNode {
  return (
    <div class="failure" role="alert">
      <strong>{error.condition}</strong>
      <p>{error.message}</p>
    </div>
  );
}

export function Warnings({ warnings = [] }: Readonly<{ warnings?: readonly string[] }>): VNode {
  return (
    <ul class="warnings">
      {warnings.map((warning) => (
        <li key={warning}>{warning}</li>
      ))}
    </ul>
  );
}

export function Placeholder({ title, children }: Readonly<{ title: string; children?: string }>): VNode {
  return (
    <div class="placeholder">
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  );
}
