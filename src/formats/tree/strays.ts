// What a layout does not name is passed over, so a mistyped path would read as empty. These are the signs of one,
// and of other values that are passed over where the layout seems to want them.
import { Fault } from '../../base/diagnostics/fault';
import { showPath } from '../../language/layout/paths';
import { looseName } from '../read/names';
import { repeats, type PathStep } from './steps';
import type { Tokenizer } from './tokenizer';

const MOST_NAMES = 200;

interface Sighting {
  path: string;
  line: number;
  column: number;
}

export class Strays {
  private readonly byStep = new Map<PathStep, Map<string, Sighting>>();
  /** The names of the elements that repeat as records, and where one first stood off its path. */
  private readonly details = new Map<string, Sighting | undefined>();
  private readonly parents = new Map<PathStep, PathStep>();
  private readonly mixed = new Map<PathStep, Fault>();
  private readonly loneObjects = new Set<PathStep>();

  constructor(document: PathStep) {
    const visit = (step: PathStep): void => {
      for (const [name, child] of step.children) {
        this.parents.set(child, step);
        if (child.nodes.some(repeats)) this.details.set(name, undefined);
        visit(child);
      }
    };
    visit(document);
  }

  /** An element that is passed over, inside one that is not. */
  note(step: PathStep, name: string, tokenizer: Tokenizer): void {
    let names = this.byStep.get(step);
    if (names?.has(name)) return;
    if (!names) this.byStep.set(step, (names = new Map<string, Sighting>()));
    if (names.size < MOST_NAMES)
      names.set(name, { path: showPath([...step.path, name]), line: tokenizer.line, column: tokenizer.column });
    this.noteDeep(name, tokenizer);
  }

  noteDeep(name: string, tokenizer: Tokenizer): void {
    if (!this.details.has(name) || this.details.get(name)) return;
    const { path, line, column } = tokenizer;
    this.details.set(name, { path: showPath(path.at(-1) === name ? path : [...path, name]), line, column });
  }

  /** An element whose text is read, and which also holds one that is passed over. */
  noteMixed(step: PathStep, line: number, column: number): void {
    if (this.mixed.has(step)) return;
    const message = `${showPath(step.path)} holds elements among its text, and what is in them is no part of its value`;
    const hint = 'to read or mask that too, give each of those elements a field';
    this.mixed.set(step, new Fault('mixed-content', message, { line, column, hint }));
  }

  /** A single object of JSON, where an array could stand. */
  noteLoneObject(step: PathStep): void {
    this.loneObjects.add(step);
  }

  /** `unseen` are the steps that no element took. */
  doubts(unseen: PathStep[]): Fault[] {
    const misspelt = this.misspelt(unseen);
    return [...(misspelt.length > 0 ? misspelt : this.keyed(unseen)), ...this.mixed.values()];
  }

  /** An object that holds its records under keys of their own would read as one empty record. */
  private keyed(unseen: PathStep[]): Fault[] {
    return [...this.loneObjects].flatMap((step) => {
      const [found] = this.byStep.get(step)?.values() ?? [];
      if (!found || step.fields.length > 0 || ![...step.children.values()].every((child) => unseen.includes(child)))
        return [];
      const message = `${showPath(step.path)} is one object with none of the layout's keys, so it is read as one empty record, but it has ${found.path}`;
      const hint = 'records must be the items of an array: correct the path, or have them sent as an array';
      return [new Fault('key-unmatched', message, { line: found.line, column: found.column, hint })];
    });
  }

  private misspelt(unseen: PathStep[]): Fault[] {
    const isDetail = (step: PathStep): boolean => step.nodes.some(repeats);
    const hasDetails = [...this.parents.keys()].some((step) => isDetail(step) && !unseen.includes(step));
    return unseen.flatMap((step) => {
      const name = step.path.at(-1)!;
      const beside = [...(this.byStep.get(this.parents.get(step)!) ?? [])];
      const found =
        beside.find(([other]) => looseName(other) === looseName(name))?.[1] ??
        (isDetail(step) && !hasDetails ? this.details.get(name) : undefined);
      if (!found) return [];
      const message = `the document has no ${showPath(step.path)}, which is read as absent, but it has ${found.path}`;
      return [
        new Fault('key-unmatched', message, {
          line: found.line,
          column: found.column,
          hint: 'correct the path, if that is it',
        }),
      ];
    });
  }
}
