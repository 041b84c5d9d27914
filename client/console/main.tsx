import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { whenRefused } from './api/rest.ts';
import { SignIn } from './sign-in.tsx';
import { Workbench } from './workbench.tsx';

/** The server says that it has users by refusing a request. */
function App(): VNode {
  const [refused, setRefused] = useState(false);
  useEffect(() => whenRefused(() => setRefused(true)), []);
  return refused ? <SignIn onSignedIn={() => setRefused(false)} /> : <Workbench />;
}

render(<App />, document.getElementById('app') as HTMLElement);
