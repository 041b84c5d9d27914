import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { signIn } from './api/rest.ts';
import { Failure } from './controls.tsx';
import { Brand } from './icons.tsx';
import { useTask } from './use-task.ts';

export function SignIn({ onSignedIn }: Readonly<{ onSignedIn(): void }>): VNode {
  const { state, start } = useTask<void>();
  const input = useRef<HTMLInputElement | null>(null);
  useEffect(() => input.current?.focus(), []);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const { status } = await start(() => signIn(input.current?.value.trim() ?? ''));
    if (status === 'done') onSignedIn();
  }
  return (
    <form class="sign-in" onSubmit={submit}>
      <Brand />
      <label>
        Access token
        <input ref={input} type="password" autocomplete="current-password" placeholder="fst_…" required />
      </label>
      {state.status === 'failed' && <Failure error={state.error} />}
      <button type="submit" class="primary" disabled={state.status === 'running'}>
        Sign in
      </button>
      <p class="muted">
        Your token was printed when you were added. <code>firesteel user token NAME</code> makes a new one.
      </p>
    </form>
  );
}
