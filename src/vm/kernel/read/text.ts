// Text that no rule applies to.
import { CELL_ESCAPED, Form, STREAM_BLANK, STREAM_TABLE } from '../shared/read-descriptors';
import { detailOf, endOf, setText } from '../slot';
import { endIn, NO_RANGE, SPACE, startIn, trimEnd } from './bytes';
import { toUtf8 } from './encoding';
import { readRowField } from './field';
import { cellEnd, cellHas, cellOf, cellStart, placeOf, streamOf } from './locate';

export function setRecoded(result: usize, stream: usize, form: i32, start: usize, end: usize): bool {
  const text = toUtf8(stream, form, load<u32>(stream, STREAM_TABLE), start, end);
  if (text == NO_RANGE) return false;
  setText(result, startIn(text), endIn(text));
  return true;
}

export function fixedText(result: usize, view: usize, offset: usize, size: usize, _field: usize, base: usize): bool {
  const place = inline.always(placeOf(view, offset, size, base));
  if (place == NO_RANGE) return false;
  const end = min(endIn(place), endOf(view));
  const start = min(startIn(place), end);
  if (detailOf(view) > Form.Utf8) {
    const stream = streamOf(view);
    return setRecoded(result, stream, detailOf(view), start, trimEnd(start, end, load<u32>(stream, STREAM_BLANK), 0));
  }
  inline.always(setText(result, start, inline.always(trimEnd(start, end, SPACE, 0))));
  return true;
}

export function rowText(result: usize, view: usize, offset: usize, size: usize, field: usize, base: usize): bool {
  const cell = inline.always(cellOf(view, offset, base));
  if (!cell || cellHas(cell, CELL_ESCAPED)) return readRowField(result, view, offset, size, field, base);
  return setRecoded(result, streamOf(view), detailOf(view), cellStart(view, cell), cellEnd(view, cell));
}
