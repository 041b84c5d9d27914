// The console in real Chromium.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import type { Browser } from 'playwright-core';
import { launchBrowser, NO_BROWSER, openConsole } from '../support/browser.ts';
import {
  ENDLESS,
  EXAMPLE_DATA,
  eventually,
  firesteel,
  scratchFolder,
  startServer,
  type TestServer,
} from '../support/server.ts';

const MARKUP = '<img src=x>&amp;</b>';

describe('the console', { skip: NO_BROWSER }, () => {
  let browser: Browser;
  let server: TestServer;
  before(async () => {
    const args = ['stations.csv', 'readings.csv'].map((file) => join(EXAMPLE_DATA, file));
    [browser, server] = await Promise.all([launchBrowser(), startServer({ args })]);
  });
  after(() => Promise.all([browser.close(), server.stop()]));

  async function open(t) {
    const opened = await openConsole(t, browser, server.url);
    await opened.editor.getByText('stations').waitFor();
    return opened;
  }

  test('opens with a query to run, and shows its rows and their distribution', async (t) => {
    const { page, cells } = await open(t);
    await page.keyboard.press('ControlOrMeta+Enter');
    await page.getByText(/^6 rows in/).waitFor();
    assert.deepEqual((await cells()).slice(0, 5), ['1', 'Gull Point', 'coast', '4', '2009-04-01']);
    assert.match(await page.getByRole('columnheader').nth(0).textContent(), /station_id int1 to 6/);
    assert.match(await page.getByRole('columnheader').nth(2).textContent(), /3 distinct/);
  });

  test('shows exact values, and tells NULL from its spelling', async (t) => {
    const { page, run, cells } = await open(t);
    await run(`SELECT 9007199254740993 AS a, 1.50 AS b, 3D AS c, NULL AS d, 'NULL' AS e, array('"]', '[') AS f`);
    assert.deepEqual(await cells(), ['9007199254740993', '1.50', '3.0', 'NULL', 'NULL', '["\\"]","["]']);
    assert.equal(await page.locator('.null').count(), 1);
  });

  test('completes tables, the columns of an alias, and functions', async (t) => {
    const { page, editor, write } = await open(t);
    for (const [typed, option, inserted = option] of [
      ['SELECT * FROM readi', 'readings', 'default.readings'],
      ['FROM stations AS s SELECT s.ele', 'elevation_m'],
      ['SELECT date_tru', 'date_trunc'],
    ]) {
      await write(typed);
      await page.getByRole('option', { name: option, selected: true }).click();
      assert.equal(await editor.textContent(), typed.replace(/\w+$/, inserted));
    }
  });

  test('previews the table that was clicked, whichever has its name in the session', async (t) => {
    const { page, run } = await open(t);
    await run('CREATE TEMPORARY VIEW stations AS SELECT 1 AS n');
    await page.locator('.relation', { hasText: 'elevation_m' }).getByLabel('Preview stations').click();
    await page.getByText(/^6 rows in/).waitFor();
  });

  test('underlines an error in place', async (t) => {
    const { page, run } = await open(t);
    assert.equal(await run("SELECT 1;\nSELECT '🔥🔥', nam FROM stations"), 'Failed');
    assert.equal(await page.locator('.cm-lintRange-error').textContent(), 'nam');
    assert.match(await page.getByRole('alert').textContent(), /UNRESOLVED_COLUMN/);
    await run('SELECT 1 FROM stations WHERE');
    assert.equal(await page.locator('.cm-lintRange-error').textContent(), 'WHERE');
  });

  test('keeps the draft, the history and temporary objects through a reload', async (t) => {
    const { page, editor, run, tab } = await open(t);
    await run(
      'CREATE TEMPORARY VIEW kept AS SELECT 1; CREATE TEMPORARY FUNCTION twice(x INT) RETURNS INT RETURN 2 * x',
    );
    await run('SELECT twice(4)');
    await page.reload();
    const tree = page.getByRole('navigation', { name: 'Catalog' });
    for (const name of ['kept', 'twice']) await tree.getByText(name).waitFor();
    assert.equal(await editor.textContent(), 'SELECT twice(4)');
    await tab('Catalog').press('ArrowRight');
    await page.getByRole('button', { name: /VIEW kept/ }).click();
    assert.match(await editor.textContent(), /^CREATE TEMPORARY VIEW kept/);
  });

  test('says that its session was lost, and goes on in a new one', async (t) => {
    const { page, run } = await open(t);
    await server.request('DELETE', `/v1/sessions/${await page.evaluate(() => sessionStorage['firesteel.session'])}`);
    assert.equal(await run('SELECT 1'), 'Failed');
    assert.match(await run('SELECT 1'), /^1 row in/);
  });

  test('makes a view of a dropped file, and reads it again with options', async (t) => {
    const { page, editor, cells } = await open(t);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['id;day\n1;03/04/2024\n'], 'Stations.csv'));
      return transfer;
    });
    await editor.dispatchEvent('drop', { dataTransfer });
    const card = page.getByRole('region', { name: 'Upload of Stations.csv' });
    await card.getByText(/kept as text/).waitFor();
    assert.match(await card.textContent(), /stations_2 has 2 columns.id intday string/);
    await card.getByLabel('Reader options').fill('dateOrder=DMY');
    await page.keyboard.press('Enter');
    await card.getByText('date', { exact: true }).waitFor();
    await card.getByText('Query it').click();
    await page.getByText(/^1 row in/).waitFor();
    assert.deepEqual(await cells(), ['1', '2024-04-03']);
  });

  test('draws only what is in view of 100,000 rows, and moves by keyboard', async (t) => {
    const { page, run, cells } = await open(t);
    const columns = Array.from({ length: 30 }, (_, i) => `id + ${i}`);
    assert.match(await run(`SELECT ${columns} FROM range(100000)`), /^100,000 rows/);
    await page.getByRole('grid').press('ControlOrMeta+End');
    await page.getByRole('grid').press('ArrowUp');
    await page.locator('#active-cell', { hasText: '100027' }).waitFor();
    assert.ok((await cells()).length < 500);
  });

  test('stops reading a result that has no end', async (t) => {
    const { run } = await open(t);
    assert.match(await run(`SELECT array(id), '[\\\\"' FROM range(1000000000000)`), /^First 200,000 rows/);
    await eventually(async () => (await server.running()).length === 0);
  });

  test('draws bar, line and scatter charts', async (t) => {
    const { page, run, tab } = await open(t);
    await run("SELECT * FROM VALUES ('a', 1), ('b', 5), ('a', 2), ('c', NULL) AS t(name, amount)");
    await tab('Chart').click();
    await page.getByText('1 row left out. Bars add up').waitFor();
    await page.locator('.drawing').hover({ position: { x: 100, y: 100 } });
    assert.equal(await page.locator('.readout').textContent(), 'name: a\namount: 3');
    for (const [kind, commands] of [
      ['Bar', 'MVhVzMVhVz'],
      ['Line', 'MhLL'],
      ['Scatter', 'MhMhMh'],
    ]) {
      await tab(kind).click();
      const path = page.getByRole('img', { name: `${kind} chart of amount by name` }).locator('path');
      assert.equal((await path.getAttribute('d')).replace(/[-\d. ]/g, ''), commands);
    }
  });

  test('downloads and profiles the last statement, without running the others again', async (t) => {
    const { page, run, tab } = await open(t);
    await run(`CREATE TEMPORARY VIEW once AS SELECT '=1;' AS v, region FROM stations;
      SELECT v, count(*) AS n FROM once GROUP BY v; -- the end`);
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Download as CSV').click()]);
    assert.match(await text(await download.createReadStream()), /^v,n\r?\n"?'=1;"?,6\r?\n$/);
    await tab('Plan').click();
    assert.match(await page.locator('.pipeline').first().textContent(), / ms.*Scan default.stations6 rows/);
  });

  test("cancels its own query, and another client's", async (t) => {
    const { page, start } = await open(t);
    await start(ENDLESS);
    await page.getByText(/^Running for/).waitFor();
    await page.getByRole('button', { name: 'Cancel', exact: true }).click();
    await page.getByText('The query was canceled').waitFor();
    await eventually(async () => (await server.running()).length === 0);

    const client = await server.connect();
    const canceled = assert.rejects(client.query(ENDLESS), { code: '57014' });
    await page.locator('.query', { hasText: 'PostgreSQL' }).getByRole('button').click();
    await canceled;
    await client.end();
  });

  test('shows markup in names and values as text', async (t) => {
    const { page, run, cells, tab } = await open(t);
    const name = `\`${MARKUP}\``;
    await run(`CREATE TEMPORARY VIEW ${name} AS SELECT '${MARKUP}' AS ${name}, 1 AS __proto__; TABLE ${name}`);
    assert.deepEqual(await cells(), [MARKUP, '1']);
    await page.getByLabel(`Preview ${MARKUP}`).waitFor();
    for (const view of ['Chart', 'Plan', 'History']) {
      await tab(view).click();
      assert.equal(await page.locator('img').count(), 1);
    }
  });

  test("follows the system's theme until one is chosen", async (t) => {
    const { page } = await open(t);
    const isWhite = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor === 'rgb(255, 255, 255)');
    assert.equal(await isWhite(), true);
    await page.emulateMedia({ colorScheme: 'dark' });
    assert.equal(await isWhite(), false);
    await page.getByLabel('Switch between light and dark').click();
    await page.reload();
    assert.equal(await isWhite(), true);
  });

  test('asks for a token when there are users, and leaves nothing after signing out', async (t) => {
    const dataDir = scratchFolder();
    const { stdout: token } = firesteel(['user', 'add', 'ana', '--data-dir', dataDir], { input: 'secret' });
    const guarded = await startServer({ dataDir });
    t.after(() => guarded.stop());
    const { page, run, cells } = await openConsole(t, browser, guarded.url);
    const signIn = async (given) => {
      await page.getByLabel('Access token').fill(given);
      await page.keyboard.press('Enter');
    };
    await signIn('wrong');
    await page.getByRole('alert').waitFor();
    await signIn(token.trim());
    await run('SELECT current_user()');
    assert.deepEqual(await cells(), ['ana']);
    await page.getByText('Sign out').click();
    await page.getByLabel('Access token').waitFor();
    assert.equal(await page.evaluate(() => localStorage.length + sessionStorage.length), 0);
  });
});
