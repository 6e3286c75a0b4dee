import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { quoted } from '../../base/diagnostics/suggest';
import { applyAllow } from './allow';
import { Blocks } from './blocks';
import { withImpliedColumns } from './columns';
import { LoadContext, type ModelOptions } from './context';
import { Declarations } from './declarations';
import { importDocument, readDocument } from './document';
import { readElement } from './element';
import { Layouts } from './layouts';
import { placeOf, type LayoutModel, type TemplateModel } from './model';
import { validateModel } from './validate';
import { checkVersion } from './version';
import { keyOf } from './vocabulary';
import { readXml, type XmlElement } from './xml';

export type { ModelOptions };

export interface Loaded {
  /** A best effort, so that later checks can add their mistakes. Absent if broken XML, a limit or a missing input leaves none. */
  model: TemplateModel | undefined;
  kind: 'template' | 'layout';
  diagnostics: Diagnostic[];
  /** The text of each file read, with LF line ends. */
  texts: Map<string, string>;
}

/** Each of several outputs needs a code, by which the caller says where it goes. */
function checkOutputCodes(context: LoadContext, outputs: LayoutModel[]): void {
  const seen = new Set<string>();
  for (const output of outputs.length > 1 ? outputs : []) {
    const { code } = output;
    if (code === undefined) {
      context.error('missing-property', 'one of several outputs has no code', output.place, 'add code="..."');
    } else if (seen.has(keyOf(code))) {
      context.error(
        'duplicate-code',
        `two outputs have the code ${quoted(code)}`,
        placeOf(output, 'code'),
        'rename one',
      );
    } else {
      seen.add(keyOf(code));
    }
  }
}

function checkJoins(context: LoadContext, others: LayoutModel[], further: LayoutModel[]): void {
  for (const layout of others) {
    for (const property of (['key', 'on', 'unmatched'] as const).filter((name) => layout[name] !== undefined)) {
      const message = `${property} applies only to an <input> after the first`;
      context.error('misplaced-property', message, placeOf(layout, property), 'put the main input first');
    }
  }
  further.forEach((layout, index) => {
    const { code, place } = layout;
    const missing = (['code', 'key', 'on'] as const).filter((name) => layout[name] === undefined);
    if (missing.length > 0) {
      const hint =
        'join it to the first, as in code="customers" key="customer|Id" on="order|Customer"; or put all the sections of one file in one <input>';
      context.error('missing-property', `a further <input> has no ${missing.join(', ')}`, place, hint);
    } else if (further.slice(0, index).some((other) => keyOf(other.code ?? '') === keyOf(code!))) {
      context.error(
        'duplicate-code',
        `two inputs have the code ${quoted(code!)}`,
        placeOf(layout, 'code'),
        'rename one',
      );
    }
  });
}

function checkSides(context: LoadContext, root: XmlElement, inputs: XmlElement[], outputs: XmlElement[]): void {
  if (inputs.length === 0) context.error('missing-element', 'the template has no <input>', root.place, 'add one');
  if (outputs.length > 0) return;
  const hint = 'add one; to describe a file alone, use <layout> as the root';
  context.error('missing-element', 'the template has no <output>', root.place, hint);
}

function readRoot(context: LoadContext, root: XmlElement): TemplateModel | undefined {
  const declarations = new Declarations(context);
  const layouts = new Layouts(context, declarations, root.place.file);
  if (root.name === 'layout') {
    const { layout, ver } = layouts.readRoot(root);
    checkJoins(context, layout ? [layout] : [], []);
    return layout && { ...(ver && { ver }), place: root.place, ...declarations.finish(), input: layout, outputs: [] };
  }
  const { properties, children } = readElement<TemplateModel>(context, root, 'setting');
  if (!checkVersion(context, properties)) return undefined;
  declarations.read(children, 0);
  const blocks = new Blocks(context, children);
  const named = (name: string): XmlElement[] => children.filter((child) => child.name === name);
  checkSides(context, root, named('input'), named('output'));
  const [input, ...further] = named('input').map((element) => layouts.read(element, blocks));
  const inputs = further.filter((layout) => layout !== undefined);
  const outputs = named('output').flatMap((element) => layouts.read(element, blocks) ?? []);
  checkOutputCodes(context, outputs);
  checkJoins(context, [...(input ? [input] : []), ...outputs], inputs);
  const declared = declarations.finish();
  if (!input || inputs.length < further.length) return undefined;
  const model = { ...properties, ...declared, input, ...(inputs.length > 0 && { inputs }), outputs };
  return withImpliedColumns(model, context.options.limits);
}

/** By file, in the order of reading, then by place. */
function inOrder({ diagnostics, texts }: LoadContext): Diagnostic[] {
  const files = [...texts.keys()];
  const keysOf = ({ place }: Diagnostic): number[] =>
    place ? [files.indexOf(place.file), place.line, place.column ?? 0] : [files.length, 0, 0];
  return diagnostics
    .map((diagnostic) => ({ diagnostic, keys: keysOf(diagnostic) }))
    .sort(({ keys: one }, { keys: other }) => one[0]! - other[0]! || one[1]! - other[1]! || one[2]! - other[2]!)
    .map(({ diagnostic }) => diagnostic);
}

/** Reads a template or a layout file, with the files that it names. Mistakes are returned, never thrown. */
export function loadModel(source: { file: string; content: string | Uint8Array }, options: ModelOptions): Loaded {
  const context = new LoadContext(options);
  const text = readDocument(context, source, 'templateSize');
  const imported = text === undefined ? undefined : importDocument(context, source.file, text);
  const root = text === undefined || imported ? undefined : readXml(context, source.file, text);
  let model: TemplateModel | undefined = imported?.layout && {
    place: imported.layout.place,
    parameters: [],
    lookups: [],
    input: imported.layout,
    outputs: [],
  };
  if (root?.name === 'setting' || root?.name === 'layout') {
    model = readRoot(context, root);
    if (context.blocksCut) model = undefined;
  } else if (root) {
    const hint = 'a template starts with <setting>, and a layout file with <layout>';
    context.error('wrong-root', `the root element is <${root.name}>`, root.place, hint);
  }
  if (model) for (const diagnostic of validateModel(model)) context.diagnostics.push(diagnostic);
  const kind = imported || root?.name === 'layout' ? 'layout' : 'template';
  const diagnostics = model ? applyAllow(model, inOrder(context)) : inOrder(context);
  return { model, kind, diagnostics, texts: context.texts };
}
