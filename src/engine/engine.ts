import type { Dialect } from '../formats/read/dialect';
import { Instance } from './codegen/instance';
import { generatePrograms, type Program } from './codegen/programs';
import { prefetchingPass, type Mode } from './execute/passes';
import type { Plan } from './plan/plan-types';

/** One that has grown past this held a huge record, and is not worth keeping. */
const LARGEST_KEPT = 32 * 1024 * 1024;
const MOST_KEPT = 4;

/** A machine with the programs for one plan, dialect and mode. */
export interface Engine {
  key: string;
  instance: Instance;
  programs: Program[];
  /** Generated only for a run with threads. */
  prescan: Program | undefined;
  /** Generated only for a join. */
  prefetch: Program | undefined;
}

export interface EngineSetup {
  dialect: Dialect;
  mode: Mode;
  prescans: boolean;
}

/** Idle engines, so that converting many small inputs with one template generates it once. */
const idle = new WeakMap<Plan, Engine[]>();

export function takeEngine(plan: Plan, setup: EngineSetup, kernel?: WebAssembly.Module): Engine {
  const { dialect, mode, prescans } = setup;
  const key = JSON.stringify(setup);
  const engines = idle.get(plan) ?? [];
  const index = engines.findIndex((engine) => engine.key === key);
  if (index >= 0) return engines.splice(index, 1)[0]!;
  const instance = new Instance(plan, dialect, mode, kernel);
  const { passes } = instance;
  const programs = generatePrograms(
    instance,
    prescans ? [...passes, { kind: 'prescan', gathers: [], validated: mode.faults === 'reject' }] : passes,
  );
  const prefetching = plan.observer ? undefined : prefetchingPass(plan);
  const prefetch = prefetching && generatePrograms(instance, [prefetching])[0];
  return { key, instance, programs: programs.slice(0, passes.length), prescan: programs[passes.length], prefetch };
}

export function returnEngine(engine: Engine): void {
  const { plan, machine } = engine.instance;
  if (machine.memory.size > LARGEST_KEPT) return;
  idle.set(plan, [engine, ...(idle.get(plan) ?? [])].slice(0, MOST_KEPT));
}
