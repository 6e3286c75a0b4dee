// A formula, with completion of fields and functions, and with its mistakes underlined.
import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { standardKeymap } from '@codemirror/commands';
import { bracketMatching, StreamLanguage } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Transaction } from '@codemirror/state';
import { EditorView, keymap, placeholder, tooltips } from '@codemirror/view';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Fault } from '../../../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../../base/diagnostics/limits';
import { signatureOf } from '../../../../language/formula/functions/descriptor';
import { FUNCTIONS } from '../../../../language/formula/functions/table';
import { parseFormula } from '../../../../language/formula/parse';
import type { OutlineProblem } from '../../outline';
import { HIGHLIGHTING } from '../xml-editor';

interface FormulaProps {
  label: string;
  value: string;
  hint: string;
  /** What it may name. */
  references: Completion[];
  problems: OutlineProblem[];
  onInput(value: string): void;
}

const FUNCTION_OPTIONS = [...FUNCTIONS.values()]
  .filter(({ group }) => group !== 'operator')
  .map((descriptor): Completion => {
    const { name, summary, example, parameters } = descriptor;
    return {
      label: name,
      detail: signatureOf(descriptor).slice(name.length),
      info: `${summary.replaceAll('`', '')}\n${example.filter((text) => text !== undefined).join(' → ')}`,
      apply(view, _completion, from, to) {
        const anchor = from + name.length + (parameters.length > 0 ? 1 : 2);
        view.dispatch({
          changes: { from, to, insert: `${name}()` },
          selection: { anchor },
          userEvent: 'input.complete',
        });
      },
    };
  });

const language = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^'[^']*'?|^\d+(\.\d+)?/)) return 'string';
    if (stream.match(/^\w+(?=\s*\()|^(AND|OR|NOT|IN)\b/i)) return 'keyword';
    if (!stream.match(/^[\p{L}\p{N}_]+/u)) stream.next();
    return null;
  },
});

/** The span that a message is about: where the syntax breaks, or else the name that it quotes. */
function spanOf(formula: string, { message }: OutlineProblem): { from: number; to: number } {
  try {
    parseFormula(formula, DEFAULT_LIMITS);
  } catch (error) {
    const span = error instanceof Fault && error.message === message ? error.details.span : undefined;
    const from = Math.min(span?.start ?? 0, formula.length - 1);
    if (span) return { from, to: Math.min(formula.length, from + (span.length || 1)) };
  }
  const names = [...message.matchAll(/"([^"]+)"|(\S+\|\S+)/g)].map(([, quoted, reference]) => (quoted ?? reference)!);
  const name =
    [...names, message.split(' ').at(-1)!].find((each) => each.length > 1 && formula.includes(each)) ?? formula;
  return { from: formula.indexOf(name), to: formula.indexOf(name) + name.length };
}

export function FormulaEditor(props: FormulaProps): VNode {
  const [host, view, latest] = [useRef<HTMLDivElement>(null), useRef<EditorView>(undefined), useRef(props)];
  latest.current = props;
  useLayoutEffect(() => {
    const complete = (context: CompletionContext): CompletionResult | null => {
      const word = context.matchBefore(/[\p{L}\p{N}_|@]*$/u)!;
      const isInText = context.state.sliceDoc(0, context.pos).split("'").length % 2 === 0;
      if (isInText || /^\d+$/.test(word.text) || (word.text === '' && !context.explicit)) return null;
      return {
        from: word.from,
        options: [...latest.current.references, ...FUNCTION_OPTIONS],
        validFor: /^[\p{L}\p{N}_|@]+$/u,
      };
    };
    const extensions = [
      language,
      HIGHLIGHTING,
      closeBrackets(),
      bracketMatching(),
      autocompletion({ override: [complete], icons: false, interactionDelay: 0 }),
      tooltips({ parent: document.body }),
      keymap.of([{ key: 'Tab', run: acceptCompletion }, { key: 'Enter', run: () => true }, ...standardKeymap]),
      placeholder(props.hint),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': props.label }),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        if (docChanged && !transactions[0]!.annotation(Transaction.remote))
          latest.current.onInput(state.doc.toString());
      }),
    ];
    view.current = new EditorView({
      state: EditorState.create({ doc: props.value, extensions }),
      parent: host.current!,
    });
    return () => view.current!.destroy();
  }, []);
  useLayoutEffect(() => {
    const editor = view.current!;
    const { doc } = editor.state;
    if (doc.toString().trim() !== props.value.trim())
      editor.dispatch({
        changes: { from: 0, to: doc.length, insert: props.value },
        annotations: Transaction.remote.of(true),
      });
    const formula = editor.state.doc.toString();
    const marks = formula
      ? props.problems.map((problem) => ({
          ...spanOf(formula, problem),
          severity: 'error' as const,
          message: problem.message,
        }))
      : [];
    editor.dispatch(setDiagnostics(editor.state, marks));
  }, [props.value, JSON.stringify(props.problems)]);
  return <div class="formula" ref={host} />;
}
