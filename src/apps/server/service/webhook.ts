import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { visibleJson } from '../../../base/diagnostics/render';
import { errorCode, wrongCall } from '../../../node/failures';
import { secretText } from '../../../node/secret';
import type { Log } from '../log/log';
import { namesIn, readState, writeState } from '../shared/durable';
import type { Configuration } from './configuration/configuration';

export interface Notice {
  /** The same if a notice is sent again. */
  id: string;
  event: string;
  /** One line, under the name that chat services show. */
  text: string;
}

const TIMEOUT_MILLISECONDS = 10_000;
const LONGEST_PAUSE_MILLISECONDS = 300_000;
/** The receiver objects to this notice itself, so the others must not wait for it. */
const REFUSALS = [400, 413, 422];

/** Tells of failures at least once: a notice stays on disk until the receiver has taken it. */
export class Webhook {
  private readonly folder: string;
  private readonly url: string;
  private readonly headers: Record<string, string> = { 'content-type': 'application/json' };
  private pause = 0;
  private due = 0;

  constructor(
    { url, token }: NonNullable<Configuration['webhook']>,
    state: string,
    private readonly log: Log,
  ) {
    this.folder = join(state, 'notices');
    this.url = /^https?:/.test(url) ? url : secretText(url, "the webhook's address");
    if (!/^https?:/.test(this.url) || !URL.canParse(this.url) || new URL(this.url).username) {
      throw wrongCall('invalid-configuration', 'webhook.url is not an http or https address without a user');
    }
    if (token) this.headers.authorization = `Bearer ${secretText(token, "the webhook's token")}`;
  }

  add(notice: Notice): Promise<void> {
    return writeState(join(this.folder, `${notice.id}.json`), notice);
  }

  /** Sends what waits. After a failure it rests, unless this is the `last` chance. */
  async send(last: boolean): Promise<void> {
    if (!last && Date.now() < this.due) return;
    for (const name of (await namesIn(this.folder)).filter((each) => each.endsWith('.json'))) {
      const answer = await this.post(readState(join(this.folder, name)));
      const taken = typeof answer === 'number' && answer < 300;
      const again = !taken && !REFUSALS.includes(answer as number);
      const text = `the webhook did not take a notice (${answer}); it is ${again ? 'kept' : 'dropped'}`;
      if (!taken) this.log.write('warn', 'webhook-failed', text);
      this.pause = again ? Math.min(2 * this.pause || 1000, LONGEST_PAUSE_MILLISECONDS) : 0;
      this.due = Date.now() + this.pause;
      if (again) return;
      await rm(join(this.folder, name));
    }
  }

  /** The status, or the code of the failure. Its message could hold the address, which is often a secret. */
  private async post(notice: Notice): Promise<number | string> {
    try {
      const response = await fetch(this.url, {
        method: 'POST',
        headers: this.headers,
        // Chat services read these three as markup, and a sender chooses the file's name.
        body: visibleJson(
          JSON.stringify({
            ...notice,
            text: notice.text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
          }),
        ),
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
      });
      await response.body?.cancel();
      return response.status;
    } catch (error) {
      return errorCode((error as Error).cause) ?? (error as Error).name;
    }
  }
}
