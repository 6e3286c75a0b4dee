import type { VNode } from 'preact';
import { chooseFiles, takeFiles } from '../opening';
import { attempt } from '../state';
import { Icon } from './icon';

export function chooseAndTake(): void {
  void chooseFiles(undefined, true).then((files) => attempt(() => takeFiles(files), 'Reading…'));
}

/** Files can be dropped anywhere on the page. This says so, and serves the keyboard. */
export function DropZone({ title, text, isSmall }: { title: string; text: string; isSmall?: boolean }): VNode {
  return (
    <button type="button" class={isSmall ? 'drop-zone small' : 'drop-zone'} onClick={chooseAndTake}>
      <Icon name={isSmall ? 'file' : 'upload'} />
      <b>{title}</b>
      <span>{text}</span>
    </button>
  );
}
