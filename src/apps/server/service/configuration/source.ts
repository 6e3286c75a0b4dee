import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import type { Diagnostic } from '../../../../base/diagnostics/diagnostic';
import { TemplateError } from '../../../../base/diagnostics/errors';
import { quoted } from '../../../../base/diagnostics/suggest';
import { createLocator, type Locator } from '../../../../language/template/locator';

export type JsonPath = (string | number)[];

/** The text of a configuration, and its mistakes. They show no excerpt, since a line may hold a pasted secret. */
export class ConfigurationSource {
  readonly value: unknown;
  private readonly root: Node | undefined;
  private readonly locate: Locator;
  private readonly mistakes: Diagnostic[] = [];

  constructor(file: string, text: string) {
    const errors: ParseError[] = [];
    this.locate = createLocator(file, text);
    this.root = parseTree(text, errors, { allowTrailingComma: true });
    if (errors[0]) {
      const cause = printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      this.add(errors[0].offset, `this is not JSON: ${cause}`, 'check quotes and commas; in a path, write \\ as /');
    } else this.findRepeats(this.root!);
    this.throwMistakes();
    this.value = getNodeValue(this.root!);
  }

  report(path: JsonPath, message: string, hint?: string): void {
    const node = findNodeAtLocation(this.root!, path);
    if (!node) return this.report(path.slice(0, -1), message, hint);
    this.add((node.parent?.type === 'property' ? node.parent : node).offset, message, hint);
  }

  throwMistakes(): void {
    if (this.mistakes.length === 0) return;
    throw new TemplateError(this.mistakes.sort((left, right) => left.place!.line - right.place!.line));
  }

  private add(offset: number, message: string, hint?: string): void {
    this.mistakes.push({ severity: 'error', code: 'invalid-configuration', message, place: this.locate(offset), hint });
  }

  private findRepeats(node: Node): void {
    const seen = new Set<string>();
    for (const child of node.children ?? []) {
      this.findRepeats(child);
      if (child.type !== 'property') continue;
      const name = child.children![0]!.value as string;
      if (seen.has(name)) this.add(child.offset, `${quoted(name)} is given twice`, 'keep one of them');
      seen.add(name);
    }
  }
}
