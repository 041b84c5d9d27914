import { once } from 'node:events';
import { type AddressInfo, isIPv4, type Server } from 'node:net';
import { invalidConfiguration } from '../../src/errors/conditions/server.ts';

/** Takes an address or a host name, with or without the brackets of a URL. */
export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[(.*)\]$/, '$1').replace(/^::ffff:/, '');
  return bare === 'localhost' || bare === '::1' || (isIPv4(bare) && bare.startsWith('127.'));
}

/** Returns the port, which the system chooses if it is given as 0. */
export async function listen(server: Server, host: string, port: number, flag: string): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw invalidConfiguration(
      code === 'EADDRINUSE'
        ? `Port ${port} is already in use. Choose another with ${flag}.`
        : `Cannot listen on ${host}, port ${port}: ${code ?? message}.`,
    );
  }
  return (server.address() as AddressInfo).port;
}
