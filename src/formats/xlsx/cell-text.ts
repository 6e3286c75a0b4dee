import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { unescapeText } from './text';

/** Gathers the text of a cell or a shared string: its value or its runs, but not their phonetic guides. */
export class CellText {
  private gathered = '';
  private inText = false;
  private inGuide = false;

  constructor(private readonly limits: Limits) {}

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
    this.inText = !this.inGuide && (name === 't' || name === 'v');
  }

  close(name: string): void {
    if (name === 'rPh') this.inGuide = false;
    this.inText = false;
  }

  add(text: string): void {
    if (!this.inText) return;
    this.gathered += text;
    if (this.gathered.length > this.limits.recordLength) {
      throw limitFault(this.limits, 'recordLength', 'a cell of the workbook is too long');
    }
  }

  take(): string {
    const text = unescapeText(this.gathered);
    this.gathered = '';
    return text;
  }
}
