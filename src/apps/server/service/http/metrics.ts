import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Monitor } from '../monitor';

function addGauges(registers: Registry[], monitor: Monitor, uploads: () => number): void {
  const gauge = (name: string, help: string, collect: (own: Gauge) => void, labelNames: string[] = []): Gauge => {
    const own: Gauge = new Gauge({ name, help, labelNames, registers, collect: () => collect(own) });
    return own;
  };
  const waiting = (own: Gauge): void => {
    own.reset();
    for (const [route, count] of monitor.waiting) own.set({ route }, count);
  };
  gauge('flatwright_waiting_files', 'Files in the inbox at the last look.', waiting, ['route']);
  gauge('flatwright_problems', 'Routes and templates that are held up.', (own) => own.set(monitor.problems.size));
  gauge('flatwright_uploads', 'Uploads under way.', (own) => own.set(uploads()));
}

export function createMetrics(monitor: Monitor, uploads: () => number): Registry {
  const registry = new Registry();
  const registers = [registry];
  const labelNames = ['template', 'route'];
  const describe = (name: string, help: string, ...more: string[]): ConstructorParameters<typeof Counter>[0] => {
    return { name: `flatwright_${name}`, help, labelNames: [...labelNames, ...more], registers };
  };
  const runs = new Counter(describe('runs_total', 'Runs, by how they ended.', 'status'));
  const records = new Counter(describe('records_total', 'Records of the runs that delivered.', 'kind'));
  const buckets = [0.1, 0.5, 2, 10, 60, 300, 1800];
  const seconds = new Histogram({
    name: 'flatwright_run_seconds',
    help: 'How long runs took.',
    labelNames,
    registers,
    buckets,
  });
  const name = 'flatwright_last_success_timestamp_seconds';
  const lastSuccess = new Gauge({ name, help: 'When a run last delivered.', labelNames, registers });
  addGauges(registers, monitor, uploads);
  collectDefaultMetrics({ register: registry });
  monitor.listeners.push(({ template, route = '', status, milliseconds, records: counts }) => {
    runs.inc({ template, route, status });
    seconds.observe({ template, route }, milliseconds / 1000);
    if (!counts) return;
    lastSuccess.setToCurrentTime({ template, route });
    for (const kind of ['read', 'written', 'filtered', 'rejected'] as const)
      records.inc({ template, route, kind }, counts[kind]);
  });
  return registry;
}
