import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { unescapeText } from './text';

/** Gathers the text of a cell or a shared string: its runs or else its stored value, and no phonetic guides. */
export class CellText {
  private gathered = '';
  private inText = false;
  private inGuide = false;
  private hasRuns = false;

  constructor(private readonly limits: Limits) {}

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
    // Some programs store an inline text as the cell's value too.
    if (name === 't' && !this.inGuide && !this.hasRuns) [this.gathered, this.hasRuns] = ['', true];
    this.inText = !this.inGuide && (name === 't' || (name === 'v' && !this.hasRuns));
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
    [this.gathered, this.hasRuns] = ['', false];
    return text;
  }
}
