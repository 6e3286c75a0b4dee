// One service for each state folder. Each writes a claim of its own and then looks for others, so two that start
// together cannot both win, and a claim that a killed service left needs no hand to clear it.
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ifPossible, serviceFailure } from '../../../node/failures';
import { hasEnded } from '../../../node/temporary-files';
import { exists, namesIn, writeDurably } from './durable';

interface Claim {
  host: string;
  /** Tells boots and containers apart. A process's number means something only within one. */
  space: string | undefined;
  process: number;
  born: string | undefined;
}

const BEAT_MILLISECONDS = 1000;
const SILENT_BEATS = 15;
const TRIES = 4;

/** When the process began, where the system tells. One that has ended but is not yet reaped has no answer. */
function birthOf(processId: number): string | undefined {
  const fields = ifPossible(() =>
    readFileSync(`/proc/${processId}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' '),
  );
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}

function ownClaim(): Claim {
  const space = ifPossible(
    () => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8') + readlinkSync('/proc/self/ns/pid'),
  );
  return { host: hostname(), space, process: process.pid, born: birthOf(process.pid) };
}

/** Compares no clocks, since another machine's may differ. */
async function isBeating(path: string): Promise<boolean> {
  const beat = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const first = beat();
  for (let count = 0; count < SILENT_BEATS && first !== undefined && beat() === first; count++) {
    await sleep(BEAT_MILLISECONDS);
  }
  return beat() !== undefined && beat() !== first;
}

async function isAlive(path: string, other: Claim, own: Claim): Promise<boolean> {
  if (other.host !== own.host || other.space !== own.space) return isBeating(path);
  if (hasEnded(other.process)) return false;
  // Another user's processes may be hidden.
  return own.born && exists(`/proc/${other.process}`) ? birthOf(other.process) === other.born : isBeating(path);
}

async function findRival(folder: string, ownPath: string, own: Claim): Promise<Claim | undefined> {
  for (const path of (await namesIn(folder)).map((name) => join(folder, name))) {
    if (path === ownPath || !path.endsWith('.json')) continue;
    const other = ifPossible(() => JSON.parse(readFileSync(path, 'utf8')) as Claim);
    if (other && (await isAlive(path, other, own))) return other;
    if (other) rmSync(path, { force: true });
  }
  return undefined;
}

export class Lock {
  private readonly timer = setInterval(() => this.beat(), BEAT_MILLISECONDS).unref();

  private constructor(private readonly path: string) {}

  static async take(state: string, mostTries = TRIES, signal?: AbortSignal): Promise<Lock> {
    const folder = join(state, 'lock');
    const own = ownClaim();
    for (let tries = 1; ; tries++) {
      const lock = new Lock(join(folder, `${randomUUID()}.json`));
      await writeDurably(lock.path, JSON.stringify(own));
      const rival = await findRival(folder, lock.path, own);
      if (!rival) return lock;
      lock.release();
      if (tries === mostTries) {
        const message = `another service is using ${state}: process ${rival.process} on ${rival.host}`;
        throw serviceFailure('already-running', message, 'stop it first, or give this one folders of its own');
      }
      await sleep(Math.random() * 150, undefined, { signal });
    }
  }

  get isHeld(): boolean {
    return exists(this.path);
  }

  /** A service that was frozen for long may have been given up for dead. */
  check(): void {
    if (this.isHeld) return;
    throw serviceFailure('lock-lost', `the lock ${this.path} is gone, so another service may be running`, 'restart');
  }

  release(): void {
    clearInterval(this.timer);
    rmSync(this.path, { force: true });
  }

  private beat(): void {
    ifPossible(() => utimesSync(this.path, new Date(), new Date()));
  }
}
