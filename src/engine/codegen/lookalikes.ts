// A header or a trailer that only its place tells takes a detail record in a file that lacks it.
import { Fault } from '../../base/diagnostics/fault';
import { valueToText } from '../../base/values/text';
import type { Field, Layout, Section } from '../../language/layout/layout';
import { Tag } from '../../vm/kernel/shared/memory-map';
import { goesByOrder, takesTheRest } from '../grammar';
import { dispatcherOf, repeats, unitOf } from '../plan/tree';
import type { CodegenContext } from './context';
import { guard, guardSilently } from './faults';
import { liveFrame, readingSite } from './input-record';

/** How a real trailer starts. */
const TRAILER_WORD =
  /^\W*((grand|sub)[ -]?)?(totals?|sum|summe|trailer|trl|count|records|rows|end|eof)(\d|\W*$|\s*[^\p{L}\s]|\s\s| of | records| count)/iu;

function isVerified({ fields }: Section): boolean {
  return fields.some(
    ({ model }) => (model.control ?? model.value ?? model.values ?? model.pattern ?? model.assert) !== undefined,
  );
}

/** The detail whose record the section could take for its own. */
function rivalOf(layout: Layout, section: Section): Section | undefined {
  if (!goesByOrder(layout, section) || repeats(unitOf(section))) return undefined;
  const details = layout.sections.filter(repeats);
  if (dispatcherOf(section) === layout.root) return details.find((each) => takesTheRest(layout, each)) ?? details[0];
  if (isVerified(section)) return undefined;
  return details.findLast((each) => each.index < section.index && takesTheRest(layout, each));
}

export function emitLookalikeWarning(context: CodegenContext, section: Section): void {
  const { code, instance } = context;
  const { reader, machine, plan } = instance;
  const detail = context.writes ? rivalOf(plan.input, section) : undefined;
  if (!detail) return;
  const isStored = (field: Field): boolean => !field.block && !field.overlaps && field.derived === undefined;
  const stored = detail.variable ? [] : detail.fields.filter(isStored);
  const typed = stored.filter(({ type }) => type !== 'Char');
  const isMarked = detail.fields.some(({ model }) => model.identifier !== undefined);
  const isTrailer = section.index > detail.index;
  // Any header of text would pass as a detail of text; a trailer at least must fill all of its fields.
  const telling = typed.length > 0 || !isTrailer ? typed : stored;
  if (telling.length === 0 && !isMarked) return;
  const value = context.temporary();
  code.block((unlike) => {
    guardSilently(
      context,
      () => {
        reader.emitIdentify(code, detail, unlike);
        reader.emitTry(code, detail);
        for (const field of telling.toReversed()) {
          reader.emitDecode(code, reader.current, field, undefined, value);
          if (field.type === 'Char' && field === telling.at(-1)) code.jumpIfTag(unlike, value, Tag.Empty);
        }
        for (const tag of isMarked || typed.length === 0 ? [] : [Tag.Empty, Tag.Text])
          code.jumpIfTag(unlike, value, tag);
      },
      unlike,
    );
    if (isTrailer) {
      reader.emitLine(code, reader.current.record, value);
      code.slow(() => (TRAILER_WORD.test(valueToText(machine.slots.get(value))) ? unlike : undefined));
    }
    const hint = `if the file has no ${section.code}, this record is lost: give a field of ${section.code} an identifier, so that it is told apart`;
    const message = `this line is taken as ${section.code} only because of its place, and it would pass as ${detail.code}`;
    guard(context, readingSite(context, liveFrame(context, section), section), () =>
      code.slow(() => machine.warn(new Fault('looks-like-detail', message, { hint }))),
    );
  });
}
