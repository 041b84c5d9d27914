// Exits with 0 if the server in this container is ready.
const port = process.env.FIRESTEEL_HTTP_PORT || '8433';
const { get } = process.env.FIRESTEEL_TLS_CERT ? await import('node:https') : await import('node:http');

// The certificate is for the name that clients use, not for loopback.
get({ host: '127.0.0.1', port, path: '/health', rejectUnauthorized: false }, ({ statusCode }) =>
  process.exit(statusCode === 200 ? 0 : 1),
).on('error', (error) => {
  process.stderr.write(`${error.message}\n`);
  process.exit(1);
});
