// The console in Chromium.
import assert from 'node:assert/strict';
import { chromium } from 'playwright-core';
import { findOnPath } from './project.ts';

const CHROMIUM =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(findOnPath).find(Boolean);

export const NO_BROWSER = !CHROMIUM && 'Chromium is not on PATH, and CHROMIUM does not name it';

export const launchBrowser = () =>
  chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });

/** A page of its own for one test, which fails if the page throws, breaks its policy or asks another host. */
export async function openConsole(t, browser, url) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => request.url().includes(`${url}/`) || faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);

  const editor = page.getByRole('textbox', { name: 'SQL' });
  const status = page.locator('output');
  async function write(sql) {
    await editor.press('ControlOrMeta+a');
    await editor.press('Delete');
    await page.keyboard.insertText(sql);
  }
  async function start(sql) {
    await write(sql);
    await editor.press('ControlOrMeta+Enter');
  }
  return {
    page,
    editor,
    write,
    start,
    /** Gives the line above the result. */
    async run(sql) {
      await Promise.all([page.waitForResponse('**/v1/query'), start(sql)]);
      return status.filter({ hasText: / in |Failed/ }).textContent();
    },
    cells: () => page.getByRole('gridcell').allTextContents(),
    tab: (name) => page.getByRole('tab', { name, exact: true }),
  };
}
