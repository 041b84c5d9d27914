import type { VNode } from 'preact';
import { hasToken, signOut } from './api/rest.ts';
import { Brand, IconButton } from './icons.tsx';
import { forgetHistory } from './sidebar/history.tsx';

const THEME = 'firesteel.theme';
const { dataset } = document.documentElement;
dataset.theme = localStorage.getItem(THEME) ?? 'system';

function switchTheme(): void {
  const dark =
    dataset.theme === 'system' ? matchMedia('(prefers-color-scheme: dark)').matches : dataset.theme === 'dark';
  dataset.theme = dark ? 'light' : 'dark';
  localStorage.setItem(THEME, dataset.theme);
}

/** Leaves none of the user's queries in the browser. */
async function leave(): Promise<void> {
  await signOut();
  forgetHistory();
  location.reload();
}

export function TopBar({ connected }: Readonly<{ connected: boolean }>): VNode {
  return (
    <header class="top-bar">
      <Brand />
      <span class={connected ? 'connection' : 'connection lost'}>{connected ? location.host : 'Not connected'}</span>
      <a href="openapi.json">REST API</a>
      <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
      {hasToken() && (
        <button type="button" onClick={leave}>
          Sign out
        </button>
      )}
    </header>
  );
}
