import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Api } from '../api.ts';

/** What `npm run build` makes of client/console. Nothing is read until a browser asks. */
const FOLDER = new URL('../../../client/console/', import.meta.url);

const ASSETS = [
  ['console.js', 'text/javascript; charset=utf-8'],
  ['console.css', 'text/css; charset=utf-8'],
  ['icon.svg', 'image/svg+xml'],
  ['licenses.txt', 'text/plain; charset=utf-8'],
];

/** The page holds no data, and is what asks for a token. */
const OPTIONS = { config: { open: true }, schema: { hide: true } };

/** The page may use only this server, and may not turn text into markup or code. */
function contentSecurityPolicy(styleNonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${styleNonce}'`,
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join('; ');
}

export function consoleRoutes({ app }: Api): void {
  app.get('/', OPTIONS, async (_, reply) => {
    const nonce = randomBytes(16).toString('hex');
    const page = await readFile(new URL('index.html', FOLDER), 'utf8');
    reply.type('text/html; charset=utf-8').headers({
      'content-security-policy': contentSecurityPolicy(nonce),
      'cross-origin-opener-policy': 'same-origin',
      'cache-control': 'no-store',
    });
    return page.replace('STYLE_NONCE', nonce);
  });

  for (const [file, mediaType] of ASSETS) {
    app.get(`/console/${file}`, OPTIONS, async (_, reply) => {
      const bytes = await readFile(new URL(file, FOLDER));
      return reply.type(mediaType).header('cache-control', 'no-cache').send(bytes);
    });
  }
}
