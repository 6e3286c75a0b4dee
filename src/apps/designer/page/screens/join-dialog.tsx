// Adds a further input: a second file whose records are looked up by a key.
import type { VNode } from 'preact';
import { addJoin } from '../../actions/shortcuts';
import { fieldsOf, type TemplateOutline } from '../../outline';
import type { DraftedJoin } from '../../worker/further-input';
import { act, engine } from '../document';
import { chooseFiles } from '../opening';
import { Form, usePick } from '../parts/form';
import { stemOf } from '../saving';
import { state, update } from '../state';

export async function startJoin(): Promise<void> {
  const [file] = await chooseFiles();
  if (!file) return;
  const { input, joins } = state.outline!;
  const taken = [...input.sections, ...joins].map(({ code }) => ({ code }));
  update({ dialog: 'join', joining: { file, ...(await engine.call('draftJoin', file, stemOf(file.name), taken)) } });
}

export function JoinForm({
  outline,
  joining,
}: {
  outline: TemplateOutline;
  joining: DraftedJoin & { file: File };
}): VNode {
  const own = fieldsOf(outline.input).filter(({ code }) => code);
  const nameIn = (reference: string): string => reference.replace(/^.*\|/, '').toLowerCase();
  const shared = Math.max(
    0,
    own.findIndex(({ reference }) => joining.fields.map(nameIn).includes(nameIn(reference))),
  );
  const [on, ons] = usePick('Look up', own, ({ reference }) => reference, shared);
  const likeliest = Math.max(0, joining.fields.map(nameIn).indexOf(nameIn(on?.reference ?? '')));
  const [key, keys] = usePick('In', joining.fields, (reference) => reference, likeliest);
  const [isOptional, choices] = usePick('If not found', [false, true], (each) =>
    each ? 'leave its fields empty' : 'it is an error',
  );
  const submit = (): void => {
    update({ inputs: { ...state.inputs, [joining.code]: joining.file }, notes: [...state.notes, ...joining.notes] });
    act((edit) =>
      addJoin(edit, joining.xml, {
        code: joining.code,
        key,
        on: on!.reference,
        unmatched: isOptional ? 'blank' : undefined,
      }),
    );
  };
  return (
    <Form action="Add the join" submit={on && key ? submit : undefined}>
      {[ons, keys, choices]}
      <p class="hint">
        The fields of {joining.file.name} can then be typed in the output's rows and formulas, as in{' '}
        {joining.fields.at(-1)}.
      </p>
    </Form>
  );
}
