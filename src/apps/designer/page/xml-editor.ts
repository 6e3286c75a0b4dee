// The set-up of the XML editor.
import { autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history } from '@codemirror/commands';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet, type ViewUpdate } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { vocabularyOf, type ElementKind } from '../../../language/template/vocabulary';

type Range = { from: number; to: number } | undefined;

const ELEMENTS = [
  'setting',
  'input',
  'output',
  'layout',
  'group',
  'section',
  'fields',
  'field',
  'rule',
  'param',
  'lookup',
  'entry',
];
const MARKED_LINE = Decoration.line({ class: 'marked-line' });
const mark = StateEffect.define<Range>();

const marked = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lines, { effects, changes, state: { doc } }) {
    const effect = effects.find((each) => each.is(mark));
    if (!effect) return lines.map(changes);
    const range = effect.value as Range;
    if (!range) return Decoration.none;
    const [first, last] = [doc.lineAt(range.from).number, doc.lineAt(range.to).number];
    return Decoration.set(
      Array.from({ length: last - first + 1 }, (_, index) => MARKED_LINE.range(doc.line(first + index).from)),
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const HIGHLIGHTING = syntaxHighlighting(
  HighlightStyle.define([
    { tag: [tags.tagName, tags.keyword], class: 'token-tag' },
    { tag: [tags.attributeName, tags.variableName], class: 'token-name' },
    { tag: [tags.attributeValue, tags.string, tags.number, tags.character], class: 'token-value' },
    { tag: [tags.comment, tags.processingInstruction], class: 'token-comment' },
    { tag: [tags.angleBracket, tags.definitionOperator], class: 'token-mark' },
  ]),
);

const language = xml({
  elements: ELEMENTS.map((name) => {
    const { properties, children } = vocabularyOf((/put$/.test(name) ? 'layout' : name) as ElementKind);
    const attributes = [...properties].map(([property, { type, enum: words, 'x-keywords': keywords }]) => ({
      name: property,
      values: type === 'boolean' ? ['true', 'false'] : (words ?? keywords),
    }));
    return { name, children, attributes, top: name === 'setting' || name === 'layout' };
  }),
});

export function xmlEditorState(doc: string, onUpdate: (update: ViewUpdate) => void): EditorState {
  return EditorState.create({
    doc,
    extensions: [
      history(),
      lineNumbers(),
      language,
      HIGHLIGHTING,
      indentOnInput(),
      autocompletion({ icons: false }),
      marked,
      keymap.of(defaultKeymap),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Template XML' }),
      EditorView.updateListener.of(onUpdate),
    ],
  });
}

export function markElement(editor: EditorView, range: Range): void {
  const scroll = range && !editor.hasFocus ? [EditorView.scrollIntoView(range.from, { yMargin: 60 })] : [];
  editor.dispatch({ effects: [mark.of(range), ...scroll] });
}
