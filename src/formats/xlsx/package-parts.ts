// The small, fixed parts of a workbook with one sheet.
import { escapeText } from './text';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const FIRST_CUSTOM_FORMAT = 164;

export const SHEET_PATH = 'xl/worksheets/sheet1.xml';
/** In a column of the usual width, a date with a time shows as ####. */
export const SHEET_START = `${PROLOG}<worksheet ${MAIN}><sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData>`;
export const SHEET_END = '</sheetData></worksheet>';

function relationships(targets: Record<string, string>): string {
  const list = Object.entries(targets).map(
    ([type, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `${PROLOG}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list.join('')}</Relationships>`;
}

function contentTypes(): string {
  const override = (path: string, type: string): string =>
    `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return [
    `${PROLOG}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('xl/workbook.xml', 'sheet.main'),
    override(SHEET_PATH, 'worksheet'),
    override('xl/styles.xml', 'styles'),
    '</Types>',
  ].join('');
}

/** By path. */
export function leadingParts(sheetName: string): Record<string, string> {
  const sheet = `<sheet name="${escapeText(sheetName)}" sheetId="1" r:id="rId1"/>`;
  return {
    '[Content_Types].xml': contentTypes(),
    '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
    'xl/workbook.xml': `${PROLOG}<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets>${sheet}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  };
}

/** Style 0 is the default, and style `n` has the `n`th of the escaped number formats. */
export function stylesPart(formats: string[]): string {
  const plain = 'fontId="0" fillId="0" borderId="0"';
  const list = (name: string, items: string[]): string =>
    items.length === 0 ? '' : `<${name} count="${items.length}">${items.join('')}</${name}>`;
  const codes = formats.map(
    (code, index) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + index}" formatCode="${code}"/>`,
  );
  const styles = formats.map(
    (_, index) => `<xf numFmtId="${FIRST_CUSTOM_FORMAT + index}" ${plain} xfId="0" applyNumberFormat="1"/>`,
  );
  const fills = ['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`);
  return [
    `${PROLOG}<styleSheet ${MAIN}>`,
    list('numFmts', codes),
    list('fonts', ['<font><sz val="11"/><name val="Calibri"/></font>']),
    list('fills', fills),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', [`<xf numFmtId="0" ${plain}/>`]),
    list('cellXfs', [`<xf numFmtId="0" ${plain} xfId="0"/>`, ...styles]),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    '</styleSheet>',
  ].join('');
}
