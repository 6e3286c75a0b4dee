import { limitFault } from '../../base/diagnostics/limits';
import { decodeDocument } from '../../base/values/encoding';
import type { LoadContext } from './context';
import { copybookFinder } from './files';
import type { LayoutModel } from './model';

/** The encoding that the XML declaration names. One that can be read as ASCII is not UTF-16, whatever it says. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  return name !== undefined && /^(?:utf-?16|unicode)/i.test(name) ? undefined : name;
}

/** The text of a template, layout or lookup file, without a byte-order mark or a final Ctrl-Z. */
export function readDocument(
  context: LoadContext,
  { file, content }: { file: string; content: string | Uint8Array },
  limit: 'templateSize' | 'lookupSize',
): string | undefined {
  const { limits } = context.options;
  const place = { file, line: 1 };
  return context.attempt(place, () => {
    if (content.length > limits[limit]) throw limitFault(limits, limit, 'the file is too large');
    const xml = limit === 'templateSize';
    const { text, guessed }: { text: string; guessed?: string } =
      typeof content === 'string'
        ? { text: content }
        : decodeDocument(content, xml ? declaredEncoding(content) : undefined);
    if (guessed !== undefined) {
      context.warn(
        'guessed-encoding',
        `the file is not UTF-8, so it was read as ${guessed}`,
        place,
        'save it as UTF-8',
      );
    }
    const body = text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
    const clean = body.replace(/\r\n?/g, '\n');
    context.texts.set(file, clean);
    // A line end inside a quoted value stays as it is, as it does in an input.
    return xml ? clean : body;
  });
}

/** Nothing unless the text is a copybook or the like. The layout is absent if that has mistakes. */
export function importDocument(context: LoadContext, file: string, text: string): { layout?: LayoutModel } | undefined {
  const { diagnostics, options } = context;
  if (/^\s*</.test(text)) return undefined;
  const before = diagnostics.length;
  const layout = options.importLayout?.(
    { file, text, findCopybook: copybookFinder(options.files) },
    (found) => diagnostics.push(found),
    options.limits,
  );
  return layout || diagnostics.length > before ? { layout } : undefined;
}
