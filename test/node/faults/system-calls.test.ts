// strace stops the command at an exact step of its delivery, which no timer could.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { workplace } from '../../apps/cli/command';
import { ORDERS_CSV } from '../run/fixtures';

const CONVERT = '"$NODE" "$CLI" convert t.xml in.txt -o out --report report';
const RENAME = '/^rename';
const hasStrace = spawnSync('strace', ['-o', '/dev/null', 'true']).status === 0;

function tampered(injection: string) {
  const place = workplace({ out: 'old', report: 'old' });
  const [calls] = injection.split(':');
  const result = place.shell(`strace -f -o /dev/null -e trace=${calls} -e inject=${injection} ${CONVERT}; exit $?`);
  return { ...place, ...result };
}

describe.skipIf(!hasStrace)('with strace, which must be installed', () => {
  test('each file is synced before it gets its name, and the folder after', () => {
    const { shell, read, root } = workplace();
    shell(`strace -f -y -o trace -e trace=fsync,${RENAME} ${CONVERT}`);
    const steps = read('trace').match(/fsync\(\d+<[^>]*>|rename/g);
    const named = steps.map((step) => (step === 'rename' ? step : step.endsWith(`<${root}>`) ? 'folder' : 'file'));
    expect(named).toEqual(['file', 'file', 'rename', 'rename', 'folder']);
  });

  test.each(['fchmod', 'fsync', '/^link', RENAME, `${RENAME}:when=2`, '/^unlink'])(
    'a kill at %s leaves the old output or the whole new one, and the next run tidies up',
    (call) => {
      const { status, read, run, list } = tampered(`${call}:signal=KILL`);
      expect(status).toBe(137);
      expect(['old', ORDERS_CSV]).toContain(read('out'));
      // A receipt must not speak of an output that is not there.
      if (read('report') !== 'old') expect(read('out')).toBe(ORDERS_CSV);
      expect(run('convert t.xml in.txt -o out').status).toBe(0);
      expect(list()).toEqual(['in.txt', 'out', 'report', 't.xml']);
    },
  );

  test.each([
    ['fsync:error=ENOSPC', 'the disk is full'],
    ['fsync:error=EIO', 'i/o error'],
    [`${RENAME}:error=EDQUOT:when=2`, 'quota'],
  ])('%s fails the run and changes nothing', (injection, cause) => {
    const { status, stderr, read, list } = tampered(injection);
    expect([status, stderr]).toEqual([4, expect.stringContaining(cause)]);
    expect([read('out'), read('report'), list()]).toEqual(['old', 'old', ['in.txt', 'out', 'report', 't.xml']]);
  });
});
