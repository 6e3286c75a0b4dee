// Made-up templates against the oracle. `converted` also compares the paths and the chunk sizes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../support/property';
import { generate, lineage, nodesIn, sectionsIn, templateOf } from './generate';
import { convertPlainly, fileOf, lineOf } from './oracle';
import { converted } from './run';

/** A seed shrinks to nothing simpler, so a failure shows its template and file. */
function forMadeUp(count, keepsNear, check) {
  const property = fc.asyncProperty(fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 2 })), async (seed) => {
    let state = seed;
    const next = (below) => Math.floor((state = (state * 48271) % (2 ** 31 - 1)) / 7) % below;
    const made = generate(next, keepsNear);
    try {
      await check(made, next);
    } catch (error) {
      throw new Error(`${templateOf(made)}\n${fileOf(made.file)}\n${error.message}`, { cause: error });
    }
  });
  return fc.assert(property, { ...runs(count), includeErrorInReport: true });
}

test('a conversion gives what the oracle gives', () =>
  forMadeUp(30, false, async (made, next) => {
    const { text, outcome } = await converted(templateOf(made), fileOf(made.file), { size: 1 + next(40) });
    expect(text).toBe(convertPlainly(made));
    expect(outcome.records.read).toBe(sectionsIn(made.file).length);
  }));

test('with rejects, it is that of the file without them, and they are the rest', () =>
  forMadeUp(20, true, async (made, next) => {
    const hasControls = (group) => group.children.some((child) => child.control);
    const rejectedWith = (record) => {
      const group = lineage(record.parent).find(({ node }) => node.repeats);
      return group && !hasControls(group.node) ? group : record.node.repeats ? record : undefined;
    };
    const records = sectionsIn(made.file);
    for (const record of records) record.isPoisoned = rejectedWith(record) && next(5) === 0;
    const units = new Set(records.filter((record) => record.isPoisoned).map(rejectedWith));
    const rejected = records.filter((record) => lineage(record).some((each) => units.has(each)));
    const [file, expected] = [fileOf(made.file), rejected.map(lineOf).join('')];
    const result = await converted(templateOf(made), file, { rejects: true, size: 1 + next(40) });
    for (const each of nodesIn(made.file)) each.children &&= each.children.filter((child) => !units.has(child));
    expect([result.text, result.rejected]).toEqual([convertPlainly(made), expected]);
    expect(result.outcome.records.rejected).toBe(rejected.length);
  }));

test('with a sort, it is that of the sorted file', () =>
  forMadeUp(20, true, async (made, next) => {
    const [moved, another] = made.layout.children.filter((child) => child.repeats);
    if (another) return;
    const key = sectionsIn(moved)[0];
    const template = templateOf(made, `sort="${key.code}|K DESC"`);
    const { text } = await converted(template, fileOf(made.file), { size: 1 + next(40) });
    const { children } = made.file;
    const keyOf = (occurrence) => sectionsIn(occurrence)[0].K;
    const sorted = children
      .filter(({ node }) => node === moved)
      .sort((first, second) => keyOf(second).localeCompare(keyOf(first)));
    made.file.children = children.map((child) => (child.node === moved ? sorted.shift() : child));
    expect(text).toBe(convertPlainly(made));
  }));
