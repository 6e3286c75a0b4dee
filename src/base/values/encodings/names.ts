import { EBCDIC_CHANGES } from './ebcdic-tables';

export const MULTI_BYTE = ['shift_jis', 'euc-jp', 'gbk', 'gb18030', 'big5', 'euc-kr'];

/** Other names, without punctuation. */
const ALIASES: Readonly<Record<string, string>> = {
  'utf-8': 'cp65001',
  'utf-16le': 'utf16 ucs2 ucs2le unicode cp1200',
  'utf-16be': 'ucs2be cp1201',
  ascii: 'usascii',
  'windows-1252': 'ansi',
  'iso-8859-1': 'latin1 l1 cp819',
  'iso-8859-2': 'latin2',
  'iso-8859-9': 'latin5',
  'iso-8859-15': 'latin9',
  macintosh: 'mac macroman',
  cp037: 'ebcdic ebcdicus ebcdiccpus',
  shift_jis: 'sjis cp932 windows31j mskanji',
  gbk: 'gb2312 cp936 euccn',
  big5: 'cp950 big5hkscs',
  'euc-kr': 'cp949 ksc5601 uhc',
};

/** The usual name of every encoding, the commonest first. */
export function encodingNames(): string[] {
  const numbered = (prefix: string, numbers: string): string[] => numbers.split(' ').map((number) => prefix + number);
  return [
    ...new Set([
      ...Object.keys(ALIASES),
      ...MULTI_BYTE,
      ...Object.keys(EBCDIC_CHANGES),
      ...numbered('windows-', '874 1250 1251 1253 1254 1255 1256 1257 1258'),
      ...numbered('iso-8859-', '3 4 5 6 7 8 10 11 13 14 16'),
      ...numbered('cp', '437 737 775 850 852 855 857 858 860 861 862 863 864 865 866 869'),
      ...['koi8-r', 'koi8-u', 'tis-620'],
    ]),
  ];
}

/** `IBM-037`, `cp37` and `037` are one page, and so are `Windows-1252` and `cp1252`. */
function simplify(name: string): string {
  const plain = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return plain.replace(/^(?:ebcdic)?(?:cp|ibm|ccsid|windows|win|ms)?0*(\d+)$/, 'cp$1');
}

export function canonicalName(name: string): string | undefined {
  if (Object.hasOwn(ALIASES, name)) return name;
  const wanted = simplify(name);
  return encodingNames().find((known) => simplify(known) === wanted || ALIASES[known]?.split(' ').includes(wanted));
}
