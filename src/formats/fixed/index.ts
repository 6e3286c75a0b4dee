import type { Resolution } from '../../language/layout/resolution';
import { phrase } from '../../base/diagnostics/phrase';
import { NO_TRAITS, WHITESPACE } from '../../language/layout/format';
import type { Format } from '../format';
import { lengthWordFraming, measuredFraming, type Framing, type FramingContext } from '../read/cut/framing';
import { createLengthCutter } from '../read/cut/length-cutter';
import { hasLines } from '../read/cut/syntax';
import { TEXT_EXAMINATIONS } from '../read/diagnose';
import { countsBytes, hasBinaryFields, hasLengthWords } from '../read/dialect';
import { examineStart } from '../read/open/oddities';
import { takeFixedHeadings } from './headings';
import { fixedLineFraming } from './lines';
import { FixedShape } from './shape';
import { examineWholeLines } from './whole-lines';
import { fixedFormat } from './writer';
import { hasMeasuredFields } from '../../language/layout/held-values';
import type { Layout } from '../../language/layout/layout';
import { createStartsCutter } from '../read/cut/starts-cutter';
import { MeasuredShape } from './measured-shape';
import { measuredFormat } from './measured-writer';

function check(resolution: Resolution): void {
  const { model, sections } = resolution.layout;
  if (model.widths === 'bytes' && resolution.encoding?.kind === 'utf-16') {
    const message = 'positions in UTF-16 cannot be counted in bytes';
    const hint = 'remove widths, and give positions in characters';
    resolution.error(model, 'widths', 'conflicting-properties', message, hint);
  }
  if (model.delimiter === WHITESPACE) {
    const message = 'a run of white space has no fixed width';
    resolution.error(
      model,
      'delimiter',
      'conflicting-properties',
      message,
      phrase`remove delimiter, or set ${{ format: 'delimited' }}`,
    );
  }
  for (const section of resolution.input && model.newline === 'none' ? sections : []) {
    if (section.extent > 0 || section.variable) continue;
    const message = phrase`${section.code} has no length, and with ${{ newline: 'none' }} records are cut by their length`;
    resolution.error(section.model, undefined, 'missing-size', message, 'add size, or fields');
  }
}

function framing(context: FramingContext): Framing {
  const { layout, dialect, syntax, charset } = context;
  if (hasLengthWords(layout)) return lengthWordFraming(context);
  if (layout.model.starts !== undefined) return { cut: createStartsCutter(context, syntax.encode('\n')) };
  if (hasLines(syntax) && !dialect.unbroken) return fixedLineFraming(context);
  const narrow = countsBytes(layout) || !charset || charset.known?.table !== undefined;
  const rules = { binary: hasBinaryFields(layout), advance: narrow ? undefined : charset.advance.bind(charset) };
  return measuredFraming('length', context, (length, window) =>
    createLengthCutter(syntax, { ...rules, length, window }),
  );
}

function isMeasured({ model, sections }: Layout): boolean {
  return model.starts !== undefined || sections.some(hasMeasuredFields);
}

export const fixed: Format = {
  ...NO_TRAITS,
  name: 'fixed',
  title: 'Fixed width',
  extension: 'txt',
  mediaType: 'application/octet-stream',
  properties: ['block', 'starts'],
  isText: true,
  hasPositions: true,
  check,
  open(opening) {
    examineStart(opening, opening.layout.model.headings ? takeFixedHeadings(opening) : undefined);
    examineWholeLines(opening);
  },
  framing,
  createShape: (stream) => new (isMeasured(stream.layout) ? MeasuredShape : FixedShape)(stream),
  examinations: TEXT_EXAMINATIONS,
  createWriter: (target) =>
    isMeasured(target.layout) ? measuredFormat(target, fixedFormat(target)) : fixedFormat(target),
};
