// How tools watch a run. Each method is called while a program is emitted, and may add instructions of its own, so a
// plan without an observer runs exactly as it would if there were no such thing. Threads do not share an observer.
import type { Emitter } from '../language/formula/emit';
import type { Section } from '../language/layout/layout';
import type { Label } from '../vm/machine';
import type { Slot } from '../vm/slots';
import type { Instance } from './codegen/instance';
import type { Frame, CodegenContext } from './codegen/context';
import type { Formula, Leaf, OutputSection } from './plan/plan-types';
import type { Item } from './plan/tree';

export type { CodegenContext };

export interface Observer {
  /** Before anything is emitted. It may put wrappers in `instance.writers`. */
  attach?(instance: Instance): void;
  /** An input record is decoded, and nothing is computed from it yet. */
  inputRecord?(context: CodegenContext, frame: Frame, section: Section): void;
  /** An output record is about to be computed, for an occurrence of `item`. */
  outputRecord?(context: CodegenContext, frame: Frame, node: OutputSection, item: Item): void;
  /** These emit a formula in place of the engine. */
  formulas?: {
    emitValue(context: CodegenContext, frame: Frame, emitter: Emitter<Leaf>, formula: Formula): Slot;
    emitTest(context: CodegenContext, frame: Frame, emitter: Emitter<Leaf>, formula: Formula, otherwise: Label): void;
  };
}
