// What the image must do, in a container or with its steps run outside one.
import assert from 'node:assert/strict';
import pg from 'pg';

export const LOGIN = {
  FIRESTEEL_USER: 'ana',
  FIRESTEEL_PASSWORD: 'a password for the test',
  FIRESTEEL_TOKEN: 'a-token-that-is-only-for-the-test',
};

/** Runs a query on both ports with the login, and gives its one value. Neither port may answer without it. */
export async function askBothPorts({ host, pgPort, url }, sql, login = LOGIN) {
  const post = (token) =>
    fetch(`${url}/v1/query`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
      body: JSON.stringify({ sql }),
    });
  async function overWire(password) {
    const client = new pg.Client({ host, port: pgPort, database: 'spark', user: login.FIRESTEEL_USER, password });
    try {
      await client.connect();
      return (await client.query({ text: sql, rowMode: 'array' })).rows;
    } finally {
      await client.end();
    }
  }
  assert.equal((await post('wrong')).status, 401);
  await assert.rejects(overWire('wrong'), { code: '28P01' });
  const reply = await (await post(login.FIRESTEEL_TOKEN)).json();
  assert.deepEqual(reply.rows, await overWire(login.FIRESTEEL_PASSWORD), JSON.stringify(reply));
  return reply.rows[0]?.[0];
}

export const CREATE_TABLE = "CREATE OR REPLACE TABLE kept AS SELECT 'still here' AS note";
export const READ_TABLE = "SELECT current_user() || ': ' || note FROM kept";
